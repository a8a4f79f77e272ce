"""Where the table is on a sheet: its header, its units, its data, and what surrounds them."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from labunc.notices import N_, Notice
from labunc.tables.grid import Row
from labunc.tables.labels import (
    fold,
    is_heading,
    is_no_result,
    is_subtotal,
    is_summary,
    is_unit,
    split_unit,
)
from labunc.tables.limits import MAX_ERRORS
from labunc.tables.numbers import plain, shorten

_MAX_ROWS_ABOVE = 100
_NO_UNIT = re.compile(
    r"[\[(]?(?:[-—]+|units?:?|단위|[ymd]{2,4}[-/.][ymd]{2,4}[-/.][ymd]{2,4})[\])]?|\[\]|\(\)|",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Layout:
    header: Row | None
    units: Row | None
    body: list[Row]
    warnings: list[Notice]

    def title(self, index: int) -> tuple[str, str | None]:
        """A column's name and unit."""
        heading = self.header[index].text if self.header else ""
        name, unit = split_unit(heading)
        below = plain(self.units[index].text) if self.units else ""
        if _NO_UNIT.fullmatch(below):
            return (name, unit) if name else (heading, None)
        bare, bracketed = split_unit(below)
        stated = bracketed if bracketed and not bare else below
        return (name if unit == stated else " ".join(plain(heading).split())), stated


def find_layout(rows: list[Row]) -> Layout:
    """Every row that is taken for neither header nor data is named in a warning."""
    start, has_header = _start(rows)
    above, body = rows[:start], rows[start:]
    header = body.pop(0) if has_header else None
    units = body.pop(0) if header and body and _is_units(body[0], header, body[1:20]) else None
    body, summaries = _without_summaries(body)
    warnings = []
    if above:
        template = N_("The table starts at row %(row)s. What stands above it was left out.")
        warnings.append(Notice.of("rows_above", template, row=rows[start].number))
    if not header:
        warnings.append(Notice.of("no_header", N_("The table has no header row.")))
    for row in summaries[:MAX_ERRORS]:
        label = next((e for e in row.entries.values() if not e.is_value), row.first)
        template = N_("Row %(row)s (“%(text)s”) is a summary or a note, and was left out.")
        warnings.append(
            Notice.of("summary_row", template, row=row.number, text=shorten(label.text))
        )
    return Layout(header, units, body, warnings)


def _start(rows: list[Row]) -> tuple[int, bool]:
    """The lowest row that can be a header with only notes above it, or else the first data."""
    start = None
    for index, row in enumerate(rows[:_MAX_ROWS_ABOVE]):
        below = rows[index + 1 : index + 21]
        if not _is_header(row, below):
            continue
        if start == index - 1 and _is_units(row, rows[index - 1], below):
            break
        if start is not None and _is_bad_data(rows[start : index + 1]):
            continue
        if _are_notes(rows[:index], row, below):
            start = index
    if start is not None:
        return start, True
    titles = (len(row.entries) == 1 and is_heading(row.first.text) for row in rows)
    return next((index for index, title in enumerate(titles) if not title), 0), False


def _holds_values(index: int, rows: list[Row]) -> bool:
    entries = [row[index] for row in rows if index in row.entries]
    return 2 * sum(entry.is_value for entry in entries) > len(entries)


def _is_header(row: Row, below: list[Row]) -> bool:
    entries = list(row.entries.values())
    if len(entries) == 1 and below:
        columns = Counter(index for other in below for index in other.entries)
        if is_summary(row.first.text) and len(below) == 1:
            return False
        if max(columns) > max(row.entries) and 2 * columns.total() > 3 * len(below):
            return False
    if values := [entry.text for entry in entries if entry.is_value]:
        # Years or replicate numbers can head columns.
        series = [int(text) for text in values if text.isdecimal()]
        return (
            is_heading(row.first.text)
            and len(series) == len(values) > 1
            and (series[0] == 1 or 1990 <= series[0] <= 2100)
            and all(b == a + 1 for a, b in pairwise(series))
        )
    return 2 * sum(is_heading(entry.text) for entry in entries) >= len(entries)


