"""What each row of a sheet is: header, data, or left out for a reason that can be told."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

from labunc.notices import N_, Notice, Refusal
from labunc.tables.header_units import is_unit
from labunc.tables.headers import MOST_HEADER_ROWS, with_numbers_as_names
from labunc.tables.keys import Keys
from labunc.tables.labels import is_heading, is_keyed, is_metadata, is_page_mark
from labunc.tables.limits import MAX_ERRORS
from labunc.tables.numbers import plain, shorten
from labunc.tables.regions import Region, find_tables, wording
from labunc.tables.sheet import Row, column_letter, number_columns, with_gaps, within
from labunc.tables.summaries import find_summaries
from labunc.tables.table import LeftOut, Reason
from labunc.tables.titles import Title, titles_of

_UNIT_OF_ALL = re.compile(r"(?:\bunits?|단위) ?[:= ] ?([^\s()\[\]]+)", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[*※]|(?:notes?|end)\b|주\)|비고|끝|이하 ?여백|- ?이하", re.IGNORECASE)
_LIMITS = re.compile(
    r"(?:lo[dq]|mdl|(?:detection |upper |lower )?limits?|spec(?:ification)?s?\.?|nominal|target"
    r"|tolerance|(?:허용|수질)? ?기준[치값]?|규격|(?:정량|검출) ?한계)(?: ?\(.*\))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class RowChoices:
    """What a person has decided, by row numbers from 1. With an empty `header` there is none."""

    table: int | None = None
    header: Collection[int] | None = None
    keep: Collection[int] = ()
    drop: Collection[int] = ()


@dataclass(frozen=True)
class Layout:
    header: list[Row]
    titles: dict[int, Title]
    body: list[Row]
    left_out: list[LeftOut]
    tables: list[str]
    warnings: list[Notice]


def find_layout(rows: list[Row], choices: RowChoices) -> Layout:
    """Every row that is neither header nor data is in `left_out`, and a warning tells of it."""
    tables = find_tables(with_numbers_as_names(with_gaps(rows)))
    region = _chosen(tables, rows, choices) if tables else None
    if not (region and region.body):
        raise no_data()
    reasons, doubtful = _reasons(region, rows, tables)
    reasons |= {row.number: Reason.CHOICE for row in rows if row.number in choices.drop}
    kept = {row.number for row in rows if row.number in choices.keep} - {*choices.drop}
    header = [row for row in region.header if row.number not in (*kept, *choices.drop)]
    is_narrower = len(tables) > 1 or bool(region.beside)
    part = within(rows, region.columns) if is_narrower else rows
    data = {row.number for row in region.body} - reasons.keys() | kept
    body = [row for row in part if row.number in data]
    left_out = [
        LeftOut(row.number, [cell.text for cell in row.cells.values()], reasons[row.number])
        for row in rows
        if row.number in reasons and row.number not in kept
    ]
    titles = titles_of(header, body)
    warnings = [
        *_told_of_header(header, body, left_out, choices),
        *_give_unit_of_all(region, titles, body),
        *_told_of_rows(left_out, [row for row in body if row.number in doubtful - kept]),
    ]
    if region.beside:
        template = N_("Columns %(letters)s hold statistics or notes, and were left out.")
        letters = ", ".join(map(column_letter, region.beside))
        warnings.append(Notice.of("cells_beside", template, letters=letters))
    return Layout(header, titles, body, left_out, [t.description for t in tables], warnings)


def no_data() -> Refusal:
    return Refusal.of("no_data", N_("There are no rows of data."))


def _chosen(tables: list[Region], rows: list[Row], choices: RowChoices) -> Region:
    is_open = len(tables) > 1 and not (choices.table or choices.header)
    if is_open or not 0 < (choices.table or 1) <= len(tables):
        listed = [table.description for table in tables]
        numbered = "; ".join(f"({n}) {text}" for n, text in enumerate(listed[:MAX_ERRORS], 1))
        template = N_("Choose one of the sheet's tables: %(tables)s.")
        raise Refusal(
            [Notice("ambiguous_table", template, {"tables": numbered, "table_choices": listed})]
        )
    table = tables[(choices.table or 1) - 1]
    if choices.header is None:
        return table
    if not choices.header:
        return replace(table, header=[], body=table.header + table.body)
    return _under(set(choices.header), table if choices.table else None, tables, rows)


def _under(
    numbers: set[int], table: Region | None, tables: list[Region], rows: list[Row]
) -> Region:
    """The table whose header a person has pointed at. It ends where the next one starts."""
    if len(numbers) > MOST_HEADER_ROWS or not numbers <= {row.number for row in rows}:
        template = N_("A header is up to %(most)s rows that are not empty.")
        raise Refusal.of("invalid_value", template, field="header", most=MOST_HEADER_ROWS)
    last = max(numbers)
    table = table or next((t for t in tables if t.rows[-1].number > last), tables[-1])
    is_side_by_side = any(
        t is not table and t.rows[0].number <= last < t.rows[-1].number for t in tables
    )
    part = within(rows, table.columns) if is_side_by_side or table.beside else rows
    end = table.rows[-1].number
    return Region(
        [row for row in part if row.number < last and row.number not in numbers],
        [row.as_words() for row in part if row.number in numbers],
        [row for row in part if last < row.number <= end],
        table.beside,
    )


def _reasons(
    region: Region, rows: list[Row], tables: list[Region]
) -> tuple[dict[int, Reason], set[int]]:
    """Why each row is not data, and the rows that are but may not be."""
    own = {row.number for row in (*region.header, *region.body)}
    start = min(own, default=0)
    reasons = {
        row.number: Reason.ABOVE if row.number < start else Reason.NOTE
        for row in rows
        if row.number not in own
    }
    for table in tables if len(tables) > 1 else []:
        others = (row.number for row in (*table.header, *table.body) if row.number not in own)
        reasons |= dict.fromkeys(others, Reason.OTHER_TABLE)
    reasons |= dict(_repeats(region))
    body = [row for row in region.body if row.number not in reasons]
    summaries = find_summaries(body)
    reasons |= dict.fromkeys(summaries.labelled, Reason.STATISTIC)
    reasons |= dict.fromkeys(summaries.unlabelled, Reason.UNLABELLED_STATISTIC)
    notes, doubtful = _notes(body, summaries.labelled | summaries.unlabelled)
    return reasons | dict.fromkeys(notes, Reason.NOTE), doubtful | summaries.doubtful


def _repeats(region: Region) -> Iterator[tuple[int, Reason]]:
    """What each page repeats."""
    above = [*region.titles, *region.header]
    openings, repeated = {row.first.text for row in above}, {*map(wording, above)}
    for row in region.body:
        may_repeat = row.first.text in openings or not row.has_values
        if row.first.number:
            continue
        if may_repeat and wording(row) in repeated:
            yield row.number, Reason.REPEATED
        elif (len(row.cells) < 5 or not row.has_values) and is_page_mark(row):
            yield row.number, Reason.NOTE


def _notes(body: list[Row], summaries: set[int]) -> tuple[set[int], set[int]]:
    """Comments anywhere, limits above the samples, and whatever follows the table's end."""
    data = [row for row in body if row.number not in summaries]
    keys, measured = Keys.of(data), number_columns(data)
    is_wide = any(len(row.cells) > 1 and row.has_values for row in data[:100])
    notes = {row.number for row in data if len(row.cells) == 1 and re.match("# |※", row.first.text)}
    if keys.are_regular:
        notes |= {
            r.number for r in data if keys.is_odd(r) and _LIMITS.fullmatch(plain(r.first.text))
        }

    def may_be_note(row: Row) -> bool:
        if row.first.is_value or (keys.are_regular and keys.fits(row) and not is_keyed(row)):
            return False
        is_sentence = len(row.cells) == 1 and is_heading(row.first.text.lstrip("*※- "))
        return is_metadata(row) or (is_sentence and (is_wide or " " in row.first.text))

    end = len(body)
    while end > 1 and (body[end - 1].number in summaries or may_be_note(body[end - 1])):
        end -= 1
    has_ended = False
    for row in body[end:] if measured else []:
        is_marked = is_keyed(row) or bool(_FOOTNOTE.match(plain(row.first.text)))
        is_title = len(row.cells) == 1 and any(n > row.number for n in summaries)
        has_ended = has_ended or row.is_apart or row.number in summaries or is_marked or is_title
        if has_ended and row.number not in summaries:
            notes.add(row.number)
    strays = (row for row in data if keys.are_regular and row[keys.column].text)
    return notes, {row.number for row in strays if keys.is_no_sample(row)} - notes


