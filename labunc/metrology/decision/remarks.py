"""What a reviewer and a certificate must say about a decision."""

from collections.abc import Iterator

from labunc.metrology.rounding import plain, significant
from labunc.notices import N_, Notice

from .document import Decision
from .guard_bands import GLOBAL_METHODS
from .measurement import needs_re_expansion, stated_level
from .zones import Assessment, Verdict

HIGH_SPECIFIC_RISK = 0.05

# Whole sentences, because the values of a notice are not translated.
_OTHER_VERDICT = {
    "printed": {
        "pass": N_("On the printed figures the verdict would be: pass."),
        "conditional_pass": N_("On the printed figures the verdict would be: conditional pass."),
        "conditional_fail": N_("On the printed figures the verdict would be: conditional fail."),
        "fail": N_("On the printed figures the verdict would be: fail."),
        "no_statement": N_("On the printed figures the verdict would be: no statement."),
    },
    "unrounded": {
        "pass": N_("On the unrounded figures the verdict would be: pass."),
        "conditional_pass": N_("On the unrounded figures the verdict would be: conditional pass."),
        "conditional_fail": N_("On the unrounded figures the verdict would be: conditional fail."),
        "fail": N_("On the unrounded figures the verdict would be: fail."),
        "no_statement": N_("On the unrounded figures the verdict would be: no statement."),
    },
}


def rounding_matters(decides_on: str, other: Verdict) -> Notice:
    """`other` is the verdict on the figures that the rule does not decide on."""
    figures = "printed" if decides_on == "unrounded" else "unrounded"
    return Notice.of("rounding_matters", _OTHER_VERDICT[figures][other], verdict=other)


def remarks(
    decision: Decision, assessment: Assessment, other: Verdict, p_nonconform: float
) -> Iterator[Notice]:
    rule, measured = decision.rule, assessment.measured
    if needs_re_expansion(decision.result):
        yield Notice.of(
            "re_expanded",
            N_(
                "The result is stated at a level of confidence of %(percent)s %%. The decision "
                "uses its uncertainty re-expanded to about 95 %% (k = %(k)s)."
            ),
            percent=plain(round(100 * stated_level(decision.result), 2)),
            k=significant(measured.k, 3),
        )
    if assessment.tur_unmet:
        yield Notice.of(
            "tur_unmet",
            N_("The TUR is below the %(least)s that the rule requires."),
            least=plain(rule.min_tur or 0),
        )
    if assessment.zones and assessment.zones.empty:
        yield Notice.of("empty_acceptance", N_("The guard bands meet, so no result can pass."))
    if other != assessment.verdict:
        yield rounding_matters(rule.decides_on, other)
    passed_globally = assessment.verdict == "pass" and rule.guard_band.method in GLOBAL_METHODS
    if passed_globally and p_nonconform > HIGH_SPECIFIC_RISK:
        yield Notice.of(
            "high_specific_risk",
            N_(
                "The rule limits the global risk only. This item passes, with a probability of "
                "%(percent)s %% that it is out of tolerance."
            ),
            percent=significant(100 * p_nonconform, 2),
        )
