"""Which rows of a table are its header."""

import re
from collections import Counter
from itertools import pairwise

from labunc.tables.header_units import is_unit, split_quantity, split_unit
from labunc.tables.keys import Keys, shape_of
from labunc.tables.labels import (
    fold,
    is_heading,
    is_key_heading,
    is_keyed,
    is_metadata,
    is_no_result,
    is_numbered_heading,
    is_page_mark,
    is_record,
)
from labunc.tables.numbers import meanings, plain
from labunc.tables.sheet import Row, holds_values, number_columns
from labunc.tables.statistics import is_summary
from labunc.tables.titles import is_units_row, stated

MOST_HEADER_ROWS = 4
LOOK_AHEAD = 20
_MOST_ROWS_ABOVE = 100
_SPECTRAL_LINE = re.compile(r"(?:wavelength|isotope|line|m/z|λ|파장|질량수)(?: ?\(.*\))?", re.I)


def find_header(rows: list[Row]) -> range:
    """The places of the header's rows. Without a header it is empty, and starts at the data."""
    start, has_header = _main_row(rows)
    if not has_header:
        return range(start, start)
    stop = start + 1
    while stop - start < MOST_HEADER_ROWS and stop + 1 < len(rows):
        if not _continues(rows[start:stop], rows[stop], rows[stop + 1 : stop + LOOK_AHEAD]):
            break
        stop += 1
    while stop - start < MOST_HEADER_ROWS and start > 0:
        if not _tops(rows[start - 1], rows[start:stop], rows[stop : stop + LOOK_AHEAD]):
            break
        start -= 1
    return range(start, stop)


def with_numbers_as_names(rows: list[Row]) -> list[Row]:
    """Wavelengths or masses among the rows of a header are not data."""
    named = list(rows)
    for index, (above, row, below) in enumerate(zip(rows, rows[1:], rows[2:], strict=False), 1):
        is_under_names = len(above.cells) > 1 and not (above.has_values or row.is_apart)
        if is_under_names and not below.is_apart and _are_names(row, below):
            named[index] = row.as_words()
    return named


def _are_names(row: Row, below: Row) -> bool:
    numbers = [index for index, cell in row.cells.items() if cell.number]
    if not numbers or len(row.cells) > len(numbers) + 1:
        return False
    if not below.has_values:
        under = [below[index].text for index in numbers]
        has_no_key = len(row.cells) == len(numbers) and min(row.cells) > min(below.cells)
        are_words = has_no_key and all(map(is_heading, under))
        return are_words or (all(map(is_unit, under)) and not is_metadata(row))
    if fold(row.first.text) in ("mass", "질량") and shape_of(below.first) == "code":
        return len(numbers) > 1 and all(row[index].text.isdecimal() for index in numbers)
    return len(numbers) > 1 and bool(_SPECTRAL_LINE.fullmatch(plain(row.first.text)))


def is_header(row: Row, below: list[Row]) -> bool:
    """Whether the row can name the columns of those below it."""
    if len(row.cells) == 1 and below:
        columns = Counter(index for other in below for index in other.cells)
        if is_summary(row.first.text) and len(below) == 1:
            return False
        if max(columns) > max(row.cells) and 2 * columns.total() > 3 * len(below):
            return False
    if below and any(_is_reading(cell.text, below[0][i].text) for i, cell in row.cells.items()):
        return False
    if row.has_values:
        return _is_header_of_numbers(row, below)
    names = sum(
        is_heading(cell.text)
        or (len(row.cells) > 1 and is_numbered_heading(cell.text) and holds_values(index, below))
        for index, cell in row.cells.items()
    )
    return 2 * names >= len(row.cells)


def _is_reading(text: str, below: str) -> bool:
    """Whether it is the first of a column of readings that each carry their unit."""
    return bool(split_quantity(text) and split_quantity(below))


def _is_header_of_numbers(row: Row, below: list[Row]) -> bool:
    """Years, replicates, channels and wavelengths can head columns."""
    values = [cell.text for cell in row.cells.values() if cell.is_value]
    if len(values) < 2 or not is_heading(row.first.text):
        return False
    if is_key_heading(row.first.text) and below and Keys.of(below).is_odd(row):
        return True
    series = [int(text) for text in values if text.isdecimal()]
    return (
        len(series) == len(values)
        and (series[0] == 1 or 1990 <= series[0] <= 2100)
        and all(b == a + 1 for a, b in pairwise(series))
    )


