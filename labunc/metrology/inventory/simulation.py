"""The total by Monte Carlo (IPCC 2006, vol. 1, 3.2.3.2: Approach 2)."""

import math
from functools import reduce
from typing import Any

import numpy as np

from labunc.metrology.budget.document import MonteCarlo
from labunc.metrology.budget.inputs import Component, Input
from labunc.metrology.finite import finite_result
from labunc.metrology.inventory.parameters import LEVEL, NORMAL_K, Evaluated
from labunc.metrology.inventory.prepared import Prepared
from labunc.metrology.model.tape import Tape
from labunc.metrology.monte_carlo.adaptive import Target
from labunc.metrology.monte_carlo.program import Program
from labunc.metrology.monte_carlo.simulation import Progress, simulate
from labunc.metrology.monte_carlo.sources import independent_sources
from labunc.metrology.monte_carlo.summary import summarise, warnings_of
from labunc.metrology.student import t_factor
from labunc.notices import Notice

# The two methods agree if both ends of their intervals do, to this fraction of U.
AGREEMENT = 0.05


def cross_check(
    inventory: Prepared, total: dict[str, Any], progress: Progress | None
) -> tuple[dict[str, Any], list[Notice]]:
    """The simulated total, compared with the correlated figure; and its warnings."""
    program, dof = _program(inventory)
    target = Target("Σ", "sources", (dof > 1) + (dof > 2))
    settings = inventory.document.monte_carlo or MonteCarlo()
    with np.errstate(all="ignore"):
        [outcome] = simulate(program, [target], LEVEL, settings, progress)
        found = summarise(outcome, round_up=inventory.document.rounding == "up")
    del found["quantiles"]
    rounding = 1e-12 * math.fsum(abs(source.emission) for source in inventory.sources)
    return found | _compared(found, total, rounding), list(warnings_of(outcome))


@finite_result
def _compared(found: dict[str, Any], total: dict[str, Any], rounding: float) -> dict[str, Any]:
    emission, U = total["emission"], total["U_correlated"]
    low, high = (end - emission for end in found["symmetric"])
    return {
        "percent": [100 * end / abs(emission) for end in (low, high)] if emission else None,
        "agrees": max(abs(low + U), abs(high - U)) <= AGREEMENT * U + rounding,
    }


def _program(inventory: Prepared) -> tuple[Program, float]:
    """Σ E·Πx, where x is a parameter over its value; and the fewest dof of any t that is drawn."""
    slots: dict[int, int] = {}  # by identity, so that a shared factor has one
    inputs: dict[int, Input] = {}
    products = []
    for source in inventory.sources:
        uncertain = [p for p in source.parameters if p.U_percent and source.emission]
        for parameter in uncertain:
            if id(parameter) not in slots:
                slots[id(parameter)] = slot = len(slots)
                inputs[slot] = Input(parameter.name, 1.0, None, (_error(parameter),))
        products.append((source.emission, [slots[id(parameter)] for parameter in uncertain]))
    tape = Tape(len(inputs))

    def applied(op: str, operands: Any) -> int:
        return reduce(lambda a, b: tape.apply(op, (a, b), 0, 0), operands)

    # Lazily, so that each product is added before the next is made, and few arrays are live.
    total = applied("add", (applied("mul", [tape.constant(e), *xs]) for e, xs in products))
    sources = list(independent_sources(tape, [total], inputs))
    dof = min((item.components[0].dof for item in inputs.values()), default=math.inf)
    return Program(tape, [1.0] * len(inputs), sources, [total]), dof


def _error(parameter: Evaluated) -> Component:
    """Normal, or t from readings, whose 95 % interval is ± U; or lognormal with the normal's u."""
    U, dof = parameter.U_percent / 100, parameter.dof
    if parameter.given.distribution == "lognormal":
        u = U / NORMAL_K
        return Component("lognormal", "lognormal", u, 1.0, 1.0, math.inf, u)
    shape = "normal" if math.isinf(dof) else "t"
    return Component(shape, shape, U, 1.0, t_factor(LEVEL, dof), dof, None)
