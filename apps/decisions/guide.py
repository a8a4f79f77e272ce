"""The guided choice of a rule: the flow chart of ILAC G8:09/2019, section 7.

Each outcome is reached by one path only, so a record keeps the path by keeping the outcome.
"""

from dataclasses import dataclass

from django.utils.translation import gettext

from apps.decisions.models import GUIDED_CHOICES, Agreement, RuleVersion
from labunc.metrology.decision import Rule
from labunc.notices import N_


@dataclass(frozen=True)
class Option:
    leads_to: str  # another question, or an outcome
    label: str
    help: str = ""


@dataclass(frozen=True)
class Question:
    text: str
    options: tuple[Option, ...]


@dataclass(frozen=True)
class Step:
    place: str
    question: str
    answer: str


START = "statement"
QUESTIONS = {
    START: Question(
        N_("Does the customer want a statement of conformity?"),
        (
            Option("law", N_("Yes"), N_("The report is to say whether the item meets its limits.")),
            Option("no_rule", N_("No"), N_("The measured value and its uncertainty are enough.")),
        ),
    ),
    "law": Question(
        N_("Does a law or regulation set the decision rule?"),
        (
            Option("regulation", N_("Yes"), N_("As in legal metrology or doping control.")),
            Option("method", N_("No")),
        ),
    ),
    "method": Question(
        N_("Does the test standard hold a decision rule?"),
        (
            Option("standard", N_("Yes"), N_("As ISO 14253, ISO 8655 and ISO 6508 do.")),
            Option("risk", N_("No")),
        ),
    ),
    "risk": Question(
        N_("Which way of sharing the risk suits the customer?"),
        (
            Option(
                "simple",
                N_("Simple acceptance, with a least TUR"),
                N_("Fewest rejections. A result at the limit has an even chance of being wrong."),
            ),
            Option(
                "non_binary",
                N_("Four verdicts, with a guard band of U"),
                N_("A pass is nearly certain, and a result near the limit is marked conditional."),
            ),
            Option(
                "global",
                N_("Pass or fail, at about 2 %% global risk"),
                N_(
                    "For many like items with two limits. One item can pass with a risk of its "
                    "own near 50 %%."
                ),
            ),
            Option("own", N_("A rule of the customer's own")),
        ),
    ),
}
_TWO_PERCENT = {"method": "global_risk", "risk": 0.02}


def say(text: str) -> str:
    return gettext(text) % {} if text else ""


def path_to(place: str) -> list[Step]:
    """The questions and answers that lead to `place`, in the active language."""
    for key, question in QUESTIONS.items():
        for option in question.options:
            if option.leads_to == place:
                return [*path_to(key), Step(key, say(question.text), say(option.label))]
    return []


def guided_path(record: RuleVersion | Agreement) -> list[Step]:
    """How its rule was chosen, if by the guide."""
    rule = record.rule if isinstance(record, Agreement) else record
    return path_to(choice_for(record.guided_choice, rule.parameters))


def choice_for(choice: str, rule: Rule) -> str:
    """`choice`, unless the rule is another than that option offers."""
    band = rule.guard_band.model_dump()
    fits = {
        "simple": band["method"] == "none" and bool(rule.min_tur),
        "non_binary": band.get("r") == 1 and rule.statement == "non_binary",
        "global": rule.statement == "binary"
        and (band["method"] in ("rss", "dobbert") or band == _TWO_PERCENT),
    }
    return choice if fits.get(choice, True) else "own"


def chosen(text: str | None) -> str:
    return text if text in GUIDED_CHOICES else ""


def question_at(place: str) -> Question | None:
    """The question in the active language; None at an outcome."""
    if place not in QUESTIONS:
        return None
    question = QUESTIONS[place]
    options = (Option(o.leads_to, say(o.label), say(o.help)) for o in question.options)
    return Question(say(question.text), tuple(options))
