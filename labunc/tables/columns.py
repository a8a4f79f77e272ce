"""Decides what each column holds, and what its ambiguous cells mean."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from labunc.notices import N_, Notice
from labunc.tables.dates import ORDERS, DateOrder, date_of_number
from labunc.tables.grid import Entry, column_letter
from labunc.tables.labels import is_no_result, is_unit
from labunc.tables.layout import Layout
from labunc.tables.limits import check_cells
from labunc.tables.numbers import Mark, mark_by_custom, mark_of_series, proven_marks, value_of
from labunc.tables.table import Cell, Censored, Column, Kind, Value

_IDENTIFIER = re.compile(
    r"(?:^|[\s_])(?:id|no\.?|code|serial|lot|batch|phone|tel|fax|zip|postcode|name|model|notes?"
    r"|remarks?|comments?)$|(?:serial|lot|batch|phone|part|order) number$"
    r"|(?:번호|코드|이름|명|비고|전화|연락처)$",
    re.IGNORECASE,
)
_DATED = re.compile(
    r"\b(?:date|datum|timestamp|expiry|expires|until)\b|_date|날짜|일자$|일시$|기한$|[가-힣]{2}일$",
    re.IGNORECASE,
)
_WHICH_MARK = Notice.of(
    "ambiguous_number",
    N_(
        "Row %(row)s, column %(column)s: “%(text)s” may have decimals or thousands. "
        "Choose the decimal mark."
    ),
)
_OTHER_MARK = Notice.of(
    "wrong_decimal_mark",
    N_("Row %(row)s, column %(column)s: “%(text)s” does not have the chosen decimal mark."),
)
_WHICH_ORDER = Notice.of(
    "ambiguous_date",
    N_(
        "Row %(row)s, column %(column)s: the order of day, month and year in “%(text)s” "
        "is not clear. Choose it, or write dates like 2026-03-14."
    ),
)
_MIXED_PERCENT = Notice.of(
    "mixed_percent",
    N_(
        "Row %(row)s, column %(column)s: “%(text)s” is a percentage, "
        "but the column has other numbers or another unit."
    ),
)


@dataclass(frozen=True)
class Conventions:
    """What the user chose, and what decides the decimal mark where the cells give no clue."""

    decimal: Mark | None
    date_order: DateOrder | None
    custom: Mark | None
    delimiter: str


def read_columns(layout: Layout, conventions: Conventions) -> tuple[list[Column], list[Notice]]:
    rows = [layout.header, *layout.body] if layout.header else layout.body
    indices = sorted({index for row in rows for index in row.entries})
    check_cells(len(indices) * len(layout.body))
    found = {index: _entries(layout, index) for index in indices}
    kinds = {index: _kind(*layout.title(index), found[index]) for index in indices}
    typed = [entry for index in indices if kinds[index] != "text" for entry in found[index]]
    marks, orders = proven_marks(entry.number for entry in typed), _orders(typed)

    columns, warnings = [], []
    for index, entries in found.items():
        name, unit = layout.title(index)
        letter, kind = column_letter(index), kinds[index]
        if kind == "text" and unit and not is_unit(unit):
            name, unit = f"{name} ({unit})", None
        if kind != "text" and _DATED.search(name) and (dated := _numbers_as_dates(entries)):
            template = N_("The numbers in column %(column)s were read as dates.")
            warnings.append(Notice.of("numbers_as_dates", template, column=letter))
            entries, kind = dated, "date"
        numbers = [entry for entry in entries if entry.number]
        if kind == "number" and not unit and all(entry.percent for entry in numbers):
            unit = "%"
        reader = _CellReader(
            conventions.decimal,
            _mark(numbers, marks, conventions),
            {conventions.date_order} if conventions.date_order else orders or _orders(entries),
            takes_percent="%" in (unit or ""),
        )
        cells = [reader.cell(row.number, e) for row, e in zip(layout.body, entries, strict=True)]
        columns.append(Column(name or letter, unit, letter, kind, cells))
    return columns, warnings


def _entries(layout: Layout, index: int) -> list[Entry]:
    """A column's cells, where 1.2 g under "Mass (g)" is a number."""
    unit = layout.title(index)[1]
    entries = [row[index] for row in layout.body]
    for position, entry in enumerate(entries):
        if unit and not entry.is_value and entry.text.endswith(unit):
            entries[position] = replace(Entry.of(entry.text.removesuffix(unit)), text=entry.text)
    return entries


def _kind(name: str, unit: str | None, entries: list[Entry]) -> Kind:
    filled = [entry for entry in entries if entry.text]
    if not filled:
        return "empty"
    coded = any(not entry.number or re.match(r"0\d|\+", entry.text) for entry in filled)
    if coded and not unit and _IDENTIFIER.search(name):
        return "text"
    numbers, dates = sum(bool(e.number) for e in filled), sum(bool(e.dates) for e in filled)
    words = sum(not e.is_value and not is_no_result(e.text) for e in filled)
    if not numbers + dates or (words > numbers + dates and not is_unit(unit or "")):
        return "text"
    return "date" if dates > numbers else "number"


def _mark(numbers: list[Entry], marks_in_table: set[Mark], conventions: Conventions) -> Mark | None:
    own = [entry.number for entry in numbers]
    if proven_marks(own):
        return mark_of_series(own)
    if marks_in_table:
        return next(iter(marks_in_table)) if len(marks_in_table) == 1 else None
    custom = conventions.custom
    # Semicolons are written where the comma is the decimal mark, and commas where the point is.
    if conventions.delimiter == ";" and custom != ",":
        return None
    if conventions.delimiter == "," and custom == ",":
        custom = None
    return mark_by_custom([(entry.text, entry.number) for entry in numbers], custom)


def _orders(entries: Iterable[Entry]) -> set[DateOrder]:
    """The orders in which all of the dates are dates."""
    return set(ORDERS).intersection(*(entry.dates for entry in entries if entry.dates))


def _numbers_as_dates(entries: list[Entry]) -> list[Entry] | None:
    numbers = {e.text: value_of(e.number, None) for e in entries if e.number}
    days = {text: day for text, number in numbers.items() if (day := date_of_number(number or 0))}
    if not days or len(days) < len(numbers):
        return None
    return [
        replace(e, number={}, dates=dict.fromkeys(ORDERS, days[e.text])) if e.number else e
        for e in entries
    ]


@dataclass(frozen=True)
class _CellReader:
    chosen_mark: Mark | None
    mark: Mark | None
    orders: set[DateOrder]
    takes_percent: bool

    def cell(self, row: int, entry: Entry) -> Cell:
        value: Value | Notice = entry.text or None
        if entry.number:
            value = self._number(entry)
        elif entry.dates:
            value = self._date(entry)
        if isinstance(value, Notice):
            return Cell(row, entry.text, entry.text, value)
        return Cell(row, entry.text, value)

    def _number(self, entry: Entry) -> float | Censored | Notice:
        chosen = self.chosen_mark
        if chosen and chosen not in entry.number:
            return _OTHER_MARK
        if entry.percent and not self.takes_percent:
            return _MIXED_PERCENT
        value = value_of(entry.number, chosen or self.mark)
        if value is None:
            return _WHICH_MARK
        return Censored(entry.relation, value) if entry.relation else value

    def _date(self, entry: Entry) -> date | Notice:
        days = {entry.dates[order] for order in self.orders or ORDERS if order in entry.dates}
        return days.pop() if len(days) == 1 else _WHICH_ORDER
