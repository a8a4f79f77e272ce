"""Writes xlsx workbooks."""

import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_TITLES = re.compile(r"[\\/*?:\[\]\s]+")
_TITLE_LENGTH = 31
_NARROWEST, _WIDEST = 8, 60


@dataclass(frozen=True)
class Sheet:
    """`header_rows` are the indices, from 0, of the rows to set in bold."""

    name: str
    rows: Iterable[Sequence[object]]
    header_rows: Sequence[int] = (0,)


def write_workbook(sheets: Iterable[Sheet]) -> bytes:
    """Numbers, dates and booleans keep their type. All else is text, and never a formula."""
    from openpyxl import Workbook

    book = Workbook()
    del book[book.sheetnames[0]]
    for sheet in sheets:
        _fill(book.create_sheet(_title(sheet.name, book.sheetnames)), sheet)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(page: Any, sheet: Sheet) -> None:
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    widths: dict[int, int] = {}
    for index, row in enumerate(sheet.rows):
        for column, item in enumerate(row, 1):
            if item is None:
                continue
            value = _storable(item)
            cell = page.cell(index + 1, column, value)
            if isinstance(value, str):
                cell.data_type = "s"
                if value.lstrip().startswith(("=", "+", "-", "@")):
                    cell.quotePrefix = True  # Still text after someone edits the cell.
            if index in sheet.header_rows:
                cell.font = Font(name=cell.font.name, size=cell.font.size, bold=True)
            # A title alone in its row runs over the empty cells beside it.
            if len(row) > 1 or column not in widths:
                widths[column] = max(widths.get(column, _NARROWEST), _width(value))
    for column, width in widths.items():
        page.column_dimensions[get_column_letter(column)].width = min(width + 2, _WIDEST)
    if list(sheet.header_rows) == [0]:
        page.freeze_panes = "A2"


def _storable(value: object) -> object:
    if isinstance(value, datetime):
        # Excel has no time zones, and dropping one would change the moment.
        return value.isoformat(" ", "seconds") if value.tzinfo else value
    if isinstance(value, date | int):
        return value
    if isinstance(value, float | Decimal) and math.isfinite(value):
        return value
    return _NOT_IN_XML.sub("\ufffd", str(value))


def _width(value: object) -> int:
    text = f"{value:.10g}" if isinstance(value, float) else str(value)[:_WIDEST]
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def _title(name: str, taken: list[str]) -> str:
    base = (
        _NOT_IN_TITLES.sub(" ", _NOT_IN_XML.sub(" ", name))[:_TITLE_LENGTH].strip(" '") or "Sheet"
    )
    title, copy = base, 1
    while title.casefold() in map(str.casefold, taken):
        copy += 1
        title = f"{base[: _TITLE_LENGTH - 6]} ({copy})"
    return title
