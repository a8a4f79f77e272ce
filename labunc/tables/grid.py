"""A sheet's cells, each with all that it could mean, before anything is decided."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from string import ascii_uppercase
from typing import Self

from labunc.tables.dates import DateOrder, date_meanings
from labunc.tables.numbers import Meanings, meanings, plain

_QUALIFIED = re.compile(r"(<=|>=|[<>≤≥≦≧]|) ?(.{1,400}?) ?(%?)", re.DOTALL)
_RELATIONS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">="}


@dataclass(frozen=True, slots=True)
class Entry:
    """One cell as found."""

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
        if (match := _QUALIFIED.fullmatch(simple)) and (number := meanings(match[2])):
            return cls(text, number, {}, _RELATIONS.get(match[1], match[1]), bool(match[3]))
        return cls(text, dates=date_meanings(simple))

    @property
    def is_value(self) -> bool:
        return bool(self.number or self.dates)


EMPTY = Entry("")


@dataclass(slots=True)
class Row:
    """A row that is not empty: its number from 1, and its filled cells by column index."""

    number: int
    entries: dict[int, Entry]
    length: int

    @classmethod
    def of(cls, number: int, entries: Iterable[Entry]) -> Self:
        listed = list(entries)
        return cls(number, {i: entry for i, entry in enumerate(listed) if entry.text}, len(listed))

    def __getitem__(self, index: int) -> Entry:
        return self.entries.get(index, EMPTY)

    @property
    def first(self) -> Entry:
        return next(iter(self.entries.values()))

    @property
    def has_values(self) -> bool:
        return any(entry.is_value for entry in self.entries.values())


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + ascii_uppercase[last]
