"""A sheet's cells, each with all that it could mean, before anything is decided."""

import re
import unicodedata
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from string import ascii_uppercase
from typing import Self

from labunc.tables.dates import DateOrder, date_meanings
from labunc.tables.numbers import Meanings, meanings, plain

_QUALIFIED = re.compile(r"(<=|>=|[<>≤≥≦≧]|) ?(.{1,400}?) ?(%?)", re.DOTALL)
_PADDED_SIGN = re.compile(r"^([-+]) +(?=\d)")  # as balances print it
_RELATIONS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">="}


@dataclass(frozen=True, slots=True)
class RawCell:
    text: str
    number: Meanings = field(default_factory=dict)
    dates: Mapping[DateOrder, date] = field(default_factory=dict)
    relation: str = ""
    percent: bool = False

    @classmethod
    def of(cls, text: str) -> Self:
        simple = plain(text)
        if not simple:
            return cls("")
        text = unicodedata.normalize("NFC", text.strip())
        match = _QUALIFIED.fullmatch(_PADDED_SIGN.sub(r"\1", simple))
        if match and (number := meanings(match[2])):
            return cls(text, number, {}, _RELATIONS.get(match[1], match[1]), bool(match[3]))
        return cls(text, dates=date_meanings(simple))

    @property
    def is_value(self) -> bool:
        return bool(self.number or self.dates)

    @property
    def size(self) -> float:
        """A number's likely value, for comparing it with its neighbours."""
        return self.number.get(",", 0) if "." not in self.number else self.number["."]


EMPTY = RawCell("")


@dataclass(slots=True)
class Row:
    """A row that is not empty: its number from 1, and its filled cells by column index.

    It `is_apart` if more empty rows stand above it than between the sheet's other rows.
    """

    number: int
    cells: dict[int, RawCell]
    length: int
    is_apart: bool = False

    @classmethod
    def of(cls, number: int, cells: Iterable[RawCell]) -> Self:
        listed = list(cells)
        return cls(number, {i: cell for i, cell in enumerate(listed) if cell.text}, len(listed))

    def __getitem__(self, index: int) -> RawCell:
        return self.cells.get(index, EMPTY)

    @property
    def first(self) -> RawCell:
        return next(iter(self.cells.values()))

    @property
    def has_values(self) -> bool:
        return any(cell.number or cell.dates for cell in self.cells.values())

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells.values())

    def as_words(self) -> Self:
        """The row with its numbers as mere text, as they are in a header."""
        return replace(self, cells={i: RawCell(cell.text) for i, cell in self.cells.items()})


def within(rows: Iterable[Row], columns: Container[int]) -> list[Row]:
    """The part of the rows that lies in these columns."""
    parts = (replace(r, cells={i: c for i, c in r.cells.items() if i in columns}) for r in rows)
    return with_gaps([part for part in parts if part.cells])


def with_gaps(rows: list[Row]) -> list[Row]:
    """The rows, each told whether it is set apart."""
    steps = [row.number - above.number for above, row in pairwise(rows)]
    usual = sorted(steps)[len(steps) // 4] if len(steps) > 3 else min(steps, default=1)
    for row, step in zip(rows[1:], steps, strict=True):
        row.is_apart = step > usual
    return rows


def holds_values(index: int, rows: Iterable[Row]) -> bool:
    """Whether most of what the rows have in this column is numbers or dates."""
    cells = [row[index] for row in rows if index in row.cells]
    return 2 * sum(cell.is_value for cell in cells) > len(cells)


def number_columns(rows: list[Row]) -> set[int]:
    """The columns in which at least half of what the rows have is numbers."""
    balance: dict[int, int] = {}
    for row in rows:
        for index, cell in row.cells.items():
            balance[index] = balance.get(index, 0) + (1 if cell.number else -1)
    return {index for index, surplus in balance.items() if surplus >= 0}


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + ascii_uppercase[last]
