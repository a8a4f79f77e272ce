"""A unit as a product of powers of symbols."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeVar

from labunc.metrology.units.symbols import TEMPERATURE, Dimension
from labunc.notices import N_, Refusal

K = TypeVar("K")


class Symbol(NamedTuple):
    text: str
    scale: float
    dimension: Dimension


def _collected(powers: Iterable[tuple[K, Fraction]]) -> tuple[tuple[K, Fraction], ...]:
    total: dict[K, Fraction] = {}
    for key, power in powers:
        total[key] = total.get(key, 0) + power
    return tuple((key, power) for key, power in total.items() if power)


@dataclass(frozen=True)
class Unit:
    """`zero` is the kelvin temperature at a reading of 0. Only a lone °C or °F has one."""

    powers: tuple[tuple[Symbol, Fraction], ...] = ()
    zero: float = 0.0

    @classmethod
    def of(cls, text: str, scale: float, dimension: Dimension, zero: float = 0.0) -> "Unit":
        return cls(((Symbol(text, scale, dimension), Fraction(1)),), zero)

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit(_collected(self.powers + other.powers))

    def __pow__(self, exponent: Fraction | int) -> "Unit":
        powers = _collected((symbol, power * exponent) for symbol, power in self.powers)
        if any(max(abs(power.numerator), power.denominator) > 10_000 for _, power in powers):
            raise _out_of_range()
        return Unit(powers)

    def __str__(self) -> str:
        above = [_written(s, power, len(self.powers)) for s, power in self.powers if power > 0]
        below = [_written(s, -power, 2) for s, power in self.powers if power < 0]
        top, bottom = "·".join(above) or "1", "·".join(below)
        if not below:
            return top
        return f"{top}/({bottom})" if len(below) > 1 else f"{top}/{bottom}"

    @cached_property
    def dimension(self) -> Dimension:
        return frozenset(
            _collected((name, n * power) for s, power in self.powers for name, n in s.dimension)
        )

    @property
    def is_temperature(self) -> bool:
        return self.dimension == TEMPERATURE

    @property
    def scale(self) -> float:
        try:
            scale = math.prod(math.pow(symbol.scale, power) for symbol, power in self.powers)
        except OverflowError:
            scale = math.inf
        if not 1e-300 < scale < 1e300:
            raise _out_of_range()
        return scale

    def factor_to(self, other: "Unit") -> float:
        """What a difference in this unit is multiplied by to be in the other."""
        if self.dimension != other.dimension:
            raise Refusal.of(
                "unit_mismatch",
                N_("The unit “%(given)s” cannot be converted to “%(wanted)s”."),
                given=str(self),
                wanted=str(other),
            )
        factor = (self * other**-1).scale
        # Pint's litre is 0.0010000000000000002 m³; mg/L to g/m³ must still be exactly 1.
        short = float(f"{factor:.10g}")
        return short if math.isclose(short, factor, rel_tol=1e-14) else factor

    def offset_to(self, other: "Unit") -> float:
        """What is added, after the factor, to a temperature that is not a difference."""
        return round((self.zero - other.zero) / other.scale, 10)

    def simplified(self) -> "Unit":
        """The unit that a person would write: mg·%/g is %, and mm·m is mm²."""
        if len(self.powers) == 1 and self.powers[0][1] == 1:
            return self
        first: dict[Dimension, Symbol] = {}
        sized = Unit(
            _collected((first.setdefault(s.dimension, s), n) for s, n in self.powers if s.dimension)
        )
        if sized.dimension:
            return sized
        return Unit(tuple((s, n) for s, n in self.powers if not s.dimension and n == 1)[:1])


def _out_of_range() -> Refusal:
    return Refusal.of("invalid_value", N_("The unit is too large or too small to convert."))


def _written(symbol: Symbol, power: Fraction, among: int) -> str:
    compound = "/" in symbol.text and (among > 1 or power != 1)
    text = f"({symbol.text})" if compound else symbol.text
    if power.denominator > 1:
        return f"{text}^({power})"
    return text + {1: "", 2: "²", 3: "³"}.get(power.numerator, f"^{power}")


ONE = Unit()
