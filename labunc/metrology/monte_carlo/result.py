"""The result of a budget by both methods, as JSON data."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from labunc.metrology.budget import result as first_order
from labunc.metrology.budget.document import MonteCarlo
from labunc.metrology.budget.inputs import Component
from labunc.metrology.budget.prepared import Prepared
from labunc.metrology.finite import finite_result
from labunc.metrology.monte_carlo.adaptive import Target
from labunc.metrology.monte_carlo.check import check, claim_of, failure
from labunc.metrology.monte_carlo.program import Program, slots_behind
from labunc.metrology.monte_carlo.simulation import Progress, simulate
from labunc.metrology.monte_carlo.sources import sources_of
from labunc.metrology.monte_carlo.summary import summarise, warnings_of
from labunc.notices import N_, Notice

_WITHOUT_MOMENTS = (
    N_(
        "%(name)s has neither a mean nor a standard deviation, because %(input)s has a t "
        "distribution with 1 degree of freedom or fewer. The intervals still hold."
    ),
    N_(
        "%(name)s has no standard deviation, because %(input)s has a t distribution with 2 "
        "degrees of freedom or fewer. The intervals still hold."
    ),
)


@finite_result
def evaluate(
    budget: Prepared, progress: Progress | None = None, threads: int | None = None
) -> dict[str, Any]:
    """The first-order result of a prepared budget, with `monte_carlo` in each output."""
    result, document = first_order.evaluate(budget), budget.document
    settings, outputs = document.monte_carlo or MonteCarlo(), result["outputs"]
    values, slots = [i.value for i in budget.inputs], [o.slot for o in budget.model.outputs]
    program = Program(budget.model.tape, values, sources_of(budget), slots)
    claims = [claim_of(first, settings.digits) for first in outputs.values()]
    targets, notices = [], list(_too_few_readings(budget))
    for index, name in enumerate(outputs):
        dof, heaviest = _heaviest_tail(budget, slots[index])
        moments = (dof > 1) + (dof > 2)
        targets.append(Target(name, f"outputs.{index}", moments, claims[index]))
        if moments < 2:
            template = _WITHOUT_MOMENTS[moments]
            notices.append(Notice.of("no_finite_variance", template, name=name, input=heaviest))
    with np.errstate(all="ignore"):
        outcomes = simulate(program, targets, document.coverage.level, settings, progress, threads)
        for index, (name, first) in enumerate(outputs.items()):
            found = summarise(outcomes[index], round_up=document.rounding == "up")
            checked = check(budget, index, first, found, claims[index])
            valid = checked["cause"] is None
            first["monte_carlo"] = found | {"validates_first_order": valid, "check": checked}
            notices += warnings_of(outcomes[index])
            if not valid:
                notices.append(failure(name, first["unit"], checked))
    result["warnings"] += [notice.as_warning() for notice in notices]
    return result


def _too_few_readings(budget: Prepared) -> Iterator[Notice]:
    for group in budget.simultaneous:
        if group.has_too_few:
            yield Notice.of(
                "few_simultaneous_readings",
                N_(
                    "JCGM 102 needs more sets of readings than there are inputs in %(names)s. They "
                    "are drawn with n − 1 degrees of freedom, so the interval may be too narrow."
                ),
                names=", ".join(budget.inputs[index].name for index, _ in group.members),
            )


def _least_dof(component: Component) -> float:
    """A curve and its readings are drawn apart, so the heavier tail of the two counts."""
    if not (curve := component.on_curve):
        return component.dof
    return min(curve.dof, (curve.scatter and curve.own_dof) or math.inf)


def _heaviest_tail(budget: Prepared, output: int) -> tuple[float, str]:
    """The fewest degrees of freedom of any t component behind an output's slot, and its input."""
    behind = slots_behind(budget.model.tape, [output])
    joint = {member: group.drawn_dof for group in budget.simultaneous for member in group.members}
    tails = (
        (joint.get((slot, index)) or _least_dof(component), item.name)
        for slot, item in enumerate(budget.inputs)
        if slot in behind
        for index, component in enumerate(item.components)
        if component.shape == "t" and component.u
    )
    return min(tails, default=(math.inf, ""))
