"""Decides what each column holds, and what its ambiguous cells mean."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date

from labunc.metrology.readings import is_overload
from labunc.notices import N_, Notice
from labunc.tables.dates import ORDERS, DateOrder, date_of_number
from labunc.tables.header_units import is_unit, split_quantity
from labunc.tables.labels import is_no_result
from labunc.tables.layout import Layout
from labunc.tables.limits import check_cells
from labunc.tables.numbers import Mark, mark_by_custom, mark_of_series, proven_marks, value_of
from labunc.tables.sheet import RawCell, column_letter
from labunc.tables.statistics import decimals
from labunc.tables.table import Cell, Censored, Column, Kind, Value
from labunc.tables.titles import Title

_IDENTIFIER = re.compile(
    r"(?:^|[\s_])(?:id|no\.?|code|serial|s/?n|lot|batch|phone|tel|fax|zip|postcode|name|model|notes?"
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
_OVERLOAD = Notice.of(
    "overload",
    N_(
        "Row %(row)s, column %(column)s: “%(text)s” is an instrument's code for an overload or "
        "a missing value. Measure again, or leave the row out."
    ),
)
_POSSIBLE_OVERLOAD = Notice.of(
    "possible_overload",
    N_(
        "Row %(row)s, column %(column)s: “%(text)s” looks like a code for an overload or a "
        "missing value. Leave the row out, or list it among the rows to keep."
    ),
)
_CODES = {-999, -9999, -99999, -32767, -32768}
_NINES = re.compile(r"-?9{3,}\.9+|9{4,}|32767")


@dataclass(frozen=True)
class Conventions:
    """What the user chose, and what decides the decimal mark where the cells give no clue."""

    decimal: Mark | None
    date_order: DateOrder | None
    custom: Mark | None
    delimiter: str
    kept_rows: Collection[int]


def read_columns(layout: Layout, conventions: Conventions) -> tuple[list[Column], list[Notice]]:
    check_cells(len(layout.titles) * len(layout.body))
    parts = {
        index: _without_units(title, [row[index] for row in layout.body])
        for index, title in layout.titles.items()
    }
    kinds = {index: _kind(title, cells) for index, (title, cells) in parts.items()}
    typed = [raw for index, kind in kinds.items() if kind != "text" for raw in parts[index][1]]
    marks, orders = proven_marks(raw.number for raw in typed), _orders(typed)

    columns, warnings = [], []
    for index, (title, raws) in parts.items():
        name, unit, letter, kind = title.name, title.unit, column_letter(index), kinds[index]
        if kind == "text" and unit and not is_unit(unit):
            name, unit = f"{name} ({unit})", None
        if kind != "text" and _DATED.search(name) and (dated := _numbers_as_dates(raws)):
            template = N_("The numbers in column %(column)s were read as dates.")
            warnings.append(Notice.of("numbers_as_dates", template, column=letter))
            raws, kind = dated, "date"
        numbers = [raw for raw in raws if raw.number]
        if kind == "number" and not unit and all(raw.percent for raw in numbers):
            unit = "%"
        reader = _CellReader(
            conventions,
            _mark(numbers, marks, conventions),
            {conventions.date_order} if conventions.date_order else orders or _orders(raws),
            takes_percent="%" in (unit or ""),
            codes=set() if _IDENTIFIER.search(name) else _possible_codes(numbers),
        )
        cells = [reader.cell(row.number, raw) for row, raw in zip(layout.body, raws, strict=True)]
        mark = conventions.decimal or conventions.custom
        columns.append(Column(name or letter, unit, letter, kind, cells, title.parts, mark))
    return columns, warnings


def _without_units(title: Title, cells: list[RawCell]) -> tuple[Title, list[RawCell]]:
    """1.2 g is a number under "Mass (g)", or where an instrument prints each reading so."""
    unit = title.unit or _printed_unit(cells)
    if not unit:
        return title, cells
    return replace(title, unit=unit), [
        replace(RawCell.of(cell.text.removesuffix(unit)), text=cell.text)
        if not cell.is_value and cell.text.endswith(unit)
        else cell
        for cell in cells
    ]


def _printed_unit(cells: list[RawCell]) -> str | None:
    """The one unit of readings with the same decimals. Points such as 0.5 V and 10 V are names."""
    units, places = set(), set()
    for cell in cells:
        if cell.text and not is_no_result(cell.text):
            if cell.is_value or not (quantity := split_quantity(cell.text)):
                return None
            units.add(quantity[1])
            places.add(decimals(RawCell(quantity[0])))
    return units.pop() if len(units) == len(places) == 1 and places != {0} else None


def _possible_codes(numbers: list[RawCell]) -> set[float]:
    """Loggers write -999 or 9999.9 for no reading. Far from all others, it is not taken for one."""
    sizes = {cell.size for cell in numbers}
    nines = {size for size in sizes if abs(size) > 999 and _NINES.fullmatch(f"{size:.10g}")}
    huge = {size for size in sizes if abs(size) >= 1e9}
    others = sorted(map(abs, sizes - _CODES - nines - huge))
    if not others or not others[-1]:
        return set()
    # Among points such as 1, 10 and 100 V, 999.99 is a reading.
    are_alike = others[-1] <= 3 * others[(len(others) - 1) // 2]
    codes = (sizes & _CODES) | (nines if are_alike else set())
    return {code for code in codes if abs(code) > 2 * others[-1]} | {
        code for code in huge if are_alike and abs(code) > 1e5 * others[-1]
    }


def _kind(title: Title, cells: list[RawCell]) -> Kind:
    filled = [cell for cell in cells if cell.text]
    if not filled:
        return "empty"
    coded = any(not cell.number or re.match(r"0\d|\+", cell.text) for cell in filled)
    if coded and not title.unit and _IDENTIFIER.search(title.name):
        return "text"
    numbers, dates = sum(bool(c.number) for c in filled), sum(bool(c.dates) for c in filled)
    words = sum(not cell.is_value and not is_no_result(cell.text) for cell in filled)
    if not numbers + dates or (words > numbers + dates and not is_unit(title.unit or "")):
        return "text"
    return "date" if dates > numbers else "number"


def _mark(
    numbers: list[RawCell], marks_in_table: set[Mark], conventions: Conventions
) -> Mark | None:
    own = [raw.number for raw in numbers]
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
    return mark_by_custom([(raw.text, raw.number) for raw in numbers], custom)


def _orders(raws: Iterable[RawCell]) -> set[DateOrder]:
    """The orders in which all of the dates are dates."""
    return set(ORDERS).intersection(*(raw.dates for raw in raws if raw.dates))


def _numbers_as_dates(raws: list[RawCell]) -> list[RawCell] | None:
    numbers = {e.text: value_of(e.number, None) for e in raws if e.number}
    days = {text: day for text, number in numbers.items() if (day := date_of_number(number or 0))}
    if not days or len(days) < len(numbers):
        return None
    return [
        replace(e, number={}, dates=dict.fromkeys(ORDERS, days[e.text])) if e.number else e
        for e in raws
    ]


@dataclass(frozen=True)
class _CellReader:
    conventions: Conventions
    mark: Mark | None
    orders: set[DateOrder]
    takes_percent: bool
    codes: set[float]

    def cell(self, row: int, raw: RawCell) -> Cell:
        value: Value | Notice = raw.text or None
        if raw.number:
            value = self._number(row, raw)
        elif raw.dates:
            value = self._date(raw)
        if isinstance(value, Notice):
            return Cell(row, raw.text, raw.text, value)
        return Cell(row, raw.text, value)

    def _number(self, row: int, raw: RawCell) -> float | Censored | Notice:
        if is_overload(raw.size):
            return _OVERLOAD
        if raw.size in self.codes and row not in self.conventions.kept_rows:
            return _POSSIBLE_OVERLOAD
        chosen = self.conventions.decimal
        if chosen and chosen not in raw.number:
            return _OTHER_MARK
        if raw.percent and not self.takes_percent:
            return _MIXED_PERCENT
        value = value_of(raw.number, chosen or self.mark)
        if value is None:
            return _WHICH_MARK
        return Censored(raw.relation, value) if raw.relation else value

    def _date(self, raw: RawCell) -> date | Notice:
        days = {raw.dates[order] for order in self.orders or ORDERS if order in raw.dates}
        return days.pop() if len(days) == 1 else _WHICH_ORDER
