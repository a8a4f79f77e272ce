"""A parameter's uncertainty from an approved budget, named as `UB-0001` or `UB-0001 v2: Cx`."""

import math
import re
from collections.abc import Callable
from typing import Any

from apps.budgets.models import BudgetVersion
from labunc.metrology.inventory.parameters import LEVEL
from labunc.metrology.rounding import significant
from labunc.metrology.stated import Stated
from labunc.metrology.student import t_factor
from labunc.notices import N_, Refusal

VersionOf = Callable[[int], BudgetVersion | None]
REFERENCE = re.compile(
    rf"{BudgetVersion.prefix}-([0-9]{{1,9}})(?: ?v([0-9]{{1,9}}))?(?: ?: ?(.+))?", re.IGNORECASE
)


def offered() -> dict[str, str]:
    """The reference of each current result, and its budget's name."""
    current = BudgetVersion.objects.current().defer("worksheet", "own_document", "result")
    return {f"{b.code}: {output}": b.name for b in current for output in b.outputs}


def current_version(series: int) -> BudgetVersion | None:
    return BudgetVersion.objects.current().filter(series=series).first()


def taken(reference: re.Match[str], version_of: VersionOf) -> dict[str, Any]:
    """The `U_percent` and `origin` of the parameter, from the budget's version in use."""
    series, number, name = reference.groups()
    budget = version_of(int(series))
    if budget is None or (number and int(number) != budget.number):
        message = N_("%(label)s is not a current, approved budget.")
        raise Refusal.of("not_current", message, label=reference[0].partition(":")[0])
    outputs = budget.outputs
    name = name or (outputs[0] if len(outputs) == 1 else "")
    if name not in outputs:
        choices = ", ".join(f"{budget.code}: {output}" for output in outputs)
        raise Refusal.of(
            "invalid_value", N_("This must be one of: %(expected)s."), expected=choices
        )
    value, U = _at_95_percent(budget, budget.result["outputs"][name])
    if not value:
        raise Refusal.of(
            "invalid_value",
            N_("A value of zero has no relative uncertainty. State a percentage instead."),
        )
    working = f"100 × {significant(U, 4)} / {significant(abs(value), 6)}"
    return {"U_percent": 100 * U / abs(value), "origin": f"{budget.label}, {name}: {working}"}


def _at_95_percent(budget: BudgetVersion, output: dict[str, Any]) -> tuple[float, float]:
    """The value and U. Of a skewed interval, the longer side."""
    stated = (Stated.by_monte_carlo if budget.is_simulated else Stated.by_first_order)(output)
    if stated.probability == LEVEL:
        return stated.value, max(stated.below, stated.above)
    if budget.is_simulated:
        message = N_("%(label)s gives a Monte Carlo interval that is not at 95 %%.")
        raise Refusal.of("invalid_value", message, label=budget.label)
    return stated.value, stated.u * t_factor(LEVEL, output["dof_for_k"] or stated.dof or math.inf)
