"""Each column's name and unit, from the rows of a header."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from labunc.tables.header_units import is_unit, split_unit
from labunc.tables.labels import is_no_result
from labunc.tables.numbers import plain
from labunc.tables.sheet import Row, holds_values

_NOTHING = re.compile(
    r"[\[(]?(?:[-—=:]+|[ymd]{2,4}[-/.][ymd]{2,4}[-/.][ymd]{2,4})[\])]?|\[\]|\(\)|", re.IGNORECASE
)
_SAYS_UNITS = re.compile(r"[\[(]?(?:units?|단위):?[\])]?", re.IGNORECASE)


@dataclass(frozen=True)
class Title:
    """`parts` are the pieces of the name, one from each row of the header."""

    parts: tuple[str, ...] = ()
    unit: str | None = None

    @property
    def name(self) -> str:
        return " ".join(self.parts)


def stated(text: str) -> str:
    """A header's cell, or "" if it only fills the space."""
    text = " ".join(plain(text).split())
    return "" if _NOTHING.fullmatch(text) else text


def says_units(text: str) -> bool:
    return bool(_SAYS_UNITS.fullmatch(plain(text)))


def is_units_row(row: Row, above: Row, below: list[Row]) -> bool:
    """Whether the row gives the units of the columns that the row above it names."""
    if row.has_values:
        return False
    texts = {i: text for i, cell in row.cells.items() if (text := stated(cell.text))}
    if not texts:
        return len(row.cells) > 1
    if all(text[0] in "[(" and text[-1] in ")]" for text in texts.values()):
        return True
    if says_units(row.first.text):
        texts.pop(min(row.cells))
    units = [text for index, text in texts.items() if holds_values(index, below)]
    # Only the first column's name may have come down into this row.
    others = [index for index in texts if not holds_values(index, below)]
    if not units or any(map(is_no_result, units)):
        return False
    if any(index in above.cells and not is_unit(texts[index]) for index in others):
        return all(map(is_unit, units)) and all(len(unit) > 1 or unit == "%" for unit in units)
    names = {above[index].text for index in texts.keys() - others}
    is_one_group = "" in names or len(names) < len(set(units))
    if is_one_group and all(re.fullmatch("[A-Z][a-z]?", text) for text in units):
        return False  # under one name, K, Mg and S are elements
    return 2 * sum(is_unit(text) or "/" in text for text in units) >= len(units)


def titles_of(header: list[Row], body: list[Row]) -> dict[int, Title]:
    columns = sorted({index for row in (*header, *body) for index in row.cells})
    layers = [{i: stated(row[i].text) for i in columns} for row in header]
    for upper, lower in reversed(list(pairwise(layers))):
        _spread(upper, lower)
    of_units = [
        any(is_units_row(row, above, body) for above in header[:place])
        for place, row in enumerate(header)
    ]
    titles = {}
    for index in columns:
        is_numeric = holds_values(index, body)
        texts = zip((layer[index] for layer in layers), of_units, strict=True)
        titles[index] = _title([(text, is_units) for text, is_units in texts if text], is_numeric)
    return _without_false_units(titles)


def _title(texts: list[tuple[str, bool]], is_numeric: bool) -> Title:
    """The lowest unit holds. Another above it stays in the name, in sight."""
    parts: list[str] = []
    unit = None
    for place, (text, is_in_units_row) in reversed(list(enumerate(texts))):
        name, own = split_unit(text)
        if is_in_units_row and place and says_units(text):
            continue
        if is_in_units_row and place and not own and text[0] != "(":
            name, own = ("", text.strip("[]")) if is_numeric or is_unit(text) else (name, own)
        if unit and own != unit:
            name = text
        unit = unit or own
        if name and name not in parts:
            parts.insert(0, name)
    return Title(tuple(parts), unit) if parts or not texts else Title((texts[0][0],), unit)


def _spread(upper: dict[int, str], lower: dict[int, str]) -> None:
    """Give each column the name of its group, which a merged cell has in one column only."""
    named = [index for index, text in upper.items() if text and lower[index]]
    groups = _repeats(lower)
    if groups and all(len([i for i in group if i in named]) == 1 for group in groups):
        spans = {next(i for i in group if i in named): group for group in groups}
    else:
        spans = {index: _span(index, upper, lower) for index in named}
    for index, span in spans.items():
        upper.update(dict.fromkeys(span, upper[index]))


def _repeats(names: dict[int, str]) -> list[list[int]]:
    """The columns of each group, where the same names recur: Conc, SD, Conc, SD."""
    uses = Counter(names.values())
    recurring = [index for index, name in names.items() if name and uses[name] > 1]
    groups: list[list[int]] = []
    for index in recurring:
        if names[index] == names[recurring[0]]:
            groups.append([])
        groups[-1].append(index)
    return groups


def _span(start: int, upper: dict[int, str], lower: dict[int, str]) -> list[int]:
    span = [start]
    while lower.get(span[-1] + 1) and not upper[span[-1] + 1]:
        span.append(span[-1] + 1)
    return span


def _without_false_units(titles: dict[int, Title]) -> dict[int, Title]:
    """Beside "Limit (max)", "Limit (min)" is not in minutes; nor is "(A)" amperes beside "(B)"."""
    names = {title.name.casefold().replace(" ", "") for title in titles.values()}
    for index, title in titles.items():
        sibling = {"min": "max", "A": "b", "in": "out"}.get(title.unit or "")
        if f"{title.name.casefold().replace(' ', '')}({sibling})" in names:
            titles[index] = Title((f"{title.name} ({title.unit})",))
    return titles
