"""From the columns that a table has to the fields that an import wants."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal

from labunc.metrology.units import convert_value
from labunc.notices import N_, Notice, Refusal
from labunc.tables.labels import fold
from labunc.tables.limits import MAX_ERRORS
from labunc.tables.readings import read_numbers
from labunc.tables.table import Cell, Censored, Column, Table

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


@dataclass(frozen=True)
class Record:
    """`row` is its number in the spreadsheet."""

    row: int
    values: dict[str, Any]
    units: dict[str, str]


def suggest(table: Table, fields: Sequence[Field]) -> dict[str, str]:
    """A field's key for each column's letter: by name, or by position without a header."""
    if all(column.name == column.letter for column in table.columns):
        return {
            column.letter: field.key for column, field in zip(table.columns, fields, strict=False)
        }
    found: dict[str, str] = {}
    # Exact names first: U and u, or T and t, are different things.
    for spelling in (str, fold):
        for column in (column for column in table.columns if column.letter not in found):
            free = (f for f in fields if f.kind == "readings" or f.key not in found.values())
            if field := next((f for f in free if _is_called(f, column.name, spelling)), None):
                found[column.letter] = field.key
    return found


def records(table: Table, fields: Sequence[Field], mapping: Mapping[str, str]) -> list[Record]:
    """Every row, or a `Refusal` that names each cell that cannot be read."""
    found = [Record(cell.row, {}, {}) for cell in table.columns[0].cells]
    errors: list[Notice] = []
    for field in fields:
        columns = [column for column in table.columns if mapping.get(column.letter) == field.key]
        try:
            values = _values(field, columns, len(found))
        except Refusal as refusal:
            errors += refusal.notices
            continue
        for record, value in zip(found, values, strict=True):
            record.values[field.key] = value
            record.units[field.key] = field.unit or (columns and columns[0].unit) or ""
    found = [record for record in found if not all(map(_is_empty, record.values.values()))]
    errors = errors or list(_missing(found, fields))
    if errors:
        raise Refusal(errors[:MAX_ERRORS])
    if not found:
        raise Refusal.of("no_data", N_("There are no rows of data."))
    return found


def _is_called(field: Field, name: str, spelling: Any) -> bool:
    known = {spelling(known) for known in (field.key, field.label, *field.names)}
    unnumbered = re.sub(r"[\s_#-]+\d+$|(?<=\D)\d+$", "", name) if field.kind == "readings" else name
    return spelling(name) in known or spelling(unnumbered) in known


def _is_empty(value: Any) -> bool:
    return value is None or value in ("", [])


def _missing(found: list[Record], fields: Sequence[Field]) -> Iterator[Notice]:
    for record in found:
        for field in fields:
            if field.required and _is_empty(record.values[field.key]):
                message = N_("Row %(row)s: “%(name)s” is empty.")
                yield Notice.of("missing", message, row=record.row, name=field.label)


def _values(field: Field, columns: list[Column], count: int) -> list[Any]:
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
    [column] = columns
    if field.kind == "text":
        return [cell.text for cell in column.cells]
    if field.kind == "date":
        return [_day(value) for value in column.dates()]
    if field.kind == "result":
        return [_result(field, column, cell) for cell in column.cells]
    return [None if x is None else _converted(field, column, x) for x in column.numbers()]


def _day(value: date | None) -> date | None:
    return value.date() if isinstance(value, datetime) else value


def _readings(field: Field, column: Column) -> list[list[float]]:
    """One reading in each cell, or a list of them."""
    if column.kind != "text":
        return [[] if x is None else [_converted(field, column, x)] for x in column.numbers()]
    found = []
    for cell in column.cells:
        try:
            found.append([_converted(field, column, x) for x in read_numbers(cell.text)])
        except Refusal:
            message = N_("Row %(row)s, column %(column)s: “%(text)s” is not a list of readings.")
            raise Refusal([column.at(cell, Notice.of("not_a_number", message))]) from None
    return found


def _result(field: Field, column: Column, cell: Cell) -> float | str | None:
    if cell.doubt:
        raise Refusal([column.at(cell, cell.doubt)])
    if isinstance(cell.value, float):
        return _converted(field, column, cell.value)
    if isinstance(cell.value, Censored):
        return str(Censored(cell.value.relation, _converted(field, column, cell.value.limit)))
    if cell.text.startswith("#"):  # a spreadsheet's error, such as #DIV/0!
        message = N_("Row %(row)s, column %(column)s: “%(text)s” is not a number.")
        raise Refusal([column.at(cell, Notice.of("not_a_number", message))])
    return cell.text or None


def _converted(field: Field, column: Column, number: float) -> float:
    if not (field.unit and column.unit):
        return number
    return float(f"{convert_value(number, column.unit, field.unit):.15g}")
