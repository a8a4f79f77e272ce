"""The notes on a decision speak of "pass" and "fail". A report may have other words."""

from dataclasses import replace

from apps.decisions.verdict_words import VerdictWords
from labunc.notices import N_, Notice

# The notes on a result that name a verdict, by code, or by the figures and the verdict on them.
_CONFORMITY_NOTES: dict[str | tuple[str, str], str] = {
    "empty_acceptance": N_("The guard bands meet, so no result can be stated to conform."),
    "high_specific_risk": N_(
        "The rule limits the global risk only. This item is stated to conform, with a probability "
        "of %(percent)s %% that it is out of tolerance."
    ),
    "parts_at_loq": N_(
        "With its parts that are under their LOQs taken at those, the sum would not be stated to "
        "conform."
    ),
    ("printed", "pass"): N_("On the printed figures the verdict would be: conforms."),
    ("printed", "conditional_pass"): N_(
        "On the printed figures the verdict would be: conditionally conforms."
    ),
    ("printed", "conditional_fail"): N_(
        "On the printed figures the verdict would be: conditionally does not conform."
    ),
    ("printed", "fail"): N_("On the printed figures the verdict would be: does not conform."),
    ("unrounded", "pass"): N_("On the unrounded figures the verdict would be: conforms."),
    ("unrounded", "conditional_pass"): N_(
        "On the unrounded figures the verdict would be: conditionally conforms."
    ),
    ("unrounded", "conditional_fail"): N_(
        "On the unrounded figures the verdict would be: conditionally does not conform."
    ),
    ("unrounded", "fail"): N_("On the unrounded figures the verdict would be: does not conform."),
}


def reworded(note: Notice, words: str, decides_on: str) -> Notice:
    """A note on a decision, in the words of its report."""
    if words != VerdictWords.CONFORMS:
        return note
    other_figures = "printed" if decides_on == "unrounded" else "unrounded"
    is_rounding = note.code == "rounding_matters"
    key = (other_figures, note.values["verdict"]) if is_rounding else note.code
    return replace(note, template=_CONFORMITY_NOTES.get(key, note.template))
