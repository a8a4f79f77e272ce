"""The risk explorer: one result under a guard band of one's choice, and under candidate rules."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.decisions import library
from apps.decisions.characteristics import Characteristic
from apps.decisions.conformity import decision_document
from apps.decisions.models import RuleVersion
from labunc.metrology import decision
from labunc.notices import Notice, Refusal

MOST_CANDIDATES = 8


@dataclass(frozen=True)
class Scenario:
    item: Characteristic
    value: float
    U: float
    r: float
    statement: str
    candidates: list[RuleVersion]


@dataclass(frozen=True)
class Trial:
    """A rule's outcome, or the `faults` for which it has none."""

    rule: RuleVersion
    outcome: dict[str, Any] | None
    faults: list[Notice]


@dataclass(frozen=True)
class Exploration:
    scenario: Scenario
    limits: dict[str, Any]
    own: RuleVersion
    outcome: dict[str, Any]
    curve: dict[str, Any] | None  # None where there is no population to speak of
    trials: list[Trial]


def candidates(user: User) -> dict[str, RuleVersion]:
    """The standard library by its keys, and the laboratory's other rules by their ids."""
    rules = {key: entry.draft() for key, entry in library.LIBRARY.items()}
    standard = [(rule.document, rule.unit) for rule in rules.values()]
    own = library.in_use_or_coming().visible_to(user)
    return rules | {str(r.pk): r for r in own if (r.document, r.unit) not in standard}


def explore(scenario: Scenario) -> Exploration:
    item, r = scenario.item, scenario.r
    statement = scenario.statement if r > 0 else "binary"
    parameters = {"guard_band": {"method": "multiple_of_U", "r": r}, "statement": statement}
    own = RuleVersion(name=_("Your guard band"), document=parameters)
    result = {"value": scenario.value, "u": scenario.U / 2}
    document = decision_document(item, own, result, item.unit, item.nominal)
    try:
        curve = decision.risk_curve(document)
    except Refusal as refusal:
        if refusal.notices[0].code != "rule_not_applicable":
            raise
        curve = None
    # Without a population, all rules are compared on the one that the curve is drawn for.
    assumed = _worst_population(document["specification"], curve)

    def trial(rule: RuleVersion) -> Trial:
        try:
            case = decision_document(item, rule, result, item.unit, item.nominal)
            if rule.parameters.guard_band.method != "global_risk":
                case["prior"] = case["prior"] or assumed
            return Trial(rule, _outcome(case), [])
        except Refusal as refusal:
            return Trial(rule, None, refusal.notices)

    outcome = _outcome({**document, "prior": document["prior"] or assumed})
    trials = [Trial(own, outcome, []), *map(trial, scenario.candidates)]
    return Exploration(scenario, document["specification"], own, outcome, curve, trials)


def _outcome(document: dict[str, Any]) -> dict[str, Any]:
    return {**decision.calculate(document), "specification": document["specification"]}


def _worst_population(
    limits: dict[str, Any], curve: dict[str, Any] | None
) -> dict[str, Any] | None:
    if not (curve and curve["worst_sd"]):
        return None
    lower, upper = limits["lower"], limits["upper"]
    centre = limits["nominal"] if None in (lower, upper) else (lower + upper) / 2
    return {"kind": "normal", "mean": centre, "sd": curve["worst_sd"]}
