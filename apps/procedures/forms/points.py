"""The grid of a table's points or analytes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.budgets.models import BudgetVersion
from apps.budgets.standards import StandardInputs
from apps.core import grid
from apps.core.grid import Column, GridField
from apps.procedures.budgets import result_unit
from apps.procedures.display import words
from apps.procedures.forms.inputs import OWN, PART, Suppliers
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import PointNotes, Section, names_in
from apps.procedures.sections import point_name
from apps.reports.models import Kind
from apps.reports.results.tables import Row, Table
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal

_IN_THE_ROWS_UNIT = {"U", "loq", "lowest", "highest"}


@dataclass(frozen=True)
class PointsGrid:
    """`index` is the table's place in the plan."""

    procedure: ProcedureVersion
    index: int
    section: Section
    budget: BudgetVersion | None

    def field(self) -> GridField:
        return GridField(list(self._columns()), label=_("Points or analytes"))

    def rows(self) -> list[grid.Row]:
        """A name that follows from the point is left empty, so that it goes on following it."""
        shown = []
        for row in self._rows:
            notes = self.section.notes_on(row)
            label = "" if row.label == self._name(self.section.table, row) else row.label
            shown.append(row.model_dump() | dict(notes) | {"label": label})
        return shown

    def read(
        self, typed: list[grid.Row], table: Table, suppliers: Suppliers, is_by_range: bool
    ) -> tuple[list[Row], dict[str, PointNotes]]:
        rows: list[Row] = []
        all_notes: dict[str, PointNotes] = {}
        for index, cells in enumerate(typed):
            try:
                row, notes = self._read(dict(cells), table, suppliers, is_by_range)
            except Refusal as refusal:
                raise refusal.under(f"points.{index}") from None
            rows.append(row)
            all_notes |= {row.label: notes} if notes != PointNotes() else {}
        return rows, all_notes

    def _read(
        self, cells: grid.Row, table: Table, suppliers: Suppliers, is_by_range: bool
    ) -> tuple[Row, PointNotes]:
        noted = {key: cells.pop(key) for key in PointNotes.model_fields if key in cells}
        notes = parse(PointNotes, noted | {"aliases": names_in(noted.get("aliases", ""))})
        for group, names in (("inputs", suppliers.own), ("part_loqs", suppliers.parts)):
            cells[group] = {n: cell for n, cell in cells.get(group, {}).items() if n in names}
        for name in set(suppliers.parts) - cells["part_loqs"].keys():
            raise Refusal.of("missing", N_("This is required."), field=f"part_loqs.{name}")
        row = parse(Row, cells)
        if is_by_range and row.characteristic:
            message = N_("The table is judged by range. Leave this empty.")
            raise Refusal.of("invalid_value", message, field="characteristic")
        return row.model_copy(update={"label": row.label or self._name(table, row)}), notes

    def _name(self, table: Table, row: Row) -> str:
        """A point that an earlier table has too, as on the way down, also takes the heading."""
        unit = result_unit(self.budget, table.output) if self.budget else row.unit
        name = point_name(self.procedure, row.range, row.nominal, table.nominal_unit or unit)
        return f"{name}, {table.title}" if name in self._earlier and table.title else name

    @cached_property
    def _rows(self) -> list[Row]:
        """Without a characteristic that only repeats the range."""
        repeated = {"characteristic": ""} if self.section.is_judged_by_range else {}
        return [row.model_copy(update=repeated) for row in self.section.table.rows]

    @cached_property
    def _earlier(self) -> set[str]:
        sections = self.procedure.planned.sections[: self.index]
        return {row.label for section in sections for row in section.table.rows} - {""}

    def _columns(self) -> list[Column]:
        table, budget = self.section.table, self.budget
        is_test = self.procedure.kind == Kind.TEST
        unit = result_unit(budget, table.output) if budget else ""
        nominal_unit = table.nominal_unit or (unit if self.section.nominal_input else "")
        names = (
            self.procedure.specification.characteristic_names
            if self.procedure.specification
            else []
        )
        filled = self.rows()

        def column(key: str, kind: Any = "text", *, is_usual: bool = False, **more: Any) -> Column:
            is_used = any(cells[key] not in ("", None, []) for cells in filled)
            if not budget and key in _IN_THE_ROWS_UNIT:
                more["unit_key"] = "unit"
            return Column(key, words.CELLS[key], kind, is_folded=not (is_usual or is_used), **more)

        columns = [
            column(
                "label", is_usual=True, width="wide", note="" if is_test else _("or leave it empty")
            ),
            column("range", is_usual=bool(budget) and not is_test and not table.rows),
            column("nominal", "result", is_usual=not is_test, unit=nominal_unit),
        ]
        if budget:
            columns += self._input_columns(budget)
            if budget.document and StandardInputs.of_version(budget).take_members:
                columns.append(column("members", is_usual=True, note=_("if not the fewest")))
        else:
            columns.append(column("unit", "unit", is_usual=True))
        if not (budget or table.statistic):
            columns.append(column("U", "result", is_usual=True, note=_("0.2, 5 % or =0.02+0.03*x")))
            columns.append(column("k", "result", is_usual=True, width="narrow"))
        if not table.statistic:
            columns.append(column("loq", "result", is_usual=is_test, unit=unit))
            columns.append(column("decimals", "count", is_usual=is_test))
        return [
            *columns,
            column("method", is_usual=is_test),
            column(
                "characteristic",
                choices=dict.fromkeys(names, ""),
                note=_("in place of the table's"),
            ),
            column("aliases", note=_("in files, with ; between them")),
            *(
                column(key, "number", unit=unit, note=_("of the result"))
                for key in ("lowest", "highest")
            ),
        ]

    @staticmethod
    def _input_columns(budget: BudgetVersion) -> list[Column]:
        """The page shows those whose input has that supplier."""
        columns = []
        for index, each in enumerate(budget.sample_inputs):
            name, heading = each.name, each.description or each.name
            loq = _("LOQ of %(name)s") % {"name": heading}
            columns += [
                Column(
                    f"inputs.{name}", heading, "result", unit=each.unit, only_for=f"{index} {OWN}"
                ),
                Column(
                    f"part_loqs.{name}", loq, "number", unit=each.unit, only_for=f"{index} {PART}"
                ),
            ]
        return columns
