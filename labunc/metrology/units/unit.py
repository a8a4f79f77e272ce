"""A unit as a product of powers of symbols."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

from labunc.metrology.units.symbols import (
    PRESSURE,
    PRESSURE_ZEROS,
    QUALIFIERS,
    TEMPERATURE,
    Dimension,
    Kind,
    Symbol,
)
from labunc.notices import N_, Refusal

K = TypeVar("K")


class Term(NamedTuple):
    symbol: Symbol
    power: Fraction


def collected(powers: Iterable[tuple[K, Fraction]]) -> tuple[tuple[K, Fraction], ...]:
    total: dict[K, Fraction] = {}
    for key, power in powers:
        total[key] = total.get(key, 0) + power
    return tuple((key, power) for key, power in total.items() if power)


def _terms(powers: Iterable[tuple[Symbol, Fraction]]) -> tuple[Term, ...]:
    return tuple(Term(*pair) for pair in collected(powers))


@dataclass(frozen=True)
class Unit:
    """`zero` is the kelvin temperature at a reading of 0. Only a lone °C or °F has one.

    `typed` is the same product in the texts that people typed.
    """

    powers: tuple[Term, ...] = ()
    zero: float = 0.0
    typed: tuple[tuple[str, Fraction], ...] = field(default=(), compare=False)

    @classmethod
    def of(cls, symbol: Symbol) -> "Unit":
        return cls((Term(symbol, Fraction(1)),), symbol.zero)

    def __mul__(self, other: "Unit") -> "Unit":
        return Unit(_terms(self.powers + other.powers), typed=collected(self.typed + other.typed))

    def __pow__(self, exponent: Fraction | int) -> "Unit":
        powers = _terms((symbol, power * exponent) for symbol, power in self.powers)
        if any(max(abs(power.numerator), power.denominator) > 10_000 for _, power in powers):
            raise _out_of_range()
        return Unit(powers, typed=collected((text, n * exponent) for text, n in self.typed))

    def __str__(self) -> str:
        if len(self.typed) == 1 and self.typed[0][1] == 1:
            return self.typed[0][0]
        return written(self.powers)

    @cached_property
    def dimension(self) -> Dimension:
        return frozenset(
            collected((name, n * power) for s, power in self.powers for name, n in s.dimension)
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

    @property
    def pressure_zero(self) -> Kind | None:
        """Whether it is marked as a gauge or an absolute pressure."""
        kinds = (s.kind for s, power in self.powers if s.kind in PRESSURE_ZEROS and power > 0)
        return next(kinds, None)

    def power_of(self, kind: Kind) -> Fraction:
        return sum((power for symbol, power in self.powers if symbol.kind is kind), Fraction())

    def lone(self, kind: Kind) -> Symbol | None:
        """The symbol, if the unit is just one of this kind."""
        match self.powers:
            case [(symbol, 1)] if symbol.kind is kind:
                return symbol
        return None

    def without(self, kinds: Collection[Kind]) -> "Unit":
        kept = tuple(term for term in self.powers if term.symbol.kind not in kinds)
        return self if kept == self.powers else Unit(kept)

    def turns_to(self, other: "Unit") -> Fraction:
        """How many revolutions become angles on the way to the other unit; or, negative, back."""
        lost = self.power_of(Kind.REVOLUTION) - other.power_of(Kind.REVOLUTION)
        gained = other.power_of(Kind.ANGLE) - self.power_of(Kind.ANGLE)
        return lost if lost == gained else Fraction()

    @lru_cache(maxsize=1024)  # noqa: B019  Units are small, and each row of a batch asks again.
    def factor_to(self, other: "Unit") -> float:
        """What a difference in this unit is multiplied by to be in the other.

        A revolution is a count, unless it becomes an angle.
        """
        quotient = self * other**-1
        if {self.pressure_zero, other.pressure_zero} == PRESSURE_ZEROS:
            template = N_(
                "Of “%(given)s” and “%(wanted)s”, one is a gauge pressure and the other an "
                "absolute one. They differ by the atmosphere's pressure, not by a factor."
            )
            raise Refusal.of("unit_mismatch", template, given=str(self), wanted=str(other))
        if quotient.dimension:
            raise mismatch(self, other)
        factor = quotient.scale * math.tau ** float(self.turns_to(other))
        # A litre's scale is not exactly 0.001 m³; mg/L to g/m³ must still be exactly 1.
        short = float(f"{factor:.10g}")
        return short if math.isclose(short, factor, rel_tol=1e-14) else factor

    def offset_to(self, other: "Unit") -> float:
        """What is added, after the factor, to a temperature that is not a difference."""
        return round((self.zero - other.zero) / other.scale, 10)

    def simplified(self) -> "Unit":
        """The unit that a person would write: mg·%/g is %, and mm·m is mm²."""
        if len(self.powers) == 1 and self.powers[0].power == 1:
            return self
        bare = self.without(QUALIFIERS)
        qualifying = tuple(term for term in self.powers if term.symbol.kind in QUALIFIERS)
        first: dict[Dimension, Symbol] = {}
        sized = Unit(
            _terms((first.setdefault(s.dimension, s), n) for s, n in bare.powers if s.dimension)
        )
        if sized.dimension:
            zeros = [t for t in self.powers if t.symbol.kind in PRESSURE_ZEROS and t.power == 1]
            kept = zeros[:1] if sized.dimension == PRESSURE else []
            return Unit((*sized.powers, *qualifying, *kept))
        # The 100 of g/100 mL is no unit for a result, but 10⁻⁶ is.
        units = (t for t in bare.powers if t.symbol.kind is not Kind.NUMBER or t.symbol.scale < 1)
        pure = tuple(Term(s, n) for s, n in units if not s.dimension and n == 1)[:1]
        # A qualifier needs a unit to stand beside: mg N/kg, not a bare N.
        return Unit(pure + qualifying) if pure or not qualifying else self


def mismatch(given: Unit, wanted: Unit) -> Refusal:
    template = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
    if given.without(QUALIFIERS).dimension == wanted.without(QUALIFIERS).dimension:
        template = N_(
            "“%(given)s” and “%(wanted)s” differ in their substance, basis or scale, so no factor "
            "converts them. If they mean the same, write that part alike in both."
        )
    return Refusal.of("unit_mismatch", template, given=str(given), wanted=str(wanted))


def _out_of_range() -> Refusal:
    return Refusal.of("invalid_value", N_("The unit is too large or too small to convert."))


def written(terms: Sequence[Term]) -> str:
    """In a form that is read back as the same unit."""
    beside = QUALIFIERS | PRESSURE_ZEROS
    sized = [term for term in terms if term.symbol.kind not in beside]
    above = [_written(s, power, len(sized)) for s, power in sized if power > 0]
    below = [_written(s, -power, 2) for s, power in sized if power < 0]
    top, bottom = _product(above) or "1", _product(below)
    if "·" in bottom:
        bottom = f"({bottom})"
    if len(sized) == 1 and sized[0].power == 1 and sized[0].symbol.kind is Kind.RATIO:
        top, _, bottom = top.partition("/")
    last = ""
    for symbol, power in terms:
        text = f" {_written(symbol, abs(power), 1)}"
        if symbol.kind in (Kind.SUBSTANCE, Kind.REMARK) and power < 0 and not bottom:
            bottom = text.strip()
        elif symbol.kind in PRESSURE_ZEROS or (symbol.kind in beside and power < 0):
            last += text
        elif symbol.kind in beside:
            top += text
    return (f"{top}/{bottom}" if bottom else top) + last


def _product(factors: list[str]) -> str:
    """A leading multiple stands apart, as in 100 mL."""
    return re.sub(r"^([\d.]+)·(?=[^\d(])", r"\1 ", "·".join(factors))


def _written(symbol: Symbol, power: Fraction, among: int) -> str:
    is_compound = any(sign in symbol.text for sign in "/ ") and (among > 1 or power != 1)
    text = f"({symbol.text})" if is_compound else symbol.text
    if power.denominator > 1:
        return f"{text}^({power})"
    return text + {1: "", 2: "²", 3: "³"}.get(power.numerator, f"^{power}")


ONE = Unit()
