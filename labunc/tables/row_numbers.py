"""Rows as a person lists them: 5, 8-10."""

import re
from collections.abc import Iterable
from itertools import groupby

from labunc.notices import N_, Refusal
from labunc.tables.limits import MAX_CELLS
from labunc.tables.numbers import plain, shorten


def read_rows(text: str) -> frozenset[int]:
    """0 is no row, so that "0" can say that there is no header."""
    rows: set[int] = set()
    listed = 0
    for part in filter(None, re.split(r"[,; ]+", re.sub(r" ?[-~] ?", "-", plain(text)))):
        match = re.fullmatch(r"([0-9]{1,7})(?:-([0-9]{1,7}))?", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        listed += len(span)
        if not span or listed > MAX_CELLS:
            template = N_("“%(text)s” is not a list of rows, such as 5, 8-10.")
            raise Refusal.of("invalid_value", template, text=shorten(text))
        rows.update(span)
    return frozenset(rows - {0})


def write_rows(rows: Iterable[int]) -> str:
    runs = groupby(enumerate(sorted(rows)), lambda pair: pair[1] - pair[0])
    spans = ([row for _place, row in run] for _offset, run in runs)
    return ", ".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)
