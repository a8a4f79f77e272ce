"""What the cells of a row mean."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal
from labunc.tables import read_number, read_numbers
from labunc.tables.numbers import plain as ascii_signs

_BOUND = re.compile(r"([<>])\s*([-+.]?\d[^(]*?)\s*(\(.*\))?")
_STARTS_AS_NUMBER = re.compile(r"[-+]?[.,]?\d")
_PLAIN_DECIMAL = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")


@dataclass(frozen=True)
class Bound:
    """A result known only to lie beyond a limit, such as < 0.01."""

    relation: str
    limit: float

    def allows(self, value: float) -> bool:
        is_at_limit = math.isclose(value, self.limit, rel_tol=1e-12)
        return is_at_limit or (value < self.limit) == (self.relation == "<")


def fault(field: str, message: str) -> Refusal:
    return Refusal.of("invalid_value", message, field=field)


@contextmanager
def at(field: str) -> Iterator[None]:
    """Blame `field` for any refusal within."""
    try:
        yield
    except Refusal as refusal:
        raise refusal.under(field) from None


def number(cell: str | float, field: str) -> float:
    with at(field):
        if cell == "":
            raise Refusal.of("invalid_value", N_("This is required."))
        return read_number(cell) if isinstance(cell, str) else cell


def readings(cell: str | float | list[float], field: str) -> list[float]:
    with at(field):
        if isinstance(cell, str):
            return read_numbers(cell)
        return cell if isinstance(cell, list) else [cell]


def result(cell: str | float) -> float | Bound | str:
    """A number, a bound, or text. What starts as a number must be one: it is likely a slip."""
    if not isinstance(cell, str) or not cell:
        return number(cell, "value")
    if bound := _BOUND.fullmatch(ascii_signs(cell)):
        return Bound(bound[1], number(bound[2], "value"))
    if _STARTS_AS_NUMBER.match(ascii_signs(cell)):
        return number(cell, "value")
    # As in a spreadsheet, a leading apostrophe makes anything text.
    return cell.removeprefix("'")


def as_typed(cell: str | float, value: float) -> str:
    """A plain decimal string that keeps typed zeros, as in 20.0."""
    return cell if isinstance(cell, str) and _PLAIN_DECIMAL.fullmatch(cell) else plain(value)


def typed_digits(cell: object) -> str:
    """The digits of one number that was typed as text, with a decimal point; or else nothing."""
    text = ascii_signs(cell).removeprefix("+") if isinstance(cell, str) else ""
    try:
        is_same = float(text.replace(",", ".")) == read_number(text)
    except ValueError:  # A Refusal is one too.
        return ""
    text = text.replace(",", ".")
    return text if is_same and _PLAIN_DECIMAL.fullmatch(text) else ""


def as_text(cell: str | float) -> str:
    """A bound or a word as it is printed."""
    return str(cell).removeprefix("'")
