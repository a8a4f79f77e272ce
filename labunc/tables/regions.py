"""The tables on a sheet: one below another, side by side, or one that runs over several pages."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from labunc.tables.header_units import split_unit
from labunc.tables.headers import LOOK_AHEAD, find_header, is_header
from labunc.tables.keys import Keys, shape_of
from labunc.tables.labels import (
    fold,
    is_heading,
    is_key_heading,
    is_keyed,
    is_metadata,
    is_no_result,
    is_page_mark,
    is_record,
)
from labunc.tables.limits import check_tables
from labunc.tables.numbers import shorten
from labunc.tables.sheet import Row, column_letter, holds_values, number_columns, within
from labunc.tables.statistics import is_summary, label_of

_CLOCK = re.compile(r"\d\d?:\d\d(?::\d\d)?")


@dataclass
class Region:
    """A table as it stands on the sheet. `beside` are columns of statistics at its side."""

    titles: list[Row]
    header: list[Row]
    body: list[Row]
    beside: list[int] = field(default_factory=list)

    @classmethod
    def of(cls, rows: list[Row]) -> "Region":
        header = find_header(rows)
        return cls(rows[: header.start], rows[header.start : header.stop], rows[header.stop :])

    @property
    def rows(self) -> list[Row]:
        return [*self.titles, *self.header, *self.body]

    @property
    def columns(self) -> range:
        indices = {index for row in (*self.header, *self.body) for index in row.cells}
        return range(min(indices), max(indices) + 1)

    @property
    def description(self) -> str:
        """Such as "A6:D9 Sample Counts Background"."""
        is_section = self.titles and self.header and self.titles[-1].number > self.header[0].number
        rows, columns = self.body if is_section else [*self.header, *self.body], self.columns
        start = f"{column_letter(columns[0])}{rows[0].number}"
        words = [row.text for row in self.titles[-1:] + self.header[:1]] or [rows[0].text]
        place = f"{start}:{column_letter(columns[-1])}{rows[-1].number}"
        return f"{place} {' · '.join(map(shorten, words))}"


def wording(row: Row) -> tuple[str, ...]:
    """What a row has in common with itself on another page."""
    return tuple(fold(_CLOCK.sub("", cell.text)) for cell in row.cells.values())


def find_tables(rows: list[Row]) -> list[Region]:
    """From the top left. A sheet with no table of numbers is one table of text."""
    if not rows:
        return []
    tables = [table for block in _blocks(rows) for table in _side_by_side(block)]
    joined: list[Region] = []
    notes: list[Row] = []
    for index, table in enumerate(tables):
        if not _is_table(table, tables[index + 1 : index + 2], is_first=not joined):
            notes += table.rows
            continue
        table.titles[:0], notes = notes, []
        if not (joined and _join(joined[-1], table)):
            joined.append(table)
    sections = [section for table in joined for section in _sections(table)]
    check_tables(len(sections))
    return sections or [Region.of(rows)]


def _blocks(rows: list[Row]) -> list[list[Row]]:
    """The rows, cut wherever a header stands below data."""
    blocks: list[list[Row]] = [[]]
    records: list[Row] = []
    place = 0
    for are_records, group in groupby(rows, is_record):
        run = list(group)
        place += len(run)
        if are_records:
            cut = next((i for i in _apart(run) if _heads_numbers(run[i], run[i + 1 :])), None)
        else:
            below = rows[place : place + LOOK_AHEAD]
            cut = _start_of_next(blocks[-1], records, run, below) if records and below else None
        if cut is None or not (records or cut):
            cut = len(run)
        blocks[-1] += run[:cut]
        records += run[:cut] if are_records else []
        if run[cut:]:
            blocks.append(run[cut:])
            records = run[cut + 1 :] if are_records else []
            check_tables(len(blocks))
    return blocks


def _apart(run: list[Row]) -> list[int]:
    return [index for index, row in enumerate(run) if row.is_apart and not row.first.is_value]


def _heads_numbers(row: Row, below: list[Row]) -> bool:
    """Whether a row such as "Sample, 254, 280" starts a table."""
    return is_key_heading(row.first.text) and is_header(row, below[:LOOK_AHEAD])


def _start_of_next(
    block: list[Row], records: list[Row], run: list[Row], below: list[Row]
) -> int | None:
    """Where the titles of another table start, in a run of words between rows of numbers."""
    records = records[:LOOK_AHEAD]
    for index, row in enumerate(run[:100]):
        is_set_off = any(other.is_apart or len(other.cells) == 1 for other in run[:index])
        if _is_next_header(row, is_set_off or row.is_apart, block, records, below):
            while index and not run[index].is_apart and _may_be_title(run[index - 1]):
                index -= 1
            apart = (i for i in range(index) if all(map(_may_be_title, run[i:index])))
            return next(apart, index)
    return None


def _may_be_title(row: Row) -> bool:
    return len(row.cells) == 1 or is_metadata(row) or is_page_mark(row) or row.is_apart


def _is_next_header(
    row: Row, is_set_off: bool, block: list[Row], records: list[Row], below: list[Row]
) -> bool:
    """Words among numbers may also be a sample that was spilt, which must not end the table."""
    if row.has_values or is_keyed(row) or is_page_mark(row) or not is_header(row, below):
        return False
    texts = [cell.text for cell in row.cells.values()]
    are_labels = all(map(label_of, texts)) and any(map(is_summary, texts))
    if are_labels and sum(map(is_record, below[:2])) < 2:
        return False
    if len(texts) == 1 and (are_labels or len(below[0].cells) > 1):
        return False
    earlier = [other for other in block[:100] if other.number < records[0].number]
    if any(wording(row) == wording(other) for other in earlier):
        return True
    heads = [i for i in row.cells if holds_values(i, below) and not is_no_result(row[i].text)]
    keys = Keys.of(records)
    if not heads or (keys.are_regular and keys.fits(row)):
        return False
    has_unit = any(split_unit(row[i].text)[1] for i in heads)
    is_wider = max(row.cells) > max(max(other.cells) for other in (*earlier, *records))
    if has_unit or is_wider or (len(texts) > 1 and is_key_heading(row.first.text)):
        return True
    measured = number_columns(records) | number_columns(below[:2])
    names = {row[i].text for i in heads if is_heading(row[i].text)}
    covers_numbers = number_columns(below[:2]) <= row.cells.keys()
    return covers_numbers and (is_set_off or len(names) == len(measured) > 1)


def _side_by_side(block: list[Row]) -> list[Region]:
    """An empty column divides tables, if what stands on each side could stand alone."""
    filled = {index for row in block if len(row.cells) > 1 for index in row.cells}
    starts = sorted(index for index in filled if index - 1 not in filled)
    if len(starts) < 2:
        return [Region.of(block)]
    ends = [*starts[1:], max(max(row.cells) for row in block) + 1]
    bands = [set(range(ends[0]))]
    beside: list[int] = []
    for start, end in zip(starts[1:], ends[1:], strict=True):
        columns = set(range(start, end))
        left, right = within(block, bands[-1]), within(block, columns)
        if _is_sidebar(right):
            beside += sorted(columns & filled)
        elif _stand_alone(Region.of(left), Region.of(right)):
            bands.append(columns)
        else:
            bands[-1] |= columns
    tables = [Region.of(rows) for band in bands for rows in _blocks(within(block, band))]
    for table in tables:
        table.beside = beside
    return tables


def _is_sidebar(rows: list[Row]) -> bool:
    valued = [row for row in rows if row.has_values]
    labelled = sum(bool(label_of(row.first.text)) or is_metadata(row) for row in valued)
    return 2 * labelled > len(valued) and all(len(row.cells) <= 3 for row in rows)


def _stand_alone(left: Region, right: Region) -> bool:
    for table in (left, right):
        if not (table.header and number_columns(table.body) and len(table.columns) > 1):
            return False
    if left.header[-1].number != right.header[-1].number:
        return True
    names = [wording(table.header[0])[0] for table in (left, right)]
    has_own_keys = names[0] == names[1] or is_key_heading(right.header[0].first.text)
    is_as_long = left.body[-1].number == right.body[-1].number
    return has_own_keys or (not is_as_long and Keys.of(right.body).are_regular)


def _is_table(region: Region, following: list[Region], is_first: bool) -> bool:
    """Whether it holds readings, and not metadata above a table or statistics below one."""
    records = [row for row in region.body if any(cell.number for cell in row.cells.values())]
    if not records:
        return bool(region.header and region.body and not following) and (
            is_first or any(row.has_values for row in region.body)
        )
    if not is_first and all(label_of(row.first.text) for row in records):
        return not any(is_summary(row.first.text) for row in records)
    if not following or (region.header and _has_header_of(following[0], region)):
        return True
    if all(is_metadata(row) or is_page_mark(row) for row in records):
        return False
    is_keyed_by_names = all(shape_of(row.first) == "name" for row in records)
    if not is_keyed_by_names:
        return bool(region.header) or len(records) > 1
    if any(len(row.cells) > 2 for row in records):
        return True
    if region.header and any(split_unit(c.text)[1] for c in region.header[-1].cells.values()):
        return True
    if any(map(is_metadata, region.body)) or (len(records) < 3 and not region.header):
        return False
    if len(records) < 3 and any(map(is_metadata, region.header)):
        return False
    return len(records) > 1 or len(following[0].columns) <= 2


def _has_header_of(table: Region, first: Region) -> bool:
    return bool(table.header) and {*map(wording, table.header)} <= {*map(wording, first.header)}


def _join(first: Region, page: Region) -> bool:
    """Add a page to its table. Under another title, or starting over, it is another table."""
    openings = {row.first.text for row in first.titles}
    while len(first.body) > 1 and first.body[-1].first.text in openings:
        page.titles.insert(0, first.body.pop())
    if not _has_header_of(page, first) or page.header[0].number < first.body[-1].number:
        return False
    known = {*map(wording, first.titles)}
    if not all(is_page_mark(row) or wording(row) in known for row in page.titles):
        return False
    keys = Keys.of(first.body)
    start, last, again = (
        r[keys.column].text for r in (first.body[0], first.body[-1], page.body[0])
    )
    if keys.shape and again == start != last:
        return False
    first.body += page.rows
    return True


def _sections(table: Region) -> list[Region]:
    """Under one header, the same samples may start over after a title, or in wider rows."""
    body, keys = table.body, Keys.of(table.body)
    first = next((row for row in body if row.has_values), None)
    if first is None or not keys.shape:
        return [table]
    width = max(max(row.cells) for row in (*table.header, first))
    sections = [replace(table, body=[])]
    for above, row in zip([None, *body], body, strict=False):
        is_later = row.number > first.number and row.has_values
        starts_over = is_later and row[keys.column] == first[keys.column]
        if starts_over and row.is_apart and max(row.cells) > width:
            sections.append(Region([], [], []))
        elif (starts_over or row is first) and above and _is_subtitle(above, keys):
            title = sections[-1].body.pop()
            sections += [replace(table, titles=[], body=[])] * starts_over
            sections[-1].titles = [*sections[-1].titles, title]
        sections[-1].body.append(row)
    return sections if len(sections) > 1 else [table]


def _is_subtitle(row: Row, keys: Keys) -> bool:
    is_words = len(row.cells) == 1 and not row.has_values and not is_page_mark(row)
    return is_words and (row.is_apart or keys.are_regular) and not is_summary(row.text)
