"""From the columns that a table has to the fields that an import wants."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from labunc.metrology.units import conversion_warnings, convert_value
from labunc.notices import N_, Notice, Refusal
from labunc.tables.header_units import is_unit
from labunc.tables.labels import fold
from labunc.tables.limits import MAX_ERRORS
from labunc.tables.numbers import shorten, spelled
from labunc.tables.readings import read_numbers
from labunc.tables.table import Censored, Column, Table
from labunc.tables.titles import says_units
from labunc.tables.typed import to_keep

Kind = Literal["text", "number", "date", "result", "readings"]


@dataclass(frozen=True)
class Field:
    """A column that an import wants. It is recognised by its key, label or one of `names`.

    An empty cell is "" for `text`, [] for `readings`, and otherwise None. A `result` is a number,
    or text such as "<0.002". `readings` gathers any number of columns. Numbers are converted to
    `unit` where the header gives another; with no `unit`, the header's is in `Record.units`.
    """

    key: str
    label: str
    kind: Kind = "text"
    required: bool = False
    names: Sequence[str] = ()
    unit: str | None = None
    help: str = ""
    is_listed: bool = False  # its cells are lists, so "100 200" is two readings and not 100200


@dataclass(frozen=True)
class Record:
    """`row` is its number in the spreadsheet.

    `digits` has each single number as text, with the zeros that the file shows, such as "0.30".
    """

    row: int
    values: dict[str, Any]
    units: dict[str, str]
    digits: dict[str, str]


def suggest(table: Table, fields: Sequence[Field]) -> dict[str, str]:
    """A field's key for each column's letter: by name, or by position without a header."""
    if all(column.name == column.letter for column in table.columns):
        return {
            column.letter: field.key for column, field in zip(table.columns, fields, strict=False)
        }
    keys: dict[str, str] = {}
    # Exact names first: U and u, or T and t, are different things.
    for spelling in (str, fold):
        for column in (column for column in table.columns if column.letter not in keys):
            free = (f for f in fields if f.kind == "readings" or f.key not in keys.values())
            named = [field for field in free if _is_called(field, column, table, spelling)]
            # "Range" is a name in a column of text, and a size in one of numbers.
            suited = [f for f in named if (f.kind == "text") == (column.kind == "text")]
            if named:
                keys[column.letter] = (suited or named)[0].key
    return keys


def records(table: Table, fields: Sequence[Field], mapping: Mapping[str, str]) -> list[Record]:
    """Every row that has anything, or a `Refusal` that names each cell that cannot be read."""
    rows = [Record(cell.row, {}, {}, {}) for cell in table.columns[0].cells]
    errors: list[Notice] = []
    for field in fields:
        columns = [_Source(c, _units(c, table, mapping)) for c in _of(field, table, mapping)]
        try:
            values = _values(field, columns, len(rows))
        except Refusal as refusal:
            errors += refusal.notices
            continue
        for index, (record, value) in enumerate(zip(rows, values, strict=True)):
            record.values[field.key] = value
            record.units[field.key] = field.unit or (columns[0].units[index] if columns else "")
            if isinstance(value, float):
                record.digits[field.key] = spelled(columns[0].column.cells[index].text, value)
    rows = [record for record in rows if not all(map(_is_empty, record.values.values()))]
    errors = errors or list(_missing(rows, fields))
    if errors:
        raise Refusal(errors[:MAX_ERRORS])
    if not rows and not any(_of(field, table, mapping) for field in fields):
        raise Refusal.of("no_data", N_("No column is chosen. Say what each column holds."))
    if not rows:
        raise Refusal.of("no_data", N_("There are no rows of data."))
    return rows


def remarks(table: Table, fields: Sequence[Field], mapping: Mapping[str, str]) -> Iterator[Notice]:
    """Which columns an import leaves out, and what it does with the units of the others."""
    used = set(mapping)
    for field in fields:
        for column in _of(field, table, mapping):
            if field.kind in ("text", "date"):
                continue
            if beside := _column_of_units(column, table, mapping):
                used.add(beside.letter)
            if field.unit and not column.unit and re.search(r"[(\[]", column.name):
                template = N_("“%(name)s” names no known unit, and is taken to be in %(unit)s.")
                yield Notice.of(
                    "assumed_unit", template, name=shorten(column.name), unit=field.unit
                )
            for unit in sorted(set(_units(column, table, mapping)) - {"", field.unit})[:5]:
                if field.unit:
                    template = N_("“%(name)s” is converted from %(given)s to %(wanted)s.")
                    values = {"name": shorten(column.name), "given": unit, "wanted": field.unit}
                    yield Notice("converted", template, values)
                    yield from conversion_warnings(unit, field.unit)
    dropped = [c for c in table.columns if c.letter not in used and c.kind != "empty"]
    if dropped:
        names = ", ".join(f"“{shorten(column.name)}”" for column in dropped)
        yield Notice.of("columns_left_out", N_("Columns not imported: %(names)s."), names=names)


@dataclass(frozen=True)
class _Source:
    """A column, with the unit of each of its cells."""

    column: Column
    units: list[str]

    def converted(self, index: int, number: float, field: Field) -> float:
        if not (field.unit and self.units[index]):
            return number
        return float(f"{convert_value(number, self.units[index], field.unit):.15g}")


def _of(field: Field, table: Table, mapping: Mapping[str, str]) -> list[Column]:
    return [column for column in table.columns if mapping.get(column.letter) == field.key]


def _column_of_units(column: Column, table: Table, mapping: Mapping[str, str]) -> Column | None:
    """Instruments put a column of units after a column of numbers."""
    place = [other.letter for other in table.columns].index(column.letter)
    beside = next(iter(table.columns[place + 1 :]), None)
    if column.unit or not beside or beside.letter in mapping or beside.kind != "text":
        return None
    is_named = says_units(beside.parts[-1]) if beside.parts else False
    are_units = not beside.parts and all(is_unit(c.text) for c in beside.cells if c.text)
    return beside if is_named or are_units else None


def _units(column: Column, table: Table, mapping: Mapping[str, str]) -> list[str]:
    if beside := _column_of_units(column, table, mapping):
        return [cell.text for cell in beside.cells]
    return [column.unit or ""] * len(column.cells)


def _is_called(field: Field, column: Column, table: Table, spelling: Callable[[str], str]) -> bool:
    known = {spelling(known) for known in (field.key, field.label, *field.names)}
    # A part of a name, or what its brackets hold, serves if no other column has it.
    parts = [*column.parts, *re.findall(r"\(([^()]*(?:%|ppm)[^()]*)\)", column.name)]
    names = [column.name, *(p for p in parts if sum(p in c.name for c in table.columns) == 1)]
    if field.kind == "readings":
        names.append(re.sub(r"[\s_#-]+\d+[차회]?$|(?<=\D)\d+$", "", column.name))
    return any(spelling(name) in known for name in names)


def _is_empty(value: Any) -> bool:
    return value is None or value in ("", [])


def _missing(rows: list[Record], fields: Sequence[Field]) -> Iterator[Notice]:
    for record in rows:
        for field in fields:
            if field.required and _is_empty(record.values[field.key]):
                message = N_("Row %(row)s: “%(name)s” is empty.")
                yield Notice.of("missing", message, row=record.row, name=field.label)


def _values(field: Field, columns: list[_Source], count: int) -> list[Any]:
    if field.required and not columns:
        raise Refusal.of("missing", N_("Say which column holds “%(name)s”."), name=field.label)
    if field.kind == "readings":
        lists = [_readings(field, column) for column in columns]
        return [[x for each in lists for x in each[index]] for index in range(count)]
    if len(columns) > 1:
        raise Refusal.of(
            "invalid_value", N_("Only one column can hold “%(name)s”."), name=field.label
        )
    if not columns:
        return ["" if field.kind == "text" else None] * count
    [source] = columns
    column = source.column
    if field.kind == "text":
        return [cell.text for cell in column.cells]
    if field.kind == "date":
        return [_day(value) for value in column.dates()]
    if field.kind == "result":
        return [_result(field, source, index) for index in range(count)]
    numbers = enumerate(column.numbers())
    return [None if x is None else source.converted(index, x, field) for index, x in numbers]


def _day(value: date | None) -> date | None:
    return value.date() if isinstance(value, datetime) else value


def _readings(field: Field, source: _Source) -> list[list[float]]:
    """One reading in each cell, or a list of them."""
    column, series = source.column, []
    for index, cell in enumerate(column.cells):
        if cell.doubt:
            raise Refusal([column.at(cell, cell.doubt)])
        try:
            is_one = isinstance(cell.value, float) and not (field.is_listed and " " in cell.text)
            numbers = [cell.value] if is_one else read_numbers(cell.text, column.mark)
        except Refusal:
            message = N_("Row %(row)s, column %(column)s: “%(text)s” is not a list of readings.")
            raise Refusal([column.at(cell, Notice.of("not_a_number", message))]) from None
        series.append([source.converted(index, x, field) for x in numbers if isinstance(x, float)])
    return series


def _result(field: Field, source: _Source, index: int) -> float | str | None:
    column, cell = source.column, source.column.cells[index]
    if cell.doubt:
        raise Refusal([column.at(cell, cell.doubt)])
    if isinstance(cell.value, float):
        return source.converted(index, cell.value, field)
    if isinstance(cell.value, Censored):
        return str(Censored(cell.value.relation, source.converted(index, cell.value.limit, field)))
    if cell.text.startswith("#"):  # a spreadsheet's error, such as #DIV/0!
        message = N_("Row %(row)s, column %(column)s: “%(text)s” is not a number.")
        raise Refusal([column.at(cell, Notice.of("not_a_number", message))])
    try:
        return to_keep(cell.text, column.mark) or None
    except Refusal as refusal:
        raise Refusal([column.at(cell, refusal.notices[0])]) from None
