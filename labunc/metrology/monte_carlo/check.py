"""Check the first-order interval against Monte Carlo (JCGM 101 8), and explain a failure."""

import math
from typing import Any

import numpy as np

from labunc.metrology.budget.prepared import Prepared
from labunc.metrology.distributions import DISTRIBUTIONS
from labunc.metrology.monte_carlo.adaptive import Claim, tolerance
from labunc.metrology.rounding import significant
from labunc.metrology.student import t_factor
from labunc.notices import N_, Notice

Data = dict[str, Any]

_PROBES = 512
_MOST_NAMED = 3
_STRAIGHT = 1e-4

_FAILURES = {
    "heavy_tail": N_(
        "The first-order interval of %(name)s is off by %(difference)s, where %(tolerance)s is "
        "allowed. The likely cause is %(inputs)s: its t distribution has heavy tails, which the "
        "effective degrees of freedom do not capture."
    ),
    "non_normal": N_(
        "The first-order interval of %(name)s is off by %(difference)s, where %(tolerance)s is "
        "allowed. The likely cause is %(inputs)s: it contributes much, and its distribution is "
        "not normal."
    ),
    "nonlinear": N_(
        "The first-order interval of %(name)s is off by %(difference)s, where %(tolerance)s is "
        "allowed. The likely cause is that the model is not linear in %(inputs)s."
    ),
    "curve": N_(
        "The first-order interval of %(name)s is off by %(difference)s, where %(tolerance)s is "
        "allowed. The likely cause is the curve of %(inputs)s: it bends, or its slope is uncertain."
    ),
    "fixed_k": N_(
        "The first-order interval of %(name)s is off by %(difference)s, where %(tolerance)s is "
        "allowed. The likely cause is the fixed k, which does not give a probability of 95 %% here."
    ),
    "sampling": N_(
        "The first-order interval of %(name)s is off by %(difference)s, where %(tolerance)s is "
        "allowed. The scatter of the simulation itself could explain that: run more trials."
    ),
}


def claim_of(first: Data, digits: int) -> Claim:
    """The interval of a first-order output, and the tolerance of 8.2."""
    terms = (
        abs(r["contribution"]) + abs((r["sensitivity"] or 0) * r["value"]) for r in first["rows"]
    )
    # Where contributions cancel exactly, float error is all that the trials show.
    rounding = 0.0 if first["u"] else 64 * math.ulp(abs(first["value"]) + sum(terms))
    allowed = max(tolerance(first["u"], digits), rounding)
    return Claim(first["value"] - first["U"], first["value"] + first["U"], allowed)


def check(budget: Prepared, output: int, first: Data, simulated: Data, claim: Claim) -> Data:
    low, high = simulated["symmetric"]
    differences = [abs(claim.low - low), abs(claim.high - high)]
    cause, inputs = None, list[str]()
    if max(differences) > claim.tolerance:
        pairs = zip(differences, simulated["standard_errors"], strict=True)
        if all(gap <= max(claim.tolerance, 3 * error) for gap, error in pairs):
            cause = "sampling"
        else:
            cause, inputs = _cause(budget, output, first, simulated)
    return {
        "interval": [claim.low, claim.high],
        "tolerance": claim.tolerance,
        "differences": differences,
        "half_width_ratio": simulated["half_width"] / first["U"] if first["U"] else None,
        "cause": cause,
        "inputs": inputs,
    }


def failure(name: str, unit: str | None, checked: Data) -> Notice:
    def shown(number: float, digits: int) -> str:
        return f"{significant(number, digits)} {unit or ''}".rstrip()

    difference, allowed = max(checked["differences"]), checked["tolerance"]
    return Notice.of(
        "first_order_not_validated",
        _FAILURES[checked["cause"]],
        name=name,
        difference=shown(difference, 2 if difference > 1.1 * allowed else 4),
        tolerance=shown(allowed, 1) if checked["half_width_ratio"] is not None else "0",
        inputs=", ".join(checked["inputs"]),
    )


def _cause(budget: Prepared, output: int, first: Data, simulated: Data) -> tuple[str, list[str]]:
    """Split the gap among its possible causes, and name the one with the largest part."""
    probability, u, second = simulated["probability"], first["u"], first["u_second_order"]
    k = (
        t_factor(probability, first["dof"] or math.inf)
        if first["probability"] is None
        else first["k"]
    )
    widening = abs(simulated["half_width"] - k * u)
    # A linear model of symmetric inputs cannot move the interval's middle.
    shift = abs(sum(simulated["symmetric"]) / 2 - first["value"])
    bending = widening if second is None else min(k * abs(second - u), widening)
    row = max(first["rows"], key=lambda row: _departure(row, probability), default=None)
    of_shapes = widening - bending if row and _departure(row, probability) else 0.0
    of_model, of_k = shift + widening - of_shapes, abs(first["U"] - k * u)
    if row and of_shapes > max(of_model, of_k):
        return "heavy_tail" if row["distribution"] == "t" else "non_normal", [row["input"]]
    if of_k > of_model:
        return "fixed_k", []
    # The second order sees the model's bends, and not those of a curve.
    read = [r["input"] for r in first["rows"] if r["kind"] == "curve" and r["contribution"]]
    if read and second is not None and abs(second - u) < _STRAIGHT * u:
        return "curve", read[:_MOST_NAMED]
    return "nonlinear", _bending_inputs(budget, output, first)


def _departure(row: Data, probability: float) -> float:
    """Roughly the fraction by which a component's shape moves the interval from a normal one."""
    share = (row["share_percent"] or 0) / 100
    if row["distribution"] == "normal" or not share:
        return 0.0
    z = t_factor(probability, math.inf)
    tails = t_factor(probability, row["dof"] or math.inf) / z - 1
    if row["distribution"] == "t":
        return share * tails
    return share * share * (tails + DISTRIBUTIONS[row["distribution"]].kurtosis / 10)


def _bending_inputs(budget: Prepared, output: int, first: Data) -> list[str]:
    """The inputs whose large deviations go with the model's departures from its tangent."""
    slopes = {row["input"]: row["sensitivity"] or 0.0 for row in first["rows"]}
    scores = np.random.default_rng(0).uniform(-2, 2, (len(budget.inputs), _PROBES))
    pairs = list(zip(budget.inputs, scores, strict=True))
    slots = budget.model.tape.run([item.value + item.u * row for item, row in pairs])
    tangent = first["value"] + sum(
        slopes[item.name] * item.u * row for item, row in pairs if item.u
    )
    ranks = np.abs(slots[budget.model.outputs[output].slot] - tangent).argsort().argsort()
    centred = ranks - (_PROBES - 1) / 2
    weights = {item.name: float((np.abs(row) * centred).sum()) for item, row in pairs if item.u}
    names = sorted(weights, key=weights.__getitem__, reverse=True)[:_MOST_NAMED]
    return names[:1] + [name for name in names[1:] if weights[name] > weights[names[0]] / 2]
