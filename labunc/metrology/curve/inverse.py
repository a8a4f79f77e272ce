"""Find the x at which a curve has a given y."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from labunc.metrology.curve.shapes import Array, Shape

_CELLS = 1024
# How far beyond the points a solution is looked for, in ranges of x.
_BEYOND = np.geomspace(1e-3, 1e6, 200)
_HALVINGS = 50
_MOST_STEPS = 100
_EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True)
class Branch:
    """A stretch on which the curve only rises or only falls, tabulated in the order of rising y."""

    x: Array
    y: Array

    @classmethod
    def of(cls, x: Array, y: Array) -> Self:
        return cls(x, y) if y[0] <= y[-1] else cls(x[::-1], y[::-1])

    def solve(self, shape: Shape, coefficients: Array, y: float) -> float | None:
        from scipy.optimize import brentq

        if not self.y[0] <= y <= self.y[-1]:
            return None
        above = max(1, int(np.argmax(self.y >= y)))
        ends = self.x[above - 1 : above + 1]
        misses = [float(shape.value(end, coefficients)) - y for end in ends]
        if np.sign(misses[0]) == np.sign(misses[1]):  # at one end, but for float error
            return float(ends[np.argmin(np.abs(misses))])
        tolerance = max(_EPSILON * abs(ends[1] - ends[0]) * 1e-6, 1e-300)
        return float(
            brentq(lambda x: shape.value(x, coefficients) - y, *ends, xtol=tolerance, disp=False)
        )


def find_branches(shape: Shape, coefficients: Array, points: Array) -> list[Branch]:
    """The branches that reach into the points' range, each followed as far as it goes.

    A branch ends at a turning point, at a pole, or where the equation has no value.
    """
    low, high = points.min(), points.max()
    beyond = ((high - low) or abs(high) or 1.0) * _BEYOND
    # The quantiles keep the grid fine where points crowd, as in a dilution series.
    within = np.linspace(low, high, _CELLS + 1), np.quantile(points, np.linspace(0, 1, _CELLS + 1))
    with np.errstate(all="ignore"):
        x = np.unique(np.concatenate([low - beyond, *within, high + beyond]))
        x = np.union1d(x, _ends_of_branches(shape, coefficients, x))
        y = shape.value(x, coefficients)
        breaks = np.flatnonzero(~_Anchors(shape, coefficients, x[:-1]).lead_to(x[1:])) + 1
    return [
        Branch.of(xs, ys)
        for xs, ys in zip(np.split(x, breaks), np.split(y, breaks), strict=True)
        if len(xs) > 1 and xs[0] <= high and xs[-1] >= low
    ]


class _Anchors:
    """Points of the curve, from which to ask whether it goes on in the same direction."""

    def __init__(self, shape: Shape, coefficients: Array, x: Array) -> None:
        self.shape, self.coefficients, self.x = shape, coefficients, x
        self.y = shape.value(x, coefficients)
        self.direction = np.sign(shape.slope(x, coefficients))
        self.usable = np.isfinite(self.y) & (np.abs(self.direction) == 1)

    def lead_to(self, x: Array) -> NDArray[np.bool_]:
        there = _Anchors(self.shape, self.coefficients, x)
        # Across a pole the slope may keep its sign, but y jumps the other way.
        rise = (there.y - self.y) * self.direction * np.sign(x - self.x)
        steady = (there.direction == self.direction) & (rise >= -1e-12 * np.abs(self.y))
        return self.usable & there.usable & steady


def _ends_of_branches(shape: Shape, coefficients: Array, grid: Array) -> Array:
    """In each cell that holds a break, the furthest x that either side reaches, by bisection."""
    broken = ~_Anchors(shape, coefficients, grid[:-1]).lead_to(grid[1:])
    left, right = grid[:-1][broken], grid[1:][broken]
    reached, limit = np.concatenate([left, right]), np.concatenate([right, left])
    anchors = _Anchors(shape, coefficients, reached)
    for _ in range(_HALVINGS if anchors.usable.any() else 0):
        middle = reached / 2 + limit / 2
        onward = anchors.lead_to(middle)
        reached, limit = np.where(onward, middle, reached), np.where(onward, limit, middle)
    return reached


def invert_near(shape: Shape, coefficients: Array, y: ArrayLike, near: float, span: float) -> Array:
    """For each drawn curve, the x on the branch through `near`; NaN where it never reaches y.

    Newton's method, with a step halved whenever it does not come closer on that branch.
    """
    with np.errstate(all="ignore"):
        miss = shape.value(near, coefficients) - np.asarray(y, float)
        size, miss = miss.shape, miss.ravel()
        targets = np.broadcast_to(y, size).ravel()
        curves = np.stack([np.broadcast_to(row, size).ravel() for row in coefficients])
        x = np.full(miss.shape, near, float)
        slope = shape.slope(x, curves)
        step, direction = -miss / slope, np.sign(slope)
        # Newton's error is the square of its last step, so this leaves only float error.
        tolerance = 1e-8 * span + 8 * _EPSILON * abs(near)
        solutions = np.full(miss.shape, np.nan)
        pending, whole = np.arange(miss.size), np.ones(miss.shape, bool)
        for _ in range(_MOST_STEPS):
            solved = whole & (np.abs(step) <= tolerance + 1e-12 * np.abs(x - near))
            solutions[pending[solved]] = (x + step)[solved]
            going = ~solved & np.isfinite(step)
            if not going.any():
                break
            pending, x, step, miss = pending[going], x[going], step[going], miss[going]
            trial, drawn = x + step, curves[:, pending]
            trial_miss = shape.value(trial, drawn) - targets[pending]
            slope = shape.slope(trial, drawn)
            whole = (np.abs(trial_miss) < np.abs(miss)) & (np.sign(slope) == direction[pending])
            x, miss = np.where(whole, trial, x), np.where(whole, trial_miss, miss)
            step = np.where(whole, -trial_miss / slope, step / 2)
    return solutions.reshape(size)
