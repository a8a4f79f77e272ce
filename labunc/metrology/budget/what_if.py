"""What if: a budget over a range of one value or size, and the size that meets a target U."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from labunc.metrology.budget.document import Positions
from labunc.metrology.budget.prepared import Prepared, prepare
from labunc.metrology.budget.propagation import Estimate, estimate, expand
from labunc.metrology.budget.result import null
from labunc.metrology.finite import finite_result, out_of_range
from labunc.notices import N_, Refusal

MOST_POINTS = 500
_SCAN, _ZOOMS, _DIPS = 100, 6, 5


def varied(budget: Prepared, name: str, component: int | None) -> Callable[[float], Prepared]:
    """The budget as a function of an input's value, or of the size of one of its components.

    A size is the figure as the document states it (u, U, s, half-width, step), in its own unit.
    """
    index = Positions(budget.document.inputs).of(name, "input")
    if component is None:
        return partial(budget.with_value, index)
    if not 0 <= component < len(budget.inputs[index].components):
        template = N_("%(name)s has no such component.")
        raise Refusal.of("invalid_value", template, field="component", name=name)
    return partial(budget.with_size, index, component)


@finite_result
def sweep(
    document: Mapping[str, Any],
    output: str,
    name: str,
    points: Sequence[float],
    component: int | None = None,
) -> list[dict[str, Any]]:
    """`at`, `value`, `u`, `dof`, `k` and `U` at each point; `at` and `errors` where refused."""
    if len(points) > MOST_POINTS:
        template = N_("At most %(max_length)s are allowed.")
        raise Refusal.of("invalid_value", template, field="points", max_length=MOST_POINTS)
    if not all(map(math.isfinite, points)):
        raise out_of_range().under("points")
    if component is not None and min(points, default=0) < 0:
        raise Refusal.of("invalid_value", N_("This must be at least %(ge)s."), field="points", ge=0)
    budget = prepare(document)
    at = varied(budget, name, component)
    index = Positions(budget.document.outputs).of(output, "output")
    results = []
    for point in points:
        try:
            changed = at(point)
            results.append({"at": point} | _summary(estimate(changed, expand(changed), index)))
        except Refusal as refusal:
            results.append({"at": point, "errors": refusal.errors})
    return results


@finite_result
def size_for_target(
    document: Mapping[str, Any], output: str, name: str, component: int, target: float
) -> dict[str, Any]:
    """The largest size of a component, up to its present one, at which U is within `target`.

    Where there is none, `reachable` is false, and the figures are those of the lowest U.
    """
    if not 0 < target < math.inf:
        template = N_("This must be greater than %(gt)s.")
        raise Refusal.of("invalid_value", template, field="target", gt=0)
    budget = prepare(document)
    at, expansion = varied(budget, name, component), expand(budget)
    index = Positions(budget.document.outputs).of(output, "output")
    place = Positions(budget.document.inputs).of(name)
    present = budget.inputs[place].components[component].size

    def expanded(size: float) -> float:
        return estimate(at(size), expansion, index).U

    size = _search(expanded, present, target)
    found = estimate(at(size), expansion, index)
    return _summary(found) | {
        "reachable": target >= found.U,
        "already_met": target >= expanded(present),
        "present_size": present,
        "size": size,
        "component_u": at(size).inputs[place].components[component].u,
    }


def _search(expanded: Callable[[float], float], present: float, target: float) -> float:
    # U need not fall with the size: k moves in steps with the degrees of freedom, and a
    # correlation can cancel. So scan from above, and look closer at each dip if no size will do.
    found: dict[float, float] = {}
    fresh = {present * (step / _SCAN) for step in range(_SCAN + 1)}
    for _ in range(_ZOOMS):
        for size in sorted(fresh - found.keys(), reverse=True):
            found[size] = expanded(size)
            if found[size] <= target:
                above = min((other for other in found if other > size), default=size)
                return _bisect(expanded, size, above, target)
        sizes = sorted(found)
        windows = [sizes[max(i - 1, 0) : i + 2] for i in range(len(sizes))]
        dips = sorted(
            (found[size], window[0], window[-1])
            for size, window in zip(sizes, windows, strict=True)
            if found[size] == min(found[near] for near in window)
        )
        fresh = {a + (b - a) * step / 21 for _, a, b in dips[:_DIPS] for step in range(1, 21)}
    return min(sorted(found), key=found.__getitem__)


def _bisect(expanded: Callable[[float], float], good: float, bad: float, target: float) -> float:
    for _ in range(60):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if expanded(middle) <= target else (good, middle)
    return good


def _summary(found: Estimate) -> dict[str, Any]:
    return {"value": found.value, "u": found.u, "dof": null(found.dof), "k": found.k, "U": found.U}
