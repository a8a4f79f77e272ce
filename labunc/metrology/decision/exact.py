"""Arithmetic on numbers as they were typed, so that float error decides no verdict."""

from decimal import Context, Decimal
from math import ulp

_CONTEXT = Context(prec=50)


def difference(a: float, b: float) -> float:
    """a − b of the shortest decimals that give these floats: 1500.2 − 1500 is 0.2."""
    return float(_CONTEXT.subtract(Decimal(repr(float(a))), Decimal(repr(float(b)))))


def last_bits(a: float, b: float) -> float:
    """A few float steps: less than the gap between any two numbers of 15 digits near these."""
    return 4 * ulp(max(abs(a), abs(b)))


def slack(a: float, b: float, scale: float) -> float:
    """The most by which float error alone parts a and b, where `scale` is a difference that counts.

    The second term covers a result that is itself a difference of larger numbers. The cap keeps a
    real exceedance real where the floats are nearly as coarse as the uncertainty.
    """
    return min(last_bits(a, b) + 1e-11 * scale, 1e-3 * scale)
