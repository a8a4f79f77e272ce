"""One try at an import: what was read, and what would come of it."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.http import QueryDict
from django.utils.translation import gettext

from apps.core.imports.form import QUESTIONS, SourceForm
from apps.core.submissions import fingerprint
from apps.core.transactions import exclusive
from labunc.metrology.rounding import plain
from labunc.notices import N_, Notice, Refusal
from labunc.tables import Cell, Column, Table, mapping
from labunc.tables.mapping import Field, Record
from labunc.tables.row_numbers import write_rows

# Of more rows than this, the first and the last are shown.
PREVIEW_ROWS = 200
MOST_FAULTS = 20
# What these warnings say is in the list of rows that were left out.
_LISTED = ("rows_above", "summary_row", "repeated_header", "more_left_out")


@dataclass(frozen=True)
class Import:
    title: str
    fields: Sequence[Field]
    save: Callable[[list[Record]], Any]
    cancel: str
    intro: str = ""
    most_rows: int = 2000


@dataclass(frozen=True)
class ShownRow:
    number: int
    texts: list[str]
    reason: str = ""
    can_return: bool = True


class Attempt:
    """Reads, maps and saves. It keeps what it saved only if that is what the person confirmed."""

    def __init__(self, sent: QueryDict, form: SourceForm, wanted: Import) -> None:
        self.table: Table | None = None
        self.records: list[Record] = []
        self.mapping: dict[str, str] = {}
        self.remarks: list[Notice] = []
        self.outcome, self.once, faults = None, secrets.token_hex(8), []
        try:
            self.table = table = form.read()
            self.reading = fingerprint(form.place, [(c.letter, c.name) for c in table.columns])
            self.mapping = self._chosen(sent, table) or mapping.suggest(table, wanted.fields)
            self.remarks = list(mapping.remarks(table, wanted.fields, self.mapping))
            self.shown = fingerprint(form.answers, form.row_lists(), sorted(self.mapping.items()))
            self._save(table, wanted, "once" in sent and sent.get("shown") == self.shown)
        except Refusal as refusal:
            faults = refusal.notices
        self.faults = [self._told(notice) for notice in faults[:MOST_FAULTS]]
        warnings = self.table.warnings if self.table else []
        self.warnings = [w for w in warnings if w.code not in _LISTED] + self.remarks
        offer = faults[0].values if faults else {}
        self.questions = form.questions(
            {QUESTIONS.get(notice.code, "") for notice in faults + warnings},
            self.table.sheets if self.table else offer.get("choices", []),
            self.table.tables if self.table else offer.get("table_choices", []),
        )

    @property
    def dropped(self) -> list[Notice]:
        return [remark for remark in self.remarks if remark.code == "columns_left_out"]

    def columns(self) -> list[tuple[Column, str]]:
        columns = self.table.columns if self.table else []
        return [(column, self.mapping.get(column.letter, "")) for column in columns]

    def header_rows(self) -> str:
        return write_rows(self.table.header if self.table else [])

    def rows(self) -> list[ShownRow]:
        columns = self.table.columns if self.table else []
        rows = zip(*(_ends(column.cells) for column in columns), strict=True)
        return [ShownRow(cells[0].row, [_as_read(cell) for cell in cells]) for cells in rows]

    def is_shortened(self) -> bool:
        return bool(self.table and len(self.table.columns[0].cells) > PREVIEW_ROWS)

    def left_out(self) -> list[ShownRow]:
        """Every row that is not imported. A very long list is cut short by ranges of rows."""
        if not self.table:
            return []
        rows = [ShownRow(r.row, r.texts, gettext(r.reason.value)) for r in self.table.left_out]
        used = {record.row for record in self.records}
        for cells in zip(*(column.cells for column in self.table.columns), strict=True):
            if used and cells[0].row not in used:
                texts = [cell.text for cell in cells if cell.text]
                reason = gettext("Nothing in the imported columns")
                rows.append(ShownRow(cells[0].row, texts, reason, can_return=False))
        rows.sort(key=lambda row: row.number)
        shown, rest = rows[: 5 * PREVIEW_ROWS], rows[5 * PREVIEW_ROWS :]
        for reason in dict.fromkeys(row.reason for row in rest):
            numbers = write_rows(row.number for row in rest if row.reason == reason)
            shown.append(ShownRow(0, [gettext("Row %(row)s") % {"row": numbers}], reason, False))
        return shown

    def _chosen(self, sent: QueryDict, table: Table) -> dict[str, str]:
        if sent.get("reading") != self.reading:  # those were other columns
            return {}
        chosen = {c.letter: sent.get(f"column.{c.letter}", "") for c in table.columns}
        return {letter: key for letter, key in chosen.items() if key}

    def _save(self, table: Table, wanted: Import, is_confirmed: bool) -> None:
        if len(table.columns[0].cells) > wanted.most_rows:
            message = N_("At most %(most)s rows can be imported at once.")
            raise Refusal.of("invalid_value", message, most=wanted.most_rows)
        self.records = mapping.records(table, wanted.fields, self.mapping)
        with exclusive():
            outcome = wanted.save(self.records)
            if is_confirmed:
                self.outcome = outcome
            else:
                transaction.set_rollback(True)

    def _told(self, notice: Notice) -> str:
        match notice.field.split("."):
            case ["rows", index, *_rest] if index.isdigit() and int(index) < len(self.records):
                place = gettext("Row %(row)s") % {"row": self.records[int(index)].row}
                return f"{place}: {notice.text(gettext)}"
        return notice.text(gettext)


def _ends(cells: list[Cell]) -> list[Cell]:
    half = PREVIEW_ROWS // 2
    return cells if len(cells) <= PREVIEW_ROWS else cells[:half] + cells[-half:]


def _as_read(cell: Cell) -> str:
    """What the reader made of a cell, so that the preview shows a misread number or date."""
    if isinstance(cell.value, float):
        return plain(cell.value)
    return cell.text if cell.value is None else str(cell.value)
