"""Write a parsed expression to a tape, with its units checked and converted."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from labunc.metrology.model.lexer import canonical
from labunc.metrology.model.parser import ARITY, FUNCTIONS, PI, Step, parse_equation
from labunc.metrology.model.reference import REFERENCE, Parameter
from labunc.metrology.model.tape import Tape
from labunc.metrology.schema import did_you_mean
from labunc.metrology.units.algebra import Algebra, Quantity
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import Role, Thermal
from labunc.metrology.units.unit import ONE
from labunc.notices import N_, Notice, Refusal

# Tables print the ends of a range rounded, and what they print is accepted.
_SLACK = 5e-5


class Argument(NamedTuple):
    """Of a reference function: where it is on the tape, and where the call is in the model."""

    function: str
    parameter: Parameter
    slot: int
    equation: int
    position: int

    def check(self, slots: Sequence[Any]) -> Notice | None:
        """Outside the function's range: a warning, or a refusal if it cannot be extrapolated."""
        value, (low, high) = float(slots[self.slot]), self.parameter.limits()
        if not abs(value - (low + high) / 2) > (0.5 + _SLACK) * (high - low):
            return None
        figures = {"value": value, "low": low, "high": high}
        unit = self.parameter.units[0]
        values = {key: f"{number:.6g} {unit}".rstrip() for key, number in figures.items()}
        template = N_("%(name)s holds from %(low)s to %(high)s, but is used at %(value)s.")
        notice = Notice("outside_valid_range", template, {"name": self.function, **values})
        if not self.parameter.extrapolates:
            place = f"model.{self.equation}"
            raise Refusal(
                [replace(notice, code="outside_domain", field=place, position=self.position)]
            )
        return notice


class Writer:
    """`scope` holds the quantities so far, by canonical name, and `declared` all that will come."""

    def __init__(self, tape: Tape, scope: dict[str, Quantity], declared: Mapping[str, int]) -> None:
        self.algebra, self.scope, self.declared = Algebra(tape), scope, declared
        self.arguments: list[Argument] = []
        # The units, such as %, of the quantities that a bare number was added to.
        self.beside_numbers: list[str] = []

    def write(self, steps: Sequence[Step], equation: int, is_label: bool) -> Quantity:
        """Where units are only labels, a reference function takes and gives plain numbers."""
        stack: list[Quantity] = []
        for step in steps:
            self.algebra.place = equation, step.position
            operands = [stack.pop() for _ in range(ARITY[step.op])][::-1]
            try:
                stack.append(self._applied(step, operands, is_label))
            except Refusal as refusal:
                notices = (replace(notice, position=step.position) for notice in refusal.notices)
                raise Refusal(notices) from None
        return stack[0]

    def _applied(self, step: Step, operands: list[Quantity], is_label: bool) -> Quantity:
        op = step.op
        if op == "number":
            return self._constant(float(step.text))
        if op == "name":
            return self._looked_up(step.text)
        if op in FUNCTIONS and step.text in self.declared:
            template = N_("%(name)s is a variable here, so it cannot be used as a function.")
            raise Refusal.of("syntax", template, name=step.text)
        if op in REFERENCE:
            return self._called(op, operands, is_label)
        if op in ("add", "sub", "min", "max"):
            self._note_bare_number(*operands)
        if op in ("min", "max"):
            return self._extreme(op, *operands)
        if op == "sign":
            return Quantity(self._emit(op, operands[0].slot))
        return self.algebra.apply(op, operands)

    def _constant(self, number: float) -> Quantity:
        return Quantity(self.algebra.tape.constant(number))

    def _emit(self, op: str, *slots: int) -> int:
        return self.algebra.tape.apply(op, slots, *self.algebra.place)

    def _looked_up(self, name: str) -> Quantity:
        key = canonical(name)
        if key in self.scope:
            return self.scope[key]
        if key in self.declared:
            template = N_("%(name)s is used before the equation that defines it.")
            raise Refusal.of("unknown_name", template, name=name)
        if key in PI:
            return self._constant(math.pi)
        raise unknown_name(name, list(self.scope))

    def _note_bare_number(self, *pair: Quantity) -> None:
        for number, other in (pair, pair[::-1]):
            is_fraction = not other.unit.dimension and other.unit.scale != 1
            if is_fraction and self.algebra.tape.constants.get(number.slot):
                self.beside_numbers.append(str(other.unit))

    def _extreme(self, op: str, left: Quantity, right: Quantity) -> Quantity:
        """In the unit of the first, except that a bare zero is zero in any unit."""
        if self.algebra.tape.constants.get(left.slot) == 0:
            left, right = right, left
        if self.algebra.tape.constants.get(right.slot) != 0:
            is_step = any(_is_step(quantity.thermal) for quantity in (left, right))
            right = self.algebra.expressed(right, left.unit, "difference" if is_step else None)
            left = replace(left, thermal=right.thermal) if is_step else left
        return Quantity(self._emit(op, left.slot, right.slot), left.unit, left.thermal)

    def _called(self, name: str, operands: list[Quantity], is_label: bool) -> Quantity:
        function, slots = REFERENCE[name], {}
        for parameter, operand in zip(function.parameters, operands, strict=True):
            is_plain = is_label and operand.unit == ONE
            slot = operand.slot if is_plain else self._converted(operand, name, parameter)
            self.arguments.append(Argument(name, parameter, slot, *self.algebra.place))
            slots[parameter.name] = slot
        if function.definition:
            slot = self._defined(function.definition, slots)
        else:
            slot = self._emit(name, *slots.values())
        unit = ONE if is_label else read_unit(function.unit)
        return Quantity(slot, unit, Thermal(Role.ABSOLUTE) if unit.is_temperature else None)

    def _converted(self, operand: Quantity, function: str, parameter: Parameter) -> int:
        for unit in map(read_unit, parameter.units):
            if unit.dimension != operand.unit.dimension:
                continue
            # What the model subtracts may be a correction, so only a declared difference is one.
            if operand.thermal and operand.thermal.role is Role.DIFFERENCE:
                template = N_("%(function)s needs a temperature, and this is a difference.")
                raise Refusal.of("unit_mismatch", template, function=function)
            return self.algebra.expressed(operand, unit, "absolute").slot
        raise Refusal.of(
            "unit_mismatch",
            N_("%(function)s needs its %(name)s in a unit such as “%(wanted)s”, not “%(given)s”."),
            function=function,
            name=parameter.name,
            wanted=parameter.units[0] or "1",
            given=str(operand.unit),
        )

    def _defined(self, definition: Sequence[str], slots: dict[str, int]) -> int:
        """Write out a function's own equations. Any fault in them points at its call."""
        equation, position = self.algebra.place
        inner = Writer(self.algebra.tape, {name: Quantity(at) for name, at in slots.items()}, {})
        for name, steps in map(parse_equation, definition):
            placed = [step._replace(position=position) for step in steps]
            inner.scope[name] = inner.write(placed, equation, is_label=True)
        return inner.scope[name].slot


def _is_step(thermal: Thermal | None) -> bool:
    return thermal is not None and (thermal.is_difference or thermal.role is Role.SMALL_KELVIN)


def unknown_name(name: str, known: list[str]) -> Refusal:
    if nearest := did_you_mean(name, known):
        template = N_("%(name)s is not known. Did you mean %(nearest)s?")
        return Refusal.of("unknown_name", template, name=name, nearest=nearest)
    return Refusal.of("unknown_name", N_("%(name)s is not known."), name=name)
