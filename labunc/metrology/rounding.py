"""The one rounding routine behind every page, PDF and export (GUM 7.2.6)."""

from decimal import ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import NamedTuple

# Room for any float to be rounded at any other float's decimal place.
_WIDE = Context(prec=800)


class Rounded(NamedTuple):
    value: str
    U: str


def round_result(value: float, U: float, *, up: bool = False) -> Rounded:
    """U to two significant digits (half up, or always `up`), and the value to the same place."""
    if U == 0:
        return Rounded(plain(value), "0")
    shown = _significant(U, 2, ROUND_UP if up else ROUND_HALF_UP)
    return Rounded(_text(_at(_decimal(value, 15), shown)), _text(shown))


def round_sides(value: float, below: float, above: float, *, up: bool = False) -> list[str]:
    """Each side of an interval to two significant digits, and the value to the shorter's place."""
    shown = round_result(value, min(below, above), up=up).value
    return [shown, *(round_result(0, side, up=up).U for side in (below, above))]


def round_like(number: float, shown: str, *, up: bool = False) -> str:
    """`number` with as many decimals as the plain decimal string `shown` has."""
    if up:
        return _text(_decimal(number, 12).quantize(Decimal(shown), ROUND_UP, _WIDE))
    return _text(_at(_decimal(number, 15), Decimal(shown)))


def significant(number: float, digits: int) -> str:
    """`number` to that many significant digits, as a plain decimal string."""
    return _text(_significant(number, digits, ROUND_HALF_UP)) if number else "0"


def plain(number: float) -> str:
    """`number` as it was probably typed: no exponent, no float error, no trailing zeros."""
    return _text(_decimal(number, 15).normalize(_WIDE))


def _decimal(number: float, digits: int) -> Decimal:
    # Cutting the last digits removes float error: 0.1 + 0.2 must not be rounded up to 0.31.
    return Decimal(f"{number:.{digits - 1}e}")


def _significant(number: float, digits: int, rounding: str) -> Decimal:
    return Context(prec=digits, rounding=rounding).create_decimal(_decimal(number, max(digits, 12)))


def _at(number: Decimal, place: Decimal) -> Decimal:
    return number.quantize(place, ROUND_HALF_UP, _WIDE)


def _text(number: Decimal) -> str:
    return f"{number.copy_abs() if number.is_zero() else number:f}"
