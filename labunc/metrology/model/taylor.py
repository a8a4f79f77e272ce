"""A tape's Taylor expansion about one point: its value, its gradient and the next terms."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from labunc.metrology.model.partials import LINEAR, partials
from labunc.metrology.model.tape import Tape
from labunc.notices import N_, Refusal

Vector = NDArray[np.float64]


class Expansion:
    def __init__(self, tape: Tape, point: Sequence[float]) -> None:
        self.tape = tape
        self.values = tape.run(point)
        for instruction in tape.instructions:
            if not math.isfinite(self.values[instruction.slot]):
                raise Refusal.of(
                    "outside_domain",
                    N_(
                        "This has no finite value at the inputs' values: look for a division by "
                        "zero, a function outside its domain or a number that is too large."
                    ),
                    field=f"model.{instruction.equation}",
                    position=instruction.position,
                )
        with np.errstate(all="ignore"):
            self._steps = [
                (
                    slot,
                    op,
                    operands,
                    partials(op, [self.values[i] for i in operands], self.values[slot]),
                )
                for slot, op, operands, _, _ in tape.instructions
            ]

    def derivatives(self, output: int) -> dict[int, float]:
        """∂output/∂slot for each slot that the output depends on (reverse accumulation)."""
        found = {output: 1.0}
        for slot, _, operands, (first, _, _) in reversed(self._steps):
            if slot in found:
                for operand, partial in zip(operands, first, strict=True):
                    found[operand] = found.get(operand, 0.0) + found[slot] * float(partial)
        return found

    def second_order(self, output: int, spreads: Mapping[int, Vector], u: float) -> float | None:
        """`u` with the next Taylor terms (GUM 5.1.2, note), or None if they give no variance.

        `spreads` writes each uncertain input as a combination of independent variables of unit
        variance. In these the GUM's terms are ½‖H‖² + g·∇(∇²f), which needs only vectors.
        """
        weights = self.derivatives(output)
        with np.errstate(all="ignore"):
            gradients, steps = self._gradients(weights, spreads)
            if output not in gradients:
                return u
            curvature = _hessian_norm(steps, weights, gradients)
            third = _third(steps, gradients, gradients[output] / u, output) if u else 0.0
        scale = math.hypot(u, curvature / math.sqrt(2))
        ratio = 1 + (u / scale) * (third / scale) if scale else 0.0
        result = scale * math.sqrt(ratio) if ratio >= 0 else math.nan
        return result if math.isfinite(result) else None

    def _gradients(
        self, needed: Mapping[int, float], spreads: Mapping[int, Vector]
    ) -> tuple[dict[int, Vector], list[Any]]:
        """Each uncertain slot's gradient, and the steps between them with their live operands."""
        gradients, steps = dict(spreads), []
        for slot, op, operands, orders in self._steps:
            live = [(i, operand) for i, operand in enumerate(operands) if operand in gradients]
            if live and slot in needed:
                gradients[slot] = _chain(orders[0], live, gradients)
                pairs = [] if op in LINEAR else [(i + j, a, b) for i, a in live for j, b in live]
                steps.append((slot, live, pairs, orders))
        return gradients, steps


def _chain(first: Sequence[Any], live: list[tuple[int, int]], of: Mapping[int, Any]) -> Any:
    i, operand = live[0]
    total = first[i] * of[operand]
    return total + first[1] * of[live[1][1]] if len(live) == 2 else total


def _hessian_norm(
    steps: list[Any], weights: Mapping[int, float], gradients: Mapping[int, Vector]
) -> float:
    terms = [
        (weights[slot] * second[order], gradients[a], gradients[b])
        for slot, _, pairs, (_, second, _) in steps
        for order, a, b in pairs
        if second[order]
    ]
    if not terms:
        return 0.0
    factors, left, right = map(np.array, zip(*terms, strict=True))
    hessian = (left.T * factors) @ right
    largest = np.abs(hessian).max()
    return float(largest * np.sqrt(np.square(hessian / largest).sum())) if largest else 0.0


def _third(
    steps: list[Any], gradients: Mapping[int, Vector], direction: Vector, output: int
) -> float:
    """The derivative of the output's Laplacian along `direction`."""
    slope = {slot: gradient.dot(direction) for slot, gradient in gradients.items()}
    laplacian = dict.fromkeys(gradients, 0.0)
    # The derivatives along the direction of each slot's gradient and of its Laplacian.
    turn = dict.fromkeys(gradients, np.zeros_like(direction))
    change = laplacian.copy()
    for slot, live, pairs, (first, second, third) in steps:
        laplacian[slot] = _chain(first, live, laplacian)
        turn[slot] = _chain(first, live, turn)
        change[slot] = _chain(first, live, change)
        for order, a, b in pairs:
            curve = second[order]
            twist = sum(third[order + k] * slope[c] for k, c in live)
            if curve or twist:
                overlap = gradients[a].dot(gradients[b])
                laplacian[slot] += curve * overlap
                turn[slot] += curve * slope[b] * gradients[a]
                change[slot] += twist * overlap + curve * (
                    slope[b] * laplacian[a] + 2 * turn[a].dot(gradients[b])
                )
    return float(change[output])
