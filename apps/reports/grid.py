"""The cells in which a table's rows are entered."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.budgets.models import BudgetVersion, SampleInput
from apps.budgets.standards import StandardInputs
from apps.core.grid import Column
from apps.reports.models import Report
from apps.reports.results import cells
from apps.reports.results.tables import Table, read_tables
from apps.reports.vocabulary import term
from apps.versions.models import State
from labunc.metrology.rounding import plain
from labunc.notices import N_


@dataclass(frozen=True)
class EnteredReadings:
    """What one table's budget was given, row by row, as it was typed."""

    budget: BudgetVersion
    headings: list[str]
    rows: list[list[str]]


def budget_of(table: Table) -> BudgetVersion | None:
    return BudgetVersion.objects.filter(pk=table.budget or 0, state=State.APPROVED).first()


def columns(table: Table, budget: BudgetVersion | None, report: Report) -> list[Column]:
    """Every field of a row has a column, so that saving the grid loses none of them."""
    return [
        *_point(report.kind),
        *_measured(table, budget),
        *_folded(table, report.characteristic_names),
    ]


def rows_to_store(table: Table, typed: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Most cells are kept as text, however wrong. Those that a procedure sets must be numbers."""
    # A number that came from a file or a program has no typed digits, and must not gain any.
    numbers = {plain(row.value): row.value for row in table.rows if not isinstance(row.value, str)}
    for index, row in enumerate(typed):
        with cells.at(f"rows.{index}"):
            _read_settings(row)
        if row.get("value") in numbers:
            row["value"] = numbers[row["value"]]
    return typed


def readings(report: Report) -> list[EnteredReadings]:
    entered = []
    for table in read_tables(report.tables):
        if budget := budget_of(table):
            rows = [row.model_dump() for row in table.rows]
            shown = [*_point(report.kind), *_measured(table, budget)]
            shown = [column for column in shown if any(column.text_in(row, None) for row in rows)]
            texts = [[column.text_in(row, None) for column in shown] for row in rows]
            entered.append(EnteredReadings(budget, [column.title for column in shown], texts))
    return entered


def _read_settings(row: dict[str, Any]) -> None:
    if "decimals" in row:
        decimals = cells.number(row["decimals"], "decimals")
        row["decimals"] = int(decimals) if decimals.is_integer() else decimals
    for name, text in row.get("part_loqs", {}).items():
        row["part_loqs"][name] = cells.number(text, f"part_loqs.{name}")
    for name, points in row.get("standards", {}).items():
        for axis, text in points.items():
            points[axis] = cells.readings(text, f"standards.{name}.{axis}")


def _point(kind: str) -> Iterator[Column]:
    yield Column("label", term(N_("Point or analyte"), kind))
    yield Column("nominal", _("Nominal value"), "number", _("if it has one"))


def _measured(table: Table, budget: BudgetVersion | None) -> Iterator[Column]:
    if budget:
        yield from map(_input, budget.sample_inputs)
        if StandardInputs.of_version(budget).take_members:
            yield Column(
                "members", _("Members used"), note=_("such as 50 g + 20 g; empty: the fewest")
            )
        yield Column("value", _("Instead of a number"), "result", _("such as < 0.01"))
        return
    if table.statistic:
        yield Column("readings", _("Readings"), "readings")
    else:
        yield Column(
            "value", _("Result"), "result", _("a number, < 0.01, or text"), unit_key="unit"
        )
    if not (table.statistic or table.without_uncertainty):
        yield Column("U", "U", "result", _("a number, or such as 5 %"), unit_key="unit")
        yield Column("k", "k", "number", width="narrow")
    yield Column("unit", _("Unit"), "unit")


def _input(item: SampleInput) -> Column:
    asked = _("readings") if item.takes_readings else _("one value")
    if item.takes_responses:
        asked = _("the instrument's responses, not concentrations")
    note = ": ".join(filter(None, [item.description, asked]))
    return Column(
        f"inputs.{item.name}",
        item.name,
        "readings" if item.takes_readings else "number",
        note,
        item.unit,
    )


def _folded(table: Table, characteristics: list[str]) -> Iterator[Column]:
    names = {name: name for name in characteristics}
    yield Column("omitted", _("Why it was not measured"), is_folded=True)
    yield Column("characteristic", _("Characteristic"), choices=names, is_folded=True)
    yield Column("range", _("Measuring range"), is_folded=True)
    unit_key = "" if table.budget else "unit"
    yield Column("loq", _("LOQ"), "number", is_folded=True, unit_key=unit_key)
    yield Column("decimals", _("Decimal places"), "count", is_folded=True)
    yield Column("method", _("Method"), is_folded=True)
    yield Column("measured_by", _("Measured by"), is_folded=True)
    for name in dict.fromkeys(name for row in table.rows for name in row.part_loqs):
        yield Column(f"part_loqs.{name}", f"{_('LOQ')}: {name}", "number", is_folded=True)
    for name in dict.fromkeys(name for row in table.rows for name in row.standards):
        for axis, heading in (("x", _("Standards, x")), ("y", _("Their responses, y"))):
            yield Column(
                f"standards.{name}.{axis}", f"{name}: {heading}", "readings", is_folded=True
            )