def _give_unit_of_all(region: Region, titles: dict[int, Title], body: list[Row]) -> list[Notice]:
    """A line such as "(단위: mg/L)" above a header that has no units of its own."""
    stated = [(row, m[1]) for row in region.titles if (m := _UNIT_OF_ALL.search(plain(row.text)))]
    if len(stated) != 1 or not is_unit(f"({stated[0][1]})") or any(t.unit for t in titles.values()):
        return []
    [(row, unit)], keys = stated, Keys.of(body)
    for index in number_columns(body) - ({keys.column} if keys.shape else set()):
        titles[index] = replace(titles[index], unit=unit)
    template = N_("The numbers were taken to be in %(unit)s, as row %(row)s says.")
    return [Notice.of("unit_above", template, unit=unit, row=row.number)]


def _told_of_header(
    header: list[Row], body: list[Row], left_out: list[LeftOut], choices: RowChoices
) -> Iterator[Notice]:
    if body and any(row.reason is Reason.ABOVE for row in left_out):
        template = N_("The table starts at row %(row)s. What stands above it was left out.")
        yield Notice.of("rows_above", template, row=(header or body)[0].number)
    if not header and choices.header is None:
        yield Notice.of("no_header", N_("The table has no header row."))


def _told_of_rows(left_out: list[LeftOut], doubtful: list[Row]) -> Iterator[Notice]:
    unasked = [row for row in left_out if row.reason in _WARNINGS]
    for row in unasked[:MAX_ERRORS]:
        code, template = _WARNINGS[row.reason]
        yield Notice.of(code, template, row=row.row, text=shorten(" ".join(row.texts)))
    if unasked[MAX_ERRORS:]:
        template = N_("More rows were left out in the same way: %(count)s.")
        yield Notice.of("more_left_out", template, count=len(unasked) - MAX_ERRORS)
    for kept in doubtful[:MAX_ERRORS]:
        template = N_("Row %(row)s (“%(text)s”) was read as data. Leave it out if it is not.")
        yield Notice.of("doubtful_row", template, row=kept.number, text=shorten(kept.text))


_SUMMARY = ("summary_row", N_("Row %(row)s (“%(text)s”) is a summary or a note, and was left out."))
_WARNINGS = {
    Reason.STATISTIC: _SUMMARY,
    Reason.UNLABELLED_STATISTIC: _SUMMARY,
    Reason.NOTE: _SUMMARY,
    Reason.REPEATED: (
        "repeated_header",
        N_("Row %(row)s (“%(text)s”) repeats the header, and was left out."),
    ),
}
