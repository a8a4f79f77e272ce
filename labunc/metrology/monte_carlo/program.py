"""A tape, arranged to run on a block of trials in as few arrays as it can."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from labunc.metrology.model.tape import OPERATIONS, Tape
from labunc.metrology.model.taylor import Vector
from labunc.metrology.monte_carlo.sources import Source


class Step(NamedTuple):
    """An operation, a draw, or the number of an output to hand over."""

    action: Callable[..., object] | Source | int
    reads: Sequence[int]
    writes: Sequence[int]


def slots_behind(tape: Tape, outputs: Sequence[int]) -> set[int]:
    """The outputs' slots, and all that they are computed from."""
    slots = set(outputs)
    for instruction in reversed(tape.instructions):
        if instruction.slot in slots:
            slots.update(instruction.operands)
    return slots


class Program:
    """Each input is drawn just before its first use, and an array is reused after its last.

    So `width`, the number of arrays, does not grow with the inputs of a sum or a product.
    """

    def __init__(
        self, tape: Tape, values: Sequence[float], sources: Sequence[Source], outputs: Sequence[int]
    ) -> None:
        self.outputs = outputs
        self._nominal = tape.run(values)
        self._varying = {slot for source in sources for slot in source.slots}
        for slot, _, operands, _, _ in tape.instructions:
            if not self._varying.isdisjoint(operands):
                self._varying.add(slot)
        self._steps = list(self._ordered(tape, sources))
        self._rows = self._allocated()
        self.width = max(self._rows.values(), default=0) + 1

    def run(
        self, random: Generator, arrays: Sequence[Vector]
    ) -> Iterator[tuple[int, Vector] | None]:
        """Each output's number and values, which the next step may overwrite.

        None comes wherever the work may be abandoned.
        """
        slots = self._nominal.copy()
        for slot, row in self._rows.items():
            slots[slot] = arrays[row]
        for action, reads, writes in self._steps:
            if callable(action):
                action(*[slots[slot] for slot in reads], out=slots[writes[0]])
                yield None
            elif isinstance(action, int):
                yield action, np.broadcast_to(slots[reads[0]], len(arrays[0]))
            else:
                yield from action.draw(random, [slots[slot] for slot in writes])

    def _ordered(self, tape: Tape, sources: Sequence[Source]) -> Iterator[Step]:
        needed = slots_behind(tape, self.outputs) & self._varying
        waiting = defaultdict(list)
        for number, slot in enumerate(self.outputs):
            waiting[slot].append(Step(number, (slot,), ()))
        steps = []
        for slot, op, operands, _, _ in tape.instructions:
            if slot in needed:
                steps += [Step(OPERATIONS[op], operands, (slot,)), *waiting.pop(slot, ())]
        steps += [step for left in waiting.values() for step in left]
        undrawn = {slot: source for source in sources for slot in source.slots}
        for step in steps:
            for slot in step.reads:
                if source := undrawn.get(slot):
                    yield Step(source, (), source.slots)
                    for drawn in source.slots:
                        del undrawn[drawn]
            yield step

    def _allocated(self) -> dict[int, int]:
        last_read = {slot: n for n, step in enumerate(self._steps) for slot in step.reads}
        rows: dict[int, int] = {}
        free, width = list[int](), 0
        for n, (_, reads, writes) in enumerate(self._steps):
            free += {rows[slot] for slot in reads if slot in rows and last_read[slot] == n}
            for slot in writes:
                rows[slot] = free.pop() if free else width
                width = max(width, rows[slot] + 1)
        return rows
