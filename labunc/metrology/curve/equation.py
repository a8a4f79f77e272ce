"""A curve given as an equation in x, in the language of measurement models."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from labunc.metrology.curve.shapes import Array
from labunc.metrology.model.lexer import canonical, is_name, tokens
from labunc.metrology.model.parser import ARITY, PI, Step, parse_equation
from labunc.metrology.model.partials import partials
from labunc.metrology.model.tape import UFUNCS, Tape
from labunc.notices import N_, Refusal


def with_left_side(text: str) -> str:
    """The equation as `y = …`, whether it was typed with that, with `=` alone or with neither."""
    opening = [token.text for token in islice(tokens(text), 2)]
    if opening[0] == "=":
        return f"y{text}"
    return text if opening[-1] == "=" else f"y={text}"


@dataclass(frozen=True)
class Equation:
    """A `Shape` whose tape takes x and then the parameters."""

    names: tuple[str, ...]
    tape: Tape
    output: int

    @classmethod
    def compile(cls, text: str, names: Sequence[str]) -> Self:
        slots = _slots(names)
        whole = with_left_side(text)
        tape = Tape(len(slots))
        try:
            steps = parse_equation(whole).steps
            output = _write(steps, slots, tape)
        except Refusal as refusal:
            added = len(whole) - len(text)
            raise Refusal(
                replace(notice, field="equation", position=max(0, (notice.position or 0) - added))
                for notice in refusal.notices
            ) from None
        used = {canonical(step.text) for step in steps if step.op == "name"}
        if "x" not in used:
            raise Refusal.of("invalid_value", N_("The equation must use x."), field="equation")
        if unused := [name for name in names if canonical(name) not in used]:
            template = N_("The equation does not use these parameters: %(names)s.")
            raise Refusal.of("invalid_value", template, field="start", names=", ".join(unused))
        return cls(tuple(names), tape, output)

    def value(self, x: ArrayLike, coefficients: Array) -> Array:
        return self.tape.run([x, *coefficients])[self.output]

    def slope(self, x: ArrayLike, coefficients: Array) -> Array:
        return self._derivatives(x, coefficients)[0]

    def gradient(self, x: ArrayLike, coefficients: Array) -> Array:
        return np.stack(self._derivatives(x, coefficients)[1:], axis=-1)

    def to_parameters(self) -> Array:
        return np.eye(len(self.names))

    def _derivatives(self, x: ArrayLike, coefficients: Array) -> list[Array]:
        """By x and by each parameter, in one pass backwards through the tape."""
        values = self.tape.run([x, *coefficients])
        adjoints = {self.output: np.ones_like(values[self.output])}
        with np.errstate(all="ignore"):
            for slot, op, operands, _, _ in reversed(self.tape.instructions):
                adjoint = adjoints.pop(slot)
                firsts = _first_partials(op, [values[i] for i in operands], values[slot])
                for operand, partial in zip(operands, firsts, strict=True):
                    # Zero wins over infinity: at x = 0, (x/c)^0.5 does not depend on c.
                    term = np.where((adjoint == 0) | (partial == 0), 0.0, adjoint * partial)
                    adjoints[operand] = adjoints.get(operand, 0.0) + term
        return [adjoints[slot] for slot in range(self.tape.inputs)]


def _slots(names: Sequence[str]) -> dict[str, int]:
    slots = {"x": 0}
    for name in names:
        if not is_name(name) or name == "x":
            template = N_("%(name)s cannot be the name of a parameter.")
            raise Refusal.of("invalid_value", template, field="start", name=name)
        if canonical(name) in slots:
            raise Refusal.of(
                "invalid_value", N_("%(name)s is defined twice."), field="start", name=name
            )
        slots[canonical(name)] = len(slots)
    return slots


def _write(steps: Sequence[Step], slots: dict[str, int], tape: Tape) -> int:
    """Put the steps on the tape, and return the slot of their result."""
    stack: list[int] = []
    for op, text, position in steps:
        if op == "number":
            stack.append(tape.constant(float(text)))
        elif op == "name" and canonical(text) in slots:
            stack.append(slots[canonical(text)])
        elif op == "name" and text in PI:
            stack.append(tape.constant(math.pi))
        elif op == "name":
            template = N_("%(name)s is neither x nor a parameter with a starting value.")
            raise Refusal.of("unknown_name", template, position=position, name=text)
        elif op in UFUNCS:
            operands = tuple(stack.pop() for _ in range(ARITY[op]))[::-1]
            stack.append(tape.apply(op, operands, 0, position))
        elif op != "group":
            template = N_("%(name)s cannot be used in a curve.")
            raise Refusal.of("syntax", template, position=position, name=text)
    return stack[0]


def _first_partials(op: str, operands: list[Any], z: Any) -> tuple[Any, ...]:
    # The model's own rules for these two take single numbers only.
    if op == "pow":
        a, b = operands
        return np.where(b == 0, 0.0, b * a ** (b - 1)), np.where(z == 0, 0.0, z * np.log(a))
    if op == "atan2":
        a, b = operands
        return b / (a * a + b * b), -a / (a * a + b * b)
    return partials(op, operands, z)[0]
