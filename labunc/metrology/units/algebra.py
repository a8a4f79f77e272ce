"""Arithmetic on quantities with units, written to a tape as plain factors and offsets.

A quantity keeps the unit that it comes in until a sum, a function or an output needs another.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

from labunc.metrology.model.tape import Tape
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import Declared, Role, Thermal, summed
from labunc.metrology.units.unit import ONE, Unit
from labunc.notices import N_, Refusal


@dataclass(frozen=True)
class Quantity:
    slot: int
    unit: Unit = ONE
    thermal: Thermal | None = None
    # The temperature that this is minus, so that −t0 + t is read as t − t0.
    opposite: "Quantity | None" = None


class Algebra:
    """`place` is the equation and character at hand; the flags say what has happened so far."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.place = (0, 0)
        self.converted = False
        self.guessed_in: list[int] = []
        self.conversions: list[tuple[Unit, Unit]] = []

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
        return Quantity(self._emit(op, self._scaled(first, ONE)))

    def expressed(self, quantity: Quantity, unit: Unit | None, declared: Declared) -> Quantity:
        """The quantity as an output: in `unit`, or else in the simplest form of its own."""
        unit = quantity.unit.simplified() if unit is None else unit
        thermal = quantity.thermal
        if not thermal:
            return self._scaled(quantity, unit)
        if thermal.guessed and not declared and quantity.unit.zero != unit.zero:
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
        return self.tape.apply(op, tuple(operand.slot for operand in operands), *self.place)

    def _adjusted(self, quantity: Quantity, op: str, number: float) -> Quantity:
        self.converted = True
        slot = self._emit(op, quantity, Quantity(self.tape.constant(number)))
        return Quantity(slot, quantity.unit, quantity.thermal)

    def _scaled(self, quantity: Quantity, unit: Unit) -> Quantity:
        if quantity.unit == unit:
            return quantity
        factor = quantity.unit.factor_to(unit)
        self.conversions.append((quantity.unit, unit))
        scaled = quantity if factor == 1 else self._adjusted(quantity, "mul", factor)
        return Quantity(scaled.slot, unit, quantity.thermal)

    def _shifted(self, quantity: Quantity, unit: Unit) -> Quantity:
        scaled, offset = self._scaled(quantity, unit), quantity.unit.offset_to(unit)
        return self._adjusted(scaled, "add", offset) if offset else scaled

    def _negative(self, inner: Quantity) -> Quantity:
        if not inner.thermal or inner.thermal.is_difference:
            return replace(inner, slot=self._emit("neg", inner))
        thermal = Thermal(Role.INTERVAL, guessed=True)
        return Quantity(self._emit("neg", inner), inner.unit, thermal, inner)

    def _sum(self, left: Quantity, right: Quantity, subtract: bool) -> Quantity:
        if left.unit.dimension != right.unit.dimension:
            raise Refusal.of(
                "unit_mismatch",
                N_(
                    "Quantities in “%(left)s” and in “%(right)s” cannot be added or subtracted. "
                    "A number that has a unit must be an input."
                ),
                left=str(left.unit),
                right=str(right.unit),
            )
        if right.opposite:
            return self._sum(left, right.opposite, not subtract)
        if left.opposite and not subtract:
            return self._sum(right, left.opposite, True)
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
        slot = self._emit("sub" if subtract else "add", convert(left, unit), convert(right, unit))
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
        if not thermal.is_difference:
            return replace(self._shifted(quantity, read_unit("K")), thermal=Thermal(Role.KELVIN))
        if thermal.guessed:
            self.guessed_in.append(self.place[0])
        return Quantity(quantity.slot, Unit(quantity.unit.powers), Thermal(Role.DIFFERENCE))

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
    if "°" in str(unit):
        return Quantity(slot, unit, Thermal(Role.DIFFERENCE))
    return Quantity(slot, unit, Thermal(Role.SMALL_KELVIN, guessed=True))