def _is_bad_data(rows: list[Row]) -> bool:
    """Words right below a header are unreadable cells, unless they make the better header."""
    header, row = rows[0], rows[-1]
    if row.number >= header.number + len(rows) or _is_keyed(header):
        return False
    if len(row.entries) == len(header.entries) == 1:
        return not split_unit(row.first.text)[1]
    return len(row.entries) < len(header.entries)


def _is_keyed(row: Row) -> bool:
    """Whether the row is a comment, or metadata such as "Operator: Kim"."""
    return bool(re.match(r"#.|[^(]+[:=]", plain(row.first.text)))


def _are_notes(above: list[Row], header: Row, below: list[Row]) -> bool:
    """Whether the rows above a header are a title and metadata, and cannot be the table."""
    if not above:
        return True
    if any(row.first.is_value and len(row.entries) >= len(header.entries) for row in above):
        return False
    if any(row.first.number and len(row.entries) > 1 for row in above):
        return False
    is_table = any(len(a.entries) > 2 and _is_data_of(b, a) for a, b in pairwise(above))
    if not is_table and _holds_values(min(header.entries), below):
        return not header.has_values or len(above[-1].entries) < len(header.entries)
    set_apart = header.number > above[-1].number + 1
    heads_values = any(_holds_values(index, below) for index in header.entries)
    may_be_table = any(len(a.entries) > 1 and _is_data_of(b, a) for a, b in pairwise(above))

    def is_note(row: Row) -> bool:
        width = len(row.entries)
        if width < len(header.entries):
            return heads_values or set_apart or 2 * width <= len(header.entries)
        return width <= 2 and set_apart and heads_values and not may_be_table

    return all(_is_keyed(row) or is_note(row) for row in above)


def _is_data_of(row: Row, header: Row) -> bool:
    numbers = any(entry.number for entry in row.entries.values())
    return numbers and not header.has_values and not _is_keyed(header)


def _is_units(row: Row, header: Row, below: list[Row]) -> bool:
    stated = {i: e.text for i, e in row.entries.items() if not _NO_UNIT.fullmatch(plain(e.text))}
    if row.has_values or not stated.keys() <= header.entries.keys():
        return False
    if not stated:
        return len(row.entries) > 1
    if all(text[0] in "[(（" and is_unit(text) for text in stated.values()):
        return True
    if any(is_no_result(text) or not _holds_values(i, below) for i, text in stated.items()):
        return False
    return 2 * sum(is_unit(text) or "/" in text for text in stated.values()) >= len(stated)


def _label(row: Row) -> str:
    """The row's first words, unless a date shows it to be a record."""
    if any(entry.dates for entry in row.entries.values()):
        return ""
    return next((entry.text for entry in row.entries.values() if not entry.is_value), "")


def _without_summaries(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    labels = [_label(row) for row in rows]
    if not rows or is_summary(labels[0]):
        return rows, []  # The labels are the table's subject.
    foot = len(rows)
    for index in range(len(rows) - 1, 0, -1):
        row, before = rows[index], rows[index - 1]
        note = len(row.entries) == 1 and is_heading(row.first.text) and " " in row.first.text
        aside = note or (_is_keyed(row) and not row.first.is_value and len(row.entries) <= 2)
        under_label = is_summary(labels[index - 1]) and not before.has_values
        if is_summary(labels[index]) or (
            note
            and before.has_values
            and len(before.entries) > 1
            and row.number > before.number + 1
        ):
            foot = index
        elif not (aside or under_label or fold(labels[index]) in ("n", "s", "u", "se")):
            break
    data: list[Row] = []
    summaries: list[Row] = []
    for row, label in zip(rows[:foot], labels, strict=False):
        (summaries if row.has_values and is_subtotal(label) else data).append(row)
    return data, summaries + rows[foot:]
