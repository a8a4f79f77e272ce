"""The first column of a table, where it tells the rows apart: 1, 2, 3 or S1, S2, S3."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import takewhile
from typing import Self

from labunc.tables.sheet import RawCell, Row
from labunc.tables.statistics import is_summary, label_of

_SAMPLED = 200
_SAMPLE_WORDS = re.compile(
    r"blank|blk|qc|control|check|c?rm|ref(?:erence)?|st(?:andar)?d|spike|dup|rinse|sample|unknown"
    r"|zero|tare|cc[vb]|ic[vb]|바탕|공시|표준|시료|대조",
    re.IGNORECASE,
)


def shape_of(cell: RawCell) -> str:
    """What S1 and T12 have in common, or A and B, or any two names."""
    if cell.is_value:
        return "date" if cell.dates else "whole" if cell.text.isdecimal() else "measured"
    if len(cell.text) == 1:
        return "capital" if cell.text.isupper() else "letter"
    return cell.text and ("code" if re.search(r"\d", cell.text) else "name")


@dataclass(frozen=True)
class Keys:
    """A row whose key has another `shape` than most is probably no sample. "" if there is none."""

    column: int
    shape: str

    @classmethod
    def of(cls, rows: list[Row]) -> Self:
        samples = list(takewhile(lambda row: not is_summary(row.first.text), rows[:_SAMPLED]))
        rows = samples if len(samples) > 1 else rows[:_SAMPLED]
        column = min((min(row.cells) for row in rows), default=0)
        plain_rows = [row for row in rows if row[column].is_value or not label_of(row[column].text)]
        shapes = Counter(shape_of(row[column]) for row in plain_rows)
        shape, count = shapes.most_common(1)[0] if shapes else ("", 0)
        is_only_column = all(row.cells.keys() == {column} for row in rows)
        is_key = 2 * count > len(plain_rows) and shape != "measured" and not is_only_column
        return cls(column, shape if is_key else "")

    @property
    def are_regular(self) -> bool:
        """Whether a key that fits says more than that it is some name."""
        return self.shape not in ("", "name")

    def fits(self, row: Row) -> bool:
        return bool(self.shape) and shape_of(row[self.column]) == self.shape

    def is_odd(self, row: Row) -> bool:
        return bool(self.shape) and not self.fits(row)

    def is_no_sample(self, row: Row) -> bool:
        """Whether the key is odd, and is not that of a control or another kind of sample."""
        key = row[self.column]
        may_be_sample = key.is_value or shape_of(key) == "code" or _SAMPLE_WORDS.search(key.text)
        return self.is_odd(row) and not may_be_sample
