"""A version's document and result, whatever its state."""

from typing import Any, NamedTuple

from apps.budgets.calculation import Calculation, calculate
from apps.budgets.display.problems import located
from apps.budgets.display.table import statement
from apps.budgets.models import BudgetVersion
from labunc.notices import Refusal


class Figures(NamedTuple):
    document: dict[str, Any]
    result: dict[str, Any]


def figures_of(version: BudgetVersion) -> Figures:
    """As they were stored; for a draft, as they are now. An incomplete draft is refused."""
    holder = version if version.document is not None else completed(version)
    return Figures(holder.document, version.by_method(holder.document, holder.result))


def completed(version: BudgetVersion) -> Calculation:
    calculation = calculate(version.sheet)
    if calculation.errors:
        raise located(calculation)
    return calculation


def statements(version: BudgetVersion) -> list[str]:
    """Each result as its method states it; none where that is not known yet."""
    try:
        document, result = figures_of(version)
    except Refusal:
        return []
    outputs = {} if version.lacks_run(result) else result["outputs"]
    return [f"{name} = {statement(output, document)}" for name, output in outputs.items()]
