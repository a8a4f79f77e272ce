"""A procedure from a report: its wording and its points, without what was measured."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass

from apps.accounts.models import User
from apps.budgets.models import BudgetVersion
from apps.core.transactions import exclusive
from apps.procedures import needs, services
from apps.procedures.budgets import budget_with, result_unit
from apps.procedures.display.words import input_name
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import (
    MOST_READINGS,
    READINGS,
    RESULT,
    Measured,
    Section,
)
from apps.procedures.sections import point_name
from apps.reports.models import Report
from apps.reports.results import cells
from apps.reports.results.tables import Readings, Row, Table, read_tables
from apps.suppliers.registry import describe
from labunc.notices import Refusal

# The rest of a report's wording is about its one item.
_WORDING = ("item", "item_condition", "method", "conditions", "traceability")
_MEASURED_CELLS = {"readings": "", "value": "", "measured_by": "", "omitted": "", "standards": {}}


@dataclass(frozen=True)
class Question:
    """An input with one value in each row, which may belong to the point or to the item."""

    key: str
    text: str


def questions(report: Report) -> list[Question]:
    asked = {}
    for table in _tables(report):
        budget = budget_with(table.budget)
        for wanted in budget.sample_inputs if budget else []:
            if not (wanted.takes_readings or _result_taken(table, wanted.name)):
                values = "; ".join(str(row.inputs.get(wanted.name, "")) for row in table.rows[:4])
                more = "; …" if table.rows[4:] else ""
                asked[_key(table, wanted.name)] = f"{input_name(wanted)}: {values}{more}"
    return [Question(key, text) for key, text in asked.items()]


@exclusive()
def create(actor: User, report: Report, name: str, kept: Collection[str] = ()) -> ProcedureVersion:
    """The inputs whose questions' keys are `kept` stay in the points. All others are measured."""
    draft = ProcedureVersion(
        **{field: getattr(report, field) for field in ProcedureVersion.report_fields}
    )
    draft.specification = report.applied_specification
    draft.plan = {
        "sections": [_section(draft, table, kept).model_dump() for table in _tables(report)],
        "has_stages": any(table.stage for table in read_tables(report.tables)),
        "roles": [{"name": describe(o)[:300], "standard": o} for o in report.other_standards],
    }
    needs.take_up_current(draft)
    content = {field: getattr(draft, field) for field in draft.content_fields}
    wording = {field: getattr(report, field) for field in _WORDING}
    return services.create(actor, **content | {"name": name, "wording": wording})


def _tables(report: Report) -> list[Table]:
    """As left repeats as found, unless it has points of its own."""
    tables = read_tables(report.tables)
    as_found = {
        (row.label, row.range, row.nominal) for t in tables if t.stage == "before" for row in t.rows
    }
    kept = []
    for table in tables:
        is_again = table.stage in ("after", "both")
        rows = [
            r for r in table.rows if not (is_again and (r.label, r.range, r.nominal) in as_found)
        ]
        kept += [table.model_copy(update={"rows": rows})] if rows else []
    return kept


def _section(draft: ProcedureVersion, table: Table, kept: Collection[str]) -> Section:
    budget = budget_with(table.budget)
    if budget:
        section = _with_a_budget(table, budget, kept)
    elif table.statistic:
        count = _count([row.readings for row in table.rows])
        section = Section(table=table, measured=[Measured(name=READINGS, count=count)])
    else:
        section = Section(table=table, measured=[Measured(name=RESULT)])
    measured = {each.name for each in section.measured}

    def blank(row: Row) -> Row:
        unit = table.nominal_unit or (result_unit(budget, table.output) if budget else row.unit)
        label = row.label or point_name(draft, row.range, row.nominal, unit)
        inputs = {name: cell for name, cell in row.inputs.items() if name not in measured}
        return row.model_copy(update={"label": label, "inputs": inputs, **_MEASURED_CELLS})

    return section.with_table(rows=[blank(row) for row in table.rows])


def _with_a_budget(table: Table, budget: BudgetVersion, kept: Collection[str]) -> Section:
    measured, taken, nominal_input = [], {}, ""
    nominal_unit = table.nominal_unit or result_unit(budget, table.output)
    for wanted in budget.sample_inputs:
        name, given = wanted.name, [row.inputs.get(wanted.name, "") for row in table.rows]
        if label := _result_taken(table, name):
            taken[name] = label
        elif _key(table, name) not in kept:
            is_daily = any(name in row.standards for row in table.rows)
            measured.append(Measured(name=name, count=_count(given), is_calibrated_daily=is_daily))
        elif wanted.unit == nominal_unit and given == [row.nominal for row in table.rows]:
            nominal_input = nominal_input or name
    return Section(table=table, measured=measured, results_taken=taken, nominal_input=nominal_input)


def _result_taken(table: Table, name: str) -> str:
    cell, *others = {str(row.inputs.get(name, "")) for row in table.rows}
    return cell.removeprefix("=").strip() if cell.startswith("=") and not others else ""


def _count(given: list[Readings]) -> int:
    counts = [1]
    for cell in given:
        with suppress(Refusal):  # A word or a slip says nothing of their number.
            counts.append(len(cells.readings(cell, "")))
    return min(max(counts), MOST_READINGS)


def _key(table: Table, name: str) -> str:
    return f"{table.budget}:{name}"
