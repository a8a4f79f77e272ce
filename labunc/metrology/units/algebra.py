"""Arithmetic on quantities with units, written to a tape as plain factors and offsets.

A quantity keeps the unit that it comes in until a sum, a function or an output needs another.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from labunc.metrology.model.tape import Tape
from labunc.metrology.units import doubts, zeros
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.symbols import PRESSURE_ZEROS, QUALIFIERS, Kind
from labunc.metrology.units.temperature import Declared, Role, Thermal, summed
from labunc.metrology.units.unit import ONE, Unit, mismatch, written
from labunc.notices import N_, Notice, Refusal


@dataclass(frozen=True)
class Quantity:
    slot: int
    unit: Unit = ONE
    thermal: Thermal | None = None
    # The temperature or level that this is minus, so that −t0 + t is read as t − t0.
    opposite: "Quantity | None" = None


class Conversion(NamedTuple):
    given: Unit
    wanted: Unit
    is_of_input: bool  # nothing was computed before it
    holds_pi: bool


class Algebra:
    """`place` is the equation and character at hand; the flags say what has happened so far."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.place = (0, 0)
        self.converted = False
        self.guessed_in: list[int] = []
        self._conversions: list[Conversion] = []
        self._with_pi: set[int] = set()  # the slots that π is a factor of

    def warnings(self, inputs: Sequence[Unit]) -> Iterator[Notice]:
        """What the conversions so far had to assume."""
        for given, wanted, is_of_input, holds_pi in dict.fromkeys(self._conversions):
            yield from doubts.of_any_conversion(given, wanted, inputs)
            yield from doubts.of_pressures(given, wanted)
            if not holds_pi:
                yield from doubts.of_rotation(given, wanted)
            if is_of_input:
                yield from doubts.of_lookalikes(given, wanted)

    def apply(self, op: str, operands: list[Quantity]) -> Quantity:
        match op, operands:
            case "group", [inner]:
                return inner
            case "neg", [inner]:
                return self._negative(inner)
            case (("add" | "sub"), [left, right]):
                return self._sum(left, right, op == "sub")
            case (("mul" | "div"), [left, right]):
                return self._product(op, left, right)
            case "pow", [base, exponent]:
                return self._power(self._factor(base), self._scaled(exponent, ONE))
        first, *others = map(self._factor, operands)
        if op == "abs":
            return replace(first, slot=self._emit(op, first))
        if op == "sqrt":
            return _derived(self._emit(op, first), first.unit ** Fraction(1, 2))
        if op == "atan2":
            return Quantity(self._emit(op, first, self._scaled(others[0], first.unit)))
        if op in ("sin", "cos", "tan") and first.unit.power_of(Kind.REVOLUTION):
            first = self._scaled(first, read_unit("rad"))
        return Quantity(self._emit(op, self._scaled(first, ONE)))

    def expressed(self, quantity: Quantity, unit: Unit | None, declared: Declared) -> Quantity:
        """The quantity as an output: in `unit`, or else in that of the input that it follows."""
        unit = _followed(quantity.unit) if unit is None else unit
        thermal = quantity.thermal
        if zeros.is_difference_in(quantity.unit, unit):
            return Quantity(quantity.slot, unit)
        if not thermal:
            return self._scaled(quantity, unit)
        # A few millidegrees may be a temperature or a difference.
        is_open = thermal.role is Role.SMALL_KELVIN and any(
            side.zero and side.scale < 0.5 for side in (quantity.unit, unit)
        )
        if (thermal.guessed or is_open) and not declared and quantity.unit.zero != unit.zero:
            self.guessed_in.append(self.place[0])
        if declared == "difference" or (thermal.is_difference and not declared):
            return replace(self._scaled(quantity, unit), thermal=Thermal(Role.DIFFERENCE))
        return replace(self._shifted(quantity, unit), thermal=Thermal(Role.ABSOLUTE))

    def settled(
        self, quantity: Quantity, name: str, unit: Unit | None, declared: Declared
    ) -> Quantity:
        """The quantity as later equations would see an input with this unit and declaration."""
        shown = self.expressed(quantity, unit, declared)
        thermal = quantity.thermal
        if declared or not thermal or thermal.is_difference:
            return shown
        if shown.unit.zero:
            role = Role.ABSOLUTE if thermal.role is Role.ABSOLUTE else Role.CELSIUS
        else:
            role = Role.KELVIN if quantity.unit.zero else thermal.role
        return replace(shown, thermal=Thermal(role, name))

    def _emit(self, op: str, *operands: Quantity) -> int:
        slot = self.tape.apply(op, tuple(operand.slot for operand in operands), *self.place)
        if any(map(self._holds_pi, operands)):
            self._with_pi.add(slot)
        return slot

    def _holds_pi(self, quantity: Quantity) -> bool:
        constant = self.tape.constants.get(quantity.slot, 0.0)
        is_pi = any(math.isclose(constant, pi, rel_tol=1e-3) for pi in (math.pi, math.tau))
        return is_pi or quantity.slot in self._with_pi

    def _adjusted(self, quantity: Quantity, op: str, number: float) -> Quantity:
        self.converted = True
        slot = self._emit(op, quantity, Quantity(self.tape.constant(number)))
        return Quantity(slot, quantity.unit, quantity.thermal)

    def _scaled(self, quantity: Quantity, unit: Unit) -> Quantity:
        if quantity.unit == unit:
            return replace(quantity, unit=unit)
        given, holds_pi = quantity.unit, self._holds_pi(quantity)
        factor = given.factor_to(unit)
        # A model that multiplies revolutions by 2π has made the angle itself.
        if holds_pi and given.turns_to(unit):
            factor /= math.tau ** float(given.turns_to(unit))
        is_of_input = quantity.slot < self.tape.inputs
        self._conversions.append(Conversion(given, unit, is_of_input, holds_pi))
        scaled = quantity if factor == 1 else self._adjusted(quantity, "mul", factor)
        return Quantity(scaled.slot, unit, quantity.thermal)

    def _shifted(self, quantity: Quantity, unit: Unit) -> Quantity:
        scaled, offset = self._scaled(quantity, unit), quantity.unit.offset_to(unit)
        return self._adjusted(scaled, "add", offset) if offset else scaled

    def _negative(self, inner: Quantity) -> Quantity:
        if zeros.is_level(inner.unit):
            return inner.opposite or Quantity(self._emit("neg", inner), inner.unit, None, inner)
        if not inner.thermal or inner.thermal.is_difference:
            return replace(inner, slot=self._emit("neg", inner))
        thermal = Thermal(Role.INTERVAL, guessed=True)
        return Quantity(self._emit("neg", inner), inner.unit, thermal, inner)

    def _sum(self, left: Quantity, right: Quantity, subtract: bool) -> Quantity:
        if right.opposite:
            return self._sum(left, right.opposite, not subtract)
        if left.opposite and not subtract:
            return self._sum(right, left.opposite, True)
        op = "sub" if subtract else "add"
        is_level = zeros.is_level(right.unit) and not zeros.is_difference_in(left.unit, right.unit)
        if subtract and is_level and zeros.is_gain(left.unit):
            return self._negative(self._sum(right, left, True))
        if decibels := zeros.of_decibels(left.unit, right.unit, subtract):
            return Quantity(self._emit(op, left, right), decibels)
        if left.unit.dimension != right.unit.dimension:
            raise _not_summable(left.unit, right.unit)
        if left.unit.pressure_zero or right.unit.pressure_zero:
            sizes = [replace(q, unit=q.unit.without(PRESSURE_ZEROS)) for q in (left, right)]
            slot = self._emit(op, sizes[0], self._scaled(sizes[1], sizes[0].unit))
            return Quantity(slot, zeros.of_pressures(left.unit, right.unit, subtract))
        thermal, side = None, "right" if right.unit == ONE else "left"
        if left.thermal and right.thermal:
            thermal, side = summed(left.thermal, right.thermal, subtract)
            if left.unit.zero != right.unit.zero and (side == "both" or thermal.terms > 1):
                thermal = replace(thermal, terms=1)
                if Role.KELVIN in (left.thermal.role, right.thermal.role):
                    self.guessed_in.append(self.place[0])
        unit = right.unit if side == "right" else left.unit
        if side == "both" and not subtract:
            unit = read_unit("K")
        convert = self._shifted if side == "both" else self._scaled
        slot = self._emit(op, convert(left, unit), convert(right, unit))
        return Quantity(slot, unit, thermal)

    def _product(self, op: str, left: Quantity, right: Quantity) -> Quantity:
        if mean := self._mean(op, left, right) or (op == "mul" and self._mean(op, right, left)):
            return mean
        left, right = self._factor(left), self._factor(right)
        slot = self._emit(op, left, right)
        unit = left.unit * (right.unit if op == "mul" else right.unit**-1)
        thermal = left.thermal or right.thermal
        if unit.is_temperature and not (left.unit.dimension and right.unit.dimension) and thermal:
            return Quantity(slot, unit, thermal)
        return _derived(slot, unit)

    def _mean(self, op: str, total: Quantity, number: Quantity) -> Quantity | None:
        """(t1 + t2)/2 is a temperature on the same scale, wherever that has its zero."""
        if not total.thermal or total.thermal.terms == 1:
            return None
        terms = total.thermal.terms
        if self.tape.constants.get(number.slot) != (terms if op == "div" else 1 / terms):
            return None
        return Quantity(self._emit(op, total, number), total.unit, replace(total.thermal, terms=1))

    def _factor(self, quantity: Quantity) -> Quantity:
        """The quantity on a scale that starts at zero, as a product or a function needs it."""
        if quantity.opposite:
            inner = self._factor(quantity.opposite)
            return replace(inner, slot=self._emit("neg", inner))
        thermal = quantity.thermal
        if not thermal or not quantity.unit.zero:
            return quantity
        if thermal.role is Role.CELSIUS:
            raise Refusal.of(
                "ambiguous_temperature",
                N_(
                    "%(name)s is in %(unit)s and is not only added or subtracted. Say whether it "
                    "is an absolute temperature or a difference."
                ),
                name=thermal.name,
                unit=str(quantity.unit),
            )
        if thermal.role is Role.SMALL_KELVIN:
            thermal = Thermal(Role.DIFFERENCE, guessed=True)
        if not thermal.is_difference:
            return replace(self._shifted(quantity, read_unit("K")), thermal=Thermal(Role.KELVIN))
        if thermal.guessed:
            self.guessed_in.append(self.place[0])
        return Quantity(quantity.slot, replace(quantity.unit, zero=0.0), Thermal(Role.DIFFERENCE))

    def _power(self, base: Quantity, exponent: Quantity) -> Quantity:
        number = self.tape.constants.get(exponent.slot)
        power = Fraction(number or 0).limit_denominator(10_000)
        # A percentage keeps its unit through a sum of squares, but not through compound interest.
        if float(power) == number and (base.unit.dimension or abs(power) <= 2):
            return _derived(self._emit("pow", base, exponent), base.unit**power)
        if base.unit.dimension:
            raise Refusal.of(
                "unit_mismatch",
                N_("The exponent of a quantity in “%(unit)s” must be a plain number or fraction."),
                unit=str(base.unit),
            )
        return Quantity(self._emit("pow", self._scaled(base, ONE), exponent))


