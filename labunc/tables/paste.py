"""Deals a block that was copied from a spreadsheet out to the cells of a grid."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from labunc.notices import N_, Notice, Refusal
from labunc.tables.delimited import split_paste
from labunc.tables.header_units import is_unit, split_unit
from labunc.tables.labels import fold, is_heading
from labunc.tables.numbers import meanings, shorten
from labunc.tables.point_columns import sources
from labunc.tables.spaced import may_be_columns, split_spaced
from labunc.tables.statistics import is_summary

Lines = list[list[str]]


@dataclass(frozen=True)
class Slot:
    """A column that can take pasted cells. A `result` is a number or a word.

    Where each row has a cell for the unit, `unit_key` is the `key` of that cell's column.
    """

    kind: Literal["text", "number", "result", "readings"]
    heading: str = ""
    unit: str = ""
    key: str = ""
    unit_key: str = ""


@dataclass(frozen=True)
class Paste:
    """Texts for the slots, row by row, and `notes` on all that was left out or looks wrong.

    `units` are those that the header gives, by the key of the column that is to hold them.
    """

    rows: Lines
    notes: list[Notice]
    units: dict[str, str] = field(default_factory=dict)


def fit_paste(text: str, slots: Sequence[Slot]) -> Paste:
    """Fit the text to the columns from the one pasted into, or refuse all of it.

    Readings that a spreadsheet holds in several cells go into one. No number is respelled.
    """
    lines = [[" ".join(cell.splitlines()) for cell in line] for line in split_paste(text)]
    if _width(lines) == 1 and slots[0].kind != "text":
        lines = _at_spaces([text for [text] in lines], slots[0])
    count = _count_headings(lines, slots)
    headings, lines = lines[:count], lines[count:]
    notes = [_left_out(line) for line in headings]
    own = [slot.heading for slot in slots]
    if headings and (order := sources(headings[0], own) or _by_name(headings[0], own)):
        headings, lines = _reordered(headings, order), _reordered(lines, order)
    if (named := _as_named_readings(headings, lines, slots)) is not None:
        return Paste(named.rows, notes + named.notes)
    if slots[0].kind == "readings" and (gathered := _as_readings(headings, lines, slots[0])):
        return Paste(gathered.rows, notes + gathered.notes)
    while len(slots) < _width(lines) and not any(line[-1] for line in lines):
        lines = [line[:-1] for line in lines]
    if _width(lines) > len(slots) or (_spills(lines, slots) and not _names(headings, slots)):
        template = N_(
            "What you pasted does not fit the columns from this cell on, so nothing was changed. "
            "Paste fewer columns, and readings that span several columns by themselves."
        )
        raise Refusal.of("paste_does_not_fit", template)
    for line in headings:
        for heading, slot in zip(line, slots, strict=False):
            if heading != slot.heading:
                _check_unit(heading, slot)
    template = N_("“%(text)s” looks like a statistic. Remove its row if it is one.")
    labels = [label for line in lines[1:] if (label := _statistic(line))]
    notes += [Notice.of("summary_row", template, text=label) for label in labels[:5]]
    return Paste(lines, notes, _header_units(headings, lines, slots))


def _by_name(pasted: Sequence[str], own: Sequence[str]) -> list[int | None] | None:
    """Where a heading names another column than the one it would land in, the order to take."""
    given, wanted = ([fold(split_unit(h)[0]) for h in line] for line in (pasted, own))
    pairs = zip(pasted, given, wanted, strict=False)
    astray = [text for text, name, below in pairs if name and name != below and name in wanted]
    if not astray:
        return None
    if len(set(given)) < len(given) or not set(given) <= set(wanted):
        template = N_(
            "“%(text)s” would land in another column, so nothing was changed. Paste the columns "
            "in this table's order, or import them."
        )
        raise Refusal.of("paste_does_not_fit", template, text=shorten(astray[0]))
    places = {wanted.index(name): at for at, name in enumerate(given)}
    return [places.get(place) for place in range(max(places) + 1)]


def _header_units(headings: Lines, lines: Lines, slots: Sequence[Slot]) -> dict[str, str]:
    """Without these, errors in Pa would pass for kPa beside points in kPa."""
    units: dict[str, str] = {}
    for index, line in enumerate(headings):
        for heading, slot in zip(line, slots, strict=False):
            # In the line of names, a bare "s" or "m" is a quantity.
            unit = _unit_in(heading) if index else split_unit(heading)[1]
            if slot.unit_key and unit:
                _check_unit(heading, replace(slot, unit=units.setdefault(slot.unit_key, unit)))
    for line in lines:
        for cell, slot in zip(line, slots, strict=False):
            if slot.key in units:
                _check_unit(f"[{units[slot.key]}]", replace(slot, unit=cell))
    # The later columns of units default to the first, so one unit for all is said once.
    return dict([next(iter(units.items()))]) if len(set(units.values())) == 1 else units


def _at_spaces(texts: list[str], slot: Slot) -> Lines:
    """Columns from a printout: "1 250.1" under "Run Mass" must not land in a cell as 1250.1."""
    if slot.kind == "readings":  # there, spaces are between one row's readings
        leads = [text.split(" ")[0] for text in texts if text[:1].isdigit()]
        is_split = may_be_columns([text for text in texts if text[:1].isdigit()])
        lines = split_spaced(texts, is_chosen=True) if is_split and _counts_rows(leads) else None
    elif not any(" " in text and meanings(text) for text in texts):
        lines = None  # no line can pass for one number
    else:
        try:
            lines = split_spaced(texts)
        except Refusal:
            template = N_("The spaces in this paste may divide columns. Import it instead.")
            raise Refusal.of("ambiguous_separator", template) from None
    lines = lines or [[text] for text in texts]
    width = max(map(len, lines))
    return [line + [""] * (width - len(line)) for line in lines]


def _reordered(lines: Lines, order: list[int | None]) -> Lines:
    return [["" if at is None else line[at] for at in order] for line in lines]


def _width(lines: Lines) -> int:
    return len(lines[0]) if lines else 0


def _left_out(cells: list[str]) -> Notice:
    text = shorten(" ".join(filter(None, cells)))
    return Notice.of("left_out", N_("Left out: “%(text)s”."), text=text)


def _statistic(line: list[str]) -> str:
    return shorten(next(filter(is_summary, line), ""))


def _names(headings: Lines, slots: Sequence[Slot]) -> bool:
    """Whether the first line repeats the grid's own headings."""
    pairs = zip(headings[0] if headings else [], slots, strict=False)
    alike = [fold(split_unit(c)[0]) == fold(split_unit(s.heading)[0]) for c, s in pairs if c]
    return 2 * sum(alike) > len(alike)