def _main_row(rows: list[Row]) -> tuple[int, bool]:
    """The lowest row that can be a header with only notes above it, or else the first data."""
    start, records = None, 0
    for index, row in enumerate(rows[:_MOST_ROWS_ABOVE]):
        if records > 1:
            break
        records += is_record(row)
        below = rows[index + 1 : index + 1 + LOOK_AHEAD]
        if not is_header(row, below) or (start is not None and not below):
            continue
        if start == index - 1 and is_units_row(row, rows[index - 1], below):
            break
        if start is not None and _is_bad_data(rows[start : index + 1]):
            continue
        if _are_notes(rows[:index], row, below):
            start = index
    if start is not None:
        return start, True
    is_wide = any(len(row.cells) > 1 for row in rows[:LOOK_AHEAD])

    def is_title(row: Row) -> bool:
        is_words = is_heading(row.first.text) or (is_wide and bool(row.first.dates))
        return is_keyed(row) or is_page_mark(row) or (len(row.cells) == 1 and is_words)

    return next((index for index, row in enumerate(rows) if not is_title(row)), 0), False


def _is_bad_data(rows: list[Row]) -> bool:
    """Words right below a header are unreadable cells, unless they make the better header."""
    header, row = rows[0], rows[-1]
    if any(other.is_apart for other in rows[1:]) or is_keyed(header):
        return False
    if len(row.cells) == len(header.cells) == 1:
        return not split_unit(row.first.text)[1]
    return len(row.cells) < len(header.cells)


def _are_notes(above: list[Row], header: Row, below: list[Row]) -> bool:
    """Whether the rows above a header are a title and metadata, and cannot be the table."""
    above = [row for row in above if not is_page_mark(row)]
    if not above:
        return True
    if any(row.first.is_value and len(row.cells) >= len(header.cells) for row in above):
        return False
    if any(row.first.number and len(row.cells) > 1 for row in above):
        return False
    is_table = any(len(a.cells) > 2 and _is_data_of(b, a) for a, b in pairwise(above))
    if not is_table and holds_values(min(header.cells), below):
        return not header.has_values or len(above[-1].cells) < len(header.cells)
    heads_values = any(holds_values(index, below) for index in header.cells)
    may_be_table = any(len(a.cells) > 1 and _is_data_of(b, a) for a, b in pairwise(above))
    is_named = is_key_heading(header.first.text)

    def is_note(row: Row) -> bool:
        width = len(row.cells)
        if is_keyed(row) or (is_metadata(row) and (header.is_apart or is_named)):
            return True
        if width < len(header.cells):
            return heads_values or header.is_apart or 2 * width <= len(header.cells)
        return width <= 2 and header.is_apart and heads_values and not may_be_table

    return all(map(is_note, above))


def _is_data_of(row: Row, header: Row) -> bool:
    numbers = any(cell.number for cell in row.cells.values())
    return numbers and not (header.has_values or is_keyed(header) or is_metadata(row))


def _continues(header: list[Row], row: Row, below: list[Row]) -> bool:
    """Whether the row below a header holds its units, or the rest of its names."""
    if row.has_values:
        return False
    if any(is_units_row(row, upper, below) for upper in header):
        return True
    keys = Keys.of([other for other in below if other.has_values])
    measured = number_columns(below) - ({keys.column} if keys.shape else set())
    texts = [row[index].text for index in measured if index in row.cells]
    if row.is_apart or not texts or any(map(is_no_result, texts)):
        return False
    if not all(is_heading(text) or is_numbered_heading(text) or meanings(text) for text in texts):
        return False
    has_gaps = not measured <= header[-1].cells.keys()
    if has_gaps or any(split_unit(text)[1] or meanings(text) for text in texts):
        return len(row.cells) > 1
    if len(texts) < len(measured) or len(row.cells) < 2:
        return False
    return keys.is_no_sample(row) or is_key_heading(row.first.text)


def _tops(row: Row, header: list[Row], below: list[Row]) -> bool:
    """Whether the row above a header holds the first part of its names, or their groups."""
    columns = {index for part in (*header, *below) for index in part.cells}
    if header[0].is_apart or row.has_values or not row.cells.keys() <= columns:
        return False
    if is_keyed(row) or is_page_mark(row) or row.cells.keys() == {min(columns)}:
        return False
    if is_metadata(row) and not is_key_heading(row.first.text) and len(row.cells) % 2 == 0:
        return False
    measured = sorted(number_columns(below))
    names = [tuple(filter(None, (stated(part[i].text) for part in header))) for i in measured]
    are_wanting = len(set(names)) < len(names) or any(all(map(is_unit, name)) for name in names)
    if are_wanting or any(split_unit(cell.text)[1] for cell in row.cells.values()):
        return bool(measured)
    if min(columns) not in row.cells or row.cells.keys() == set(measured) < columns:
        return len(row.cells) > 1 and bool(measured)
    is_full = row.cells.keys() >= header[0].cells.keys()
    return bool(measured) and is_full and (len(row.cells) > 2 or is_key_heading(row.first.text))
