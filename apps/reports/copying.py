"""A report's tables without what was measured, so that no old reading can be issued again."""

from typing import Any

from apps.budgets.models import BudgetVersion
from apps.reports.models import Report
from apps.reports.results.tables import Row, Table
from apps.reports.results.work import Work

_MEASURED = {"value", "readings", "omitted", "measured_by", "standards"}


def blank_tables(report: Report) -> list[dict[str, Any]]:
    """Each takes the current version of its budget."""
    work = Work(report)
    return [_blank_table(table, work.budgets.get(table.budget or 0)) for table in work.entered]


def _blank_table(table: Table, budget: BudgetVersion | None) -> dict[str, Any]:
    current = budget and (budget.siblings.current().first() or budget)
    content = table.model_dump(exclude_defaults=True, exclude={"rows"})
    rows = [_blank_row(row) for row in table.rows]
    return content | {"rows": rows} | ({"budget": current.pk} if current else {})


def _blank_row(row: Row) -> dict[str, Any]:
    """Of the inputs, only references stay: a setpoint cannot be told from a reading near it."""
    inputs = {name: cell for name, cell in row.inputs.items() if str(cell).startswith("=")}
    follows_the_result = str(row.U).startswith("=") or str(row.U).endswith("%")
    dropped = _MEASURED | (set() if follows_the_result else {"U"})
    return row.model_dump(exclude_defaults=True, exclude=dropped) | {"inputs": inputs}