def _count_headings(lines: Lines, slots: Sequence[Slot]) -> int:
    """A line of names, and one of units below it."""
    if len(lines) < 2 or any(map(meanings, lines[0])):
        return 0
    words = [
        (cell, slot.kind, below)
        for cell, below, slot in zip(lines[0], lines[1], slots, strict=False)
        if slot.kind != "text" and is_heading(cell)
    ]
    # One result may be a word, but hardly two, or one with a unit.
    are_names = sum(bool(meanings(below)) for _cell, _kind, below in words) > 1 or any(
        kind != "result" or split_unit(cell)[1] for cell, kind, _below in words
    )
    if not (are_names or _names(lines, slots)):
        return 0
    units = list(filter(None, lines[1]))
    return 2 if len(lines) > 2 and units and all(map(is_unit, units)) else 1


def _unit_in(heading: str) -> str:
    return split_unit(heading)[1] or (heading if heading and is_unit(heading) else "")


def _check_unit(heading: str, slot: Slot) -> None:
    given = _unit_in(heading)
    spellings = {unicodedata.normalize("NFKC", unit) for unit in (given, slot.unit)}
    if given and slot.unit and len(spellings) > 1:
        template = N_(
            "What you pasted is in %(given)s, but this column is in %(wanted)s, so nothing was "
            "changed. An import converts it."
        )
        raise Refusal.of("unit_mismatch", template, given=shorten(given), wanted=slot.unit)


def _is_single(cell: str) -> bool:
    return not re.search(r"[\s;]|,.*,|\..*,", cell) or bool(" " not in cell and meanings(cell))


def _as_readings(headings: Lines, lines: Lines, slot: Slot) -> Paste | None:
    """A column of single readings fills one cell, and a block one cell for each of its rows."""
    notes = [_left_out(line) for line in lines if _statistic(line)]
    lines = [line for line in lines if not _statistic(line)]
    columns = []
    for index, cells in enumerate(zip(*lines, strict=True)):
        names = [line[index] for line in headings]
        if name := _statistic(names):
            notes.append(_left_out([name]))
        elif any(cells):
            columns.append((names, cells))
    if not columns or not all(_is_single(cell) for _names, cells in columns for cell in cells):
        return None
    for heading in (name for names, _cells in columns for name in names):
        _check_unit(heading, slot)
    block = [cells for _names, cells in columns]
    if len(block) > 1 and len(lines) > 1 and _counts_rows(block[0]):
        template = N_("The first column seems to number the rows. Paste the readings without it.")
        raise Refusal.of("several_columns", template)
    series = block if len(block) == 1 else zip(*block, strict=True)
    return Paste([["; ".join(filter(None, cells))] for cells in series], notes)


def _as_named_readings(headings: Lines, lines: Lines, slots: Sequence[Slot]) -> Paste | None:
    """Where a row is only a name and its readings, all the columns after the first are those."""
    if [slot.kind for slot in slots] != ["text", "readings"] or _width(lines) < 3:
        return None
    # A name that is a number may be a first reading, and a statistic is no row of its own.
    if any(meanings(line[0]) or _statistic(line) for line in lines):
        return None
    rest = [[line[1:] for line in part] for part in (headings, lines)]
    gathered = _as_readings(rest[0], rest[1], slots[1])
    if gathered is None or len(gathered.rows) != len(lines):
        return None
    rows = [[line[0], *cells] for line, cells in zip(lines, gathered.rows, strict=True)]
    return Paste(rows, gathered.notes)


def _counts_rows(cells: Sequence[str]) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, 1))


def _spills(lines: Lines, slots: Sequence[Slot]) -> bool:
    """One number where readings belong, and more after it: they would land in other inputs."""
    return any(
        slot.kind == "readings" and cell and following and _is_single(cell)
        for line in lines
        for slot, cell, following in zip(slots, line, line[1:], strict=False)
    )