def _derived(slot: int, unit: Unit) -> Quantity:
    if not unit.is_temperature:
        return Quantity(slot, unit)
    # Degrees that come from a coefficient such as µV/°C have no zero to add.
    if "°" in written(unit.powers):
        return Quantity(slot, unit, Thermal(Role.DIFFERENCE))
    return Quantity(slot, unit, Thermal(Role.SMALL_KELVIN, guessed=True))


def _followed(unit: Unit) -> Unit:
    """The typed unit that a product comes out in, or else the simplest form of the product."""
    typed = [read_unit(text) for text, power in unit.typed if power == 1]
    for candidate in typed:
        if candidate.powers == unit.powers:
            return replace(unit, typed=candidate.typed)
    alike = [candidate for candidate in typed if candidate.dimension == unit.dimension]
    if not alike or unit.is_temperature:
        return unit.simplified()
    # Of several pure numbers, a percentage is most likely the factor and not the quantity.
    return min(
        alike,
        key=lambda candidate: (
            not candidate.power_of(Kind.ANGLE),
            not unit.dimension and candidate.scale >= 0.01,
        ),
    )


def _not_summable(left: Unit, right: Unit) -> Refusal:
    if left.without(QUALIFIERS).dimension == right.without(QUALIFIERS).dimension:
        return mismatch(right, left)
    template = N_(
        "Quantities in “%(left)s” and in “%(right)s” cannot be added or subtracted. "
        "A number that has a unit must be an input."
    )
    return Refusal.of("unit_mismatch", template, left=str(left), right=str(right))
