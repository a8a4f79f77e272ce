"""A model as a flat list of instructions, which runs on numbers and on NumPy arrays alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from labunc.metrology.model.reference import SENSOR_OPERATIONS

UFUNCS: dict[str, np.ufunc] = {
    "add": np.add,
    "sub": np.subtract,
    "mul": np.multiply,
    "div": np.divide,
    "pow": np.power,
    "neg": np.negative,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "abs": np.absolute,
}
# These have no derivatives, and serve only the formulas of sizes.
_OF_SIZES = {"min": np.minimum, "max": np.maximum, "sign": np.sign}
OPERATIONS: dict[str, Callable[..., Any]] = {**UFUNCS, **_OF_SIZES, **SENSOR_OPERATIONS}


class Instruction(NamedTuple):
    """`slots[slot] = OPERATIONS[op](*slots[operands])`, from `position` in an `equation`."""

    slot: int
    op: str
    operands: tuple[int, ...]
    equation: int
    position: int


@dataclass
class Tape:
    """Slots 0 to `inputs` − 1 hold the inputs; each other slot is a constant or is written once.

    A tape is shared through a cache once it is compiled: read it, never add to it.
    """

    inputs: int
    constants: dict[int, float] = field(default_factory=dict)
    instructions: list[Instruction] = field(default_factory=list)
    _known: dict[object, int] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return self.inputs + len(self._known)

    def constant(self, value: float) -> int:
        slot = self._known.setdefault(value, len(self))
        self.constants.setdefault(slot, value)
        return slot

    def apply(self, op: str, operands: tuple[int, ...], equation: int, position: int) -> int:
        """The slot of this operation: one already written, or a constant, if it can be."""
        if all(operand in self.constants for operand in operands):
            with np.errstate(all="ignore"):
                value = OPERATIONS[op](*(self.constants[operand] for operand in operands))
            if np.isfinite(value):
                return self.constant(float(value))
        if (op, operands) not in self._known:
            self.instructions.append(Instruction(len(self), op, operands, equation, position))
        return self._known.setdefault((op, operands), len(self))

    def run(self, inputs: Sequence[Any]) -> list[Any]:
        """Every slot's value. Outside the model's domain some slot is NaN or infinite."""
        slots: list[Any] = [*map(np.float64, inputs), *[None] * len(self._known)]
        for slot, value in self.constants.items():
            slots[slot] = np.float64(value)
        with np.errstate(all="ignore"):
            for slot, op, operands, _, _ in self.instructions:
                slots[slot] = OPERATIONS[op](*[slots[operand] for operand in operands])
        return slots
