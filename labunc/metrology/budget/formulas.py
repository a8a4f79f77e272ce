"""Sizes that are formulas. Each is worked out once, at the estimates, and is not differentiated."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from labunc.metrology.budget.expressions import Argument, Writer, unknown_name
from labunc.metrology.model.lexer import canonical
from labunc.metrology.model.parser import PI, parse_formula
from labunc.metrology.model.tape import Tape
from labunc.metrology.units import as_differences
from labunc.metrology.units.algebra import Quantity
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Notice, Refusal

_LONE_TEMPERATURE = N_(
    "%(name)s is in %(unit)s. If it is a difference, say so. To use a temperature's number of "
    "degrees in a formula, subtract an input of 0 %(unit)s from it."
)


class _Program(NamedTuple):
    tape: Tape
    result: int
    arguments: tuple[Argument, ...]
    beside_numbers: tuple[str, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Estimates:
    """What a formula may use: `quantities` by canonical name, and the value in each one's slot."""

    quantities: Mapping[str, Quantity]
    slots: Sequence[Any]

    def size(self, text: str, unit: str | None, is_label: bool) -> float:
        """What the formula comes to in `unit`."""
        program, used = self._program(text, unit, is_label)
        slots = program.tape.run([self.slots[quantity.slot] for quantity in used])
        try:
            for argument in program.arguments:
                argument.check(slots)
        except Refusal as refusal:
            raise Refusal(replace(notice, field="") for notice in refusal.notices) from None
        if not all(map(math.isfinite, slots)):
            template = N_("The formula has no finite value at the inputs' values.")
            raise Refusal.of("outside_domain", template)
        if (size := float(slots[program.result])) < 0:
            template = N_("The formula comes to %(size)s, but a size cannot be negative. Use abs.")
            raise Refusal.of("invalid_value", template, size=f"{size:.6g}")
        return size + 0.0

    def warnings(self, text: str, unit: str | None, is_label: bool, name: str) -> Iterator[Notice]:
        program, _ = self._program(text, unit, is_label)
        yield from program.warnings
        for beside in program.beside_numbers:
            template = N_(
                "A formula of %(name)s adds a bare number to a quantity in %(unit)s. It counts as "
                "a pure number: to have it in %(unit)s, make it an input."
            )
            yield Notice.of("bare_number", template, name=name, unit=beside)

    def _program(
        self, text: str, unit: str | None, is_label: bool
    ) -> tuple[_Program, list[Quantity]]:
        used = {}
        for step in parse_formula(text):
            if step.op != "name":
                continue
            if (key := canonical(step.text)) in self.quantities:
                used[key] = self.quantities[key]
            elif key not in PI:
                [notice] = unknown_name(step.text, list(self.quantities)).notices
                raise Refusal([replace(notice, position=step.position)])
        operands = tuple(
            (key, Quantity(slot, quantity.unit, quantity.thermal))
            for slot, (key, quantity) in enumerate(used.items())
        )
        return _compiled(text, operands, unit, is_label), list(used.values())


def names_in(text: str) -> set[str]:
    """The canonical names that a formula uses."""
    return {canonical(step.text) for step in parse_formula(text) if step.op == "name"}


@lru_cache(maxsize=2048)
def _compiled(
    text: str, operands: tuple[tuple[str, Quantity], ...], unit: str | None, is_label: bool
) -> _Program:
    writer = Writer(Tape(len(operands)), dict(operands), {})
    try:
        result = writer.write(parse_formula(text), 0, is_label)
    except Refusal as refusal:
        notice = refusal.notices[0]
        if notice.code == "ambiguous_temperature":
            raise Refusal([replace(notice, template=_LONE_TEMPERATURE)]) from None
        raise
    # Numbers alone are in the component's unit, as one number is.
    if operands:
        difference, wanted = as_differences(result.unit, read_unit(unit))
        result = replace(result, unit=difference)
        if result.unit.dimension != wanted.dimension:
            template = N_("The formula comes out in “%(given)s”, but this size is in “%(wanted)s”.")
            given = str(result.unit.simplified())
            raise Refusal.of("unit_mismatch", template, given=given, wanted=unit or "1")
        result = writer.algebra.expressed(result, wanted, "difference")
    arguments, beside = tuple(writer.arguments), tuple(writer.beside_numbers)
    warnings = tuple(writer.algebra.warnings([quantity.unit for _, quantity in operands]))
    return _Program(writer.algebra.tape, result.slot, arguments, beside, warnings)
