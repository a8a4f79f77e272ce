"""The sheets of an xlsx or xls workbook.

Both libraries used here show a cell's error and its number format. Without those, #DIV/0! would
pass for an empty cell, and 12.5 % for 0.125.
"""

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from typing import Any

from labunc.notices import N_, Refusal
from labunc.tables.dates import ORDERS, without_midnight
from labunc.tables.encodings import unreadable
from labunc.tables.limits import MAX_CELLS, MAX_UNPACKED_BYTES, MEGABYTE, check_cells
from labunc.tables.sheet import EMPTY, RawCell, Row

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EXCEL_ROWS = 1_048_576
# Only those that state their place: the others' neighbours would move up.
_EMPTY_CELL = re.compile(rb'<((?:\w+:)?c) (?=[^<>]*\br=")[^<>]*(?:/>|>\s*</\1>)')
_EMPTY_ROW = re.compile(rb'<((?:\w+:)?row) (?=[^<>]*\br=")[^<>]*(?:/>|>\s*</\1>)')
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].')

Sheets = Iterator[tuple[str, Iterable[list[RawCell]]]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """The rows that are not empty, for each visible sheet."""
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return _collect(_xlsx(data) if data.startswith(_ZIP) else _xls(data))
    except (Refusal, ImportError):
        raise
    except Exception as error:  # A damaged workbook fails in the parsers in every possible way.
        raise unreadable() from error


def _collect(sheets: Sheets) -> dict[str, list[Row]]:
    sheet_rows: dict[str, list[Row]] = {}
    filled = visited = 0
    for name, records in sheets:
        sheet_rows[name] = []
        for number, cells in enumerate(islice(records, _EXCEL_ROWS), 1):
            visited += len(cells) or 1
            if cells and (row := Row.of(number, cells)).cells:
                filled += len(row.cells)
                check_cells(filled, max(row.cells) + 1)
                sheet_rows[name].append(row)
            if visited > _EXCEL_ROWS + MAX_CELLS:
                check_cells(visited)
    return sheet_rows


def _raw_cell(value: object, number_format: str) -> RawCell:
    if value is None:
        return EMPTY
    if isinstance(value, date):
        day = without_midnight(value) if isinstance(value, datetime) else value
        return RawCell(str(day), dates=dict.fromkeys(ORDERS, day))
    if isinstance(value, bool):
        return RawCell(str(value).upper())
    if isinstance(value, int | float) and math.isfinite(value):
        number_format = _FORMAT_LITERALS.sub("", number_format)
        percent = "%" in number_format
        number = float(Decimal(repr(value)) * 100 if percent else value)
        text = _as_shown(number, number_format) + "%" * percent
        return RawCell(text, {".": number, ",": number}, percent=percent)
    return RawCell.of(str(value))


def _as_shown(number: float, number_format: str) -> str:
    """With the zeros that its format adds, as in 0.30 or 0007, but never with fewer digits."""
    if zeros := re.fullmatch(r"[#,]*(0{1,15})(?:\.(0{1,15}))? ?%?", number_format.split(";")[0]):
        whole, places = len(zeros[1]), len(zeros[2] or "")
        text = f"{number:0{whole + places + bool(places)}.{places}f}"
        if float(text) == number:
            return text
    return f"{number:.15g}"


def _without_empty_cells(data: bytes) -> tuple[bytes, bool]:
    """An xlsx file without what is only formatted, and whether it has formulas.

    One that holds too much is refused before it is parsed.
    """
    slim = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(slim, "w") as copy:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Refusal.of(
                "too_large",
                N_("The workbook unpacks to more than the limit of %(limit)s MB."),
                limit=MAX_UNPACKED_BYTES // MEGABYTE,
            )
        cells, formulas = 0, False
        for part in archive.infolist():
            with archive.open(part) as file:
                # The size is the file's own claim, so no more than that is unpacked.
                content = file.read(part.file_size)
            if part.filename.endswith((".xml", ".rels")) and b"<!DOCTYPE" in content:
                raise unreadable()
            if b"sheetData" in content:
                content = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", content))
                cells += content.count(b"</c>")
                formulas = formulas or bool(re.search(rb"[</:]f>", content))
            copy.writestr(part.filename, content)
    check_cells(cells)
    return slim.getvalue(), formulas


def _xlsx(data: bytes) -> Sheets:
    data, has_formulas = _without_empty_cells(data)
    from openpyxl import load_workbook

    def load(results: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)

    def rows(sheet: Any) -> Iterator[Any]:
        sheet.reset_dimensions()  # Instruments often declare wrong ones.
        return sheet.iter_rows()

    def raw(result: Any, source: Any) -> RawCell:
        if result.value is None and result.data_type != "str" and source.data_type == "f":
            return RawCell("#FORMULA")  # Never calculated: not to be taken for an empty cell.
        return EMPTY if result.value is None else _raw_cell(result.value, result.number_format)

    sources = load(results=False) if has_formulas else None
    for sheet in load(results=True).worksheets:
        if sheet.sheet_state == "visible":
            pairs: Iterable[tuple[Any, Any]] = ((row, row) for row in rows(sheet))
            if sources:
                pairs = zip(rows(sheet), rows(sources[sheet.title]), strict=True)
            yield sheet.title, (list(map(raw, *pair)) for pair in pairs)


def _xls(data: bytes) -> Sheets:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )

    def raw(cell: Any) -> RawCell:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            value = xlrd.error_text_from_code[value]
        elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
            value = bool(value)
        elif cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(value, book.datemode)
            value = moment if value >= 1 else moment.time()
        elif cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = book.format_map[book.xf_list[cell.xf_index].format_key]
            return _raw_cell(value, number_format.format_str or "")
        return _raw_cell(value, "")

    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        if not sheet.visibility:
            yield sheet.name, (list(map(raw, row)) for row in sheet.get_rows())
