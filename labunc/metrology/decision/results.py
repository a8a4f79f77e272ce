"""Decision documents in, results out."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal

from .document import LOWER, UPPER, Decision, not_applicable
from .global_risk import Inspection, Risks
from .guard_bands import check_applicable
from .measurement import measure
from .population import Population, population_of
from .remarks import remarks
from .specific_risk import Conformance, check_pass, conformance
from .zones import Assessment, Verdict, assess

CURVE_POINTS = 25


def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    """The verdict with its specific and global risks."""
    decision = parse(Decision, document)
    assessment = _assess(decision)
    return {**_result(decision, assessment), "global_risk": _global_risk(decision, assessment)}


def decide(document: Mapping[str, Any]) -> dict[str, Any]:
    """The result of `calculate` without `global_risk`, which takes most of the time."""
    decision = parse(Decision, document)
    return _result(decision, _assess(decision))


def risk_curve(document: Mapping[str, Any]) -> dict[str, Any]:
    """Global false accept against false reject, for guard bands from −U to 2U.

    Without a prior, the population is the centred normal one that is worst for simple acceptance.
    """
    decision = parse(Decision, document)
    specification = decision.specification
    measured = measure(decision.result, printed=decision.rule.decides_on == "printed")
    inspection = Inspection(measured, specification)
    population: Population
    worst_sd = None
    if decision.prior:
        population = population_of(decision.prior, specification)
    elif worst := inspection.worst_case(dict.fromkeys(specification.limits, 0.0)):
        population, worst_sd = worst.population, worst.population.sd
    else:
        raise not_applicable(
            N_(
                "With one limit, a global risk needs a prior or a nominal value "
                "inside the tolerance."
            ),
            "prior",
        )
    widest = min(2, specification.width / 2 / measured.U)
    points = []
    for r in np.linspace(-1, widest, CURVE_POINTS).tolist():
        w = r * measured.U
        risks = inspection.risks(population, dict.fromkeys(specification.limits, w))
        points.append({"r": r, "w": w, **risks._asdict()})
    return {"points": points, "worst_sd": worst_sd}


def _assess(decision: Decision) -> Assessment:
    check_applicable(decision)
    return assess(decision, measure(decision.result, printed=decision.rule.decides_on == "printed"))


def _other_verdict(decision: Decision, assessment: Assessment) -> Verdict:
    """The verdict on the figures, printed or unrounded, that the rule does not use."""
    other = measure(decision.result, printed=decision.rule.decides_on != "printed")
    zones, measured = assessment.zones, assessment.measured
    # Solving for a guard band is the slow step, and an absolute u that is unchanged repeats it.
    if zones and decision.result.u and (other.U, other.reach) == (measured.U, measured.reach):
        return zones.verdict(other.value)
    try:
        return assess(decision, other).verdict
    except Refusal:
        return "no_statement"


def _result(decision: Decision, assessment: Assessment) -> dict[str, Any]:
    measured, zones = assessment.measured, assessment.zones
    p = conformance(measured, decision.specification, decision.rule.guard_band)
    if assessment.verdict == "pass":
        check_pass(decision.rule.guard_band, p)
    notices = remarks(decision, assessment, _other_verdict(decision, assessment), p.outside)
    return {
        "verdict": assessment.verdict,
        "value": measured.value,
        "U": measured.U,
        "k": measured.k,
        "tur": assessment.tur,
        "guard_band": _sides(zones.bands) if zones else None,
        "acceptance": _sides(zones.limits(1)) if zones and not zones.empty else None,
        "conditional_pass": _sides(zones.limits(0)) if zones and not zones.binary else None,
        "conditional_fail": _sides(zones.limits(-1)) if zones and not zones.binary else None,
        "p_conform": p.inside,
        "p_nonconform": p.outside,
        "risk": _risk(decision, assessment, p),
        "warnings": [notice.as_warning() for notice in notices],
    }


def _sides(values: dict[int, float]) -> dict[str, float | None]:
    return {"lower": values.get(LOWER), "upper": values.get(UPPER)}


def _risk(decision: Decision, assessment: Assessment, p: Conformance) -> dict[str, Any] | None:
    """The probability that this verdict is wrong."""
    if assessment.verdict == "no_statement":
        return None
    accepted = assessment.verdict in ("pass", "conditional_pass")
    probability = p.outside if accepted else p.inside
    resolution = assessment.measured.distribution.resolution * len(decision.specification.limits)
    return {
        "kind": "false_accept" if accepted else "false_reject",
        "probability": probability,
        "is_upper_bound": 0 < probability <= resolution * (1 + 1e-9),
    }


def _global_risk(decision: Decision, assessment: Assessment) -> dict[str, Any] | None:
    if assessment.zones is None:
        return None
    bands = assessment.zones.bands
    inspection = Inspection(assessment.measured, decision.specification)
    worst = inspection.worst_case(bands)
    if decision.prior:
        population = population_of(decision.prior, decision.specification)
        risks = inspection.risks(population, bands)._asdict()
    elif worst:
        risks = dict.fromkeys(Risks._fields)
    else:
        return None
    return {
        **risks,
        "worst_consumer": worst.consumer if worst else None,
        "worst_sd": worst.population.sd if worst else None,
    }
