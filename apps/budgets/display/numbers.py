"""The figures of a budget as text. Very small and very large ones get a power of ten."""

import math
from decimal import Decimal
from functools import lru_cache

from apps.core.figures import typeset
from labunc.metrology.budget.propagation import truncated
from labunc.metrology.rounding import plain, round_like, significant

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=8192)  # most figures of a budget are the same after a keystroke
def figure(number: float | None, digits: int = 3) -> str:
    """To that many significant digits, or fewer where those are all that there are."""
    if number is None:
        return "∞"
    exact = plain(number)
    text = exact if _digits(exact) <= digits else significant(number, digits)
    return _readable(text, largest=max(digits, 6))


def worked(number: float | None) -> str:
    """With enough digits to go on calculating with."""
    return figure(number, 6)


def estimate(value: float, u: float) -> str:
    """A value as it was typed; one that was calculated, to the place of u's third digit."""
    text = plain(value)
    if _digits(text) > 10 and u:
        text = round_like(value, significant(u, 3))
    return _readable(text, largest=15)


def calculated(value: float, u: float) -> str:
    """A result, to the place of u's third digit at most, even where its digits happen to end."""
    rounded = _readable(round_like(value, significant(u, 3)), largest=15) if u else ""
    return min(filter(None, [estimate(value, u), rounded]), key=len)


def freedom(dof: float | None) -> str:
    """Never rounded up: 17.96 must not read as 18 beside a k for 17."""
    if dof is None or not 1 <= dof < 1e6:
        return figure(dof)
    whole = truncated(dof)
    return (
        str(int(whole)) if dof >= 100 or math.isclose(dof, whole) else f"{dof * 10 // 1 / 10:.1f}"
    )


def grouped(count: int) -> str:
    """In groups of three digits, set apart by narrow spaces."""
    return f"{count:,}".replace(",", "\N{NARROW NO-BREAK SPACE}")


def percent(probability: float) -> str:
    return f"{plain(100 * probability)} %"


def with_unit(text: str, unit: str | None) -> str:
    return f"{text} {unit}" if unit else text


def _digits(text: str) -> int:
    return len(text.replace(".", "").strip("-0"))


def _readable(text: str, largest: int) -> str:
    number = Decimal(text)
    power = number.adjusted()
    if number and not -5 < power < largest:
        mantissa = number.scaleb(-power)
        shown = mantissa.normalize() if power > 0 else mantissa
        return f"{typeset(f'{shown:f}')} × 10{str(power).translate(_RAISED)}"
    return typeset(text)
