"""Exact derivatives of each operation z = f(a) or f(a, b). Where none exists it is not finite.

The arguments are NumPy floats, so that a division by zero gives infinity and does not raise.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from labunc.metrology.model.reference import SENSOR_OPERATIONS

LINEAR = frozenset({"add", "sub", "neg"})

# Of orders one to three. Within an order, the index counts the differentiations by b.
Partials = tuple[tuple[Any, ...], tuple[Any, ...], tuple[Any, ...]]


def _logarithm(a: Any, scale: float) -> tuple[Any, ...]:
    return scale / a, -scale / a**2, 2 * scale / a**3


def _arcsine(a: Any, sign: int) -> tuple[Any, ...]:
    first = 1 / np.sqrt((1 - a) * (1 + a))
    return sign * first, sign * a * first**3, sign * (1 + 2 * a * a) * first**5


def _arctangent(a: Any, _: Any) -> tuple[Any, ...]:
    first = 1 / (1 + a * a)
    return first, -2 * a * first**2, (6 - 8 * first) * first**2


def _tangent(z: Any, first: Any, sign: int) -> tuple[Any, ...]:
    return first, 2 * sign * z * first, 2 * first * (3 * z * z + sign)


_OF_ONE: dict[str, Callable[[Any, Any], tuple[Any, ...]]] = {
    "neg": lambda a, z: (-1.0, 0.0, 0.0),
    "abs": lambda a, z: (a / z, 0.0, 0.0),
    "sqrt": lambda a, z: (0.5 / z, -0.25 / z**3, 0.375 / z**5),
    "exp": lambda a, z: (z, z, z),
    "ln": lambda a, z: _logarithm(a, 1),
    "log10": lambda a, z: _logarithm(a, 1 / math.log(10)),
    "sin": lambda a, z: (np.cos(a), -z, -np.cos(a)),
    "cos": lambda a, z: (-np.sin(a), -z, np.sin(a)),
    "tan": lambda a, z: _tangent(z, 1 + z * z, 1),
    "asin": lambda a, z: _arcsine(a, 1),
    "acos": lambda a, z: _arcsine(a, -1),
    "atan": _arctangent,
    "sinh": lambda a, z: (np.cosh(a), z, np.cosh(a)),
    "cosh": lambda a, z: (np.sinh(a), z, np.sinh(a)),
    "tanh": lambda a, z: _tangent(z, 1 / np.cosh(a) ** 2, -1),
    **{name: operation.derivatives for name, operation in SENSOR_OPERATIONS.items()},
}


def _quotient(a: Any, b: Any, z: Any) -> Partials:
    r = 1 / b
    return (r, -z * r), (0.0, -r * r, 2 * z * r * r), (0.0, 0.0, 2 * r**3, -6 * z * r * r * r)


def _power(a: Any, b: Any, z: Any) -> Partials:
    # A zero coefficient wins over an infinite power: x² has a third derivative at 0.
    coefficients = b, b * (b - 1), b * (b - 1) * (b - 2)
    d1, d2, d3 = (c * a ** (b - n) if c else 0.0 for n, c in enumerate(coefficients, 1))
    ln = 0.0 if a == 0 and b > 0 else np.log(a)
    lower = a ** (b - 1)
    aab = a ** (b - 2) * (2 * b - 1 + b * (b - 1) * ln)
    return (
        (d1, z * ln),
        (d2, lower * (1 + b * ln), z * ln**2),
        (d3, aab, lower * ln * (2 + b * ln), z * ln**3),
    )


def _angle(a: Any, b: Any, _: Any) -> Partials:
    # atan2(a, b) is the imaginary part of ln(b + ia).
    d1, d2, d3 = _logarithm(np.complex128(b, a), 1)
    return (d1.real, d1.imag), (-d2.imag, d2.real, d2.imag), (-d3.real, -d3.imag, d3.real, d3.imag)


_FLAT = (0.0, 0.0, 0.0, 0.0)
_OF_TWO: dict[str, Callable[[Any, Any, Any], Partials]] = {
    "add": lambda a, b, z: ((1.0, 1.0), _FLAT, _FLAT),
    "sub": lambda a, b, z: ((1.0, -1.0), _FLAT, _FLAT),
    "mul": lambda a, b, z: ((b, a), (0.0, 1.0, 0.0), _FLAT),
    "div": _quotient,
    "pow": _power,
    "atan2": _angle,
}


def partials(op: str, operands: list[Any], z: Any) -> Partials:
    if op in _OF_TWO:
        return _OF_TWO[op](operands[0], operands[1], z)
    first, second, third = _OF_ONE[op](operands[0], z)
    return (first,), (second,), (third,)
