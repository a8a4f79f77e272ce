"""A fitted curve: its values, its uncertainty, and reading it in both directions."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from labunc.metrology.curve.document import WEIGHT_LAWS, Curve
from labunc.metrology.curve.inverse import Branch, find_branches, invert_near
from labunc.metrology.curve.shapes import Array, Shape
from labunc.metrology.finite import out_of_range
from labunc.notices import N_, Refusal


class Estimate(NamedTuple):
    value: float
    u: float


@dataclass(frozen=True, eq=False)
class Fit:
    """The `coefficients` have the covariance `root @ root.T`.

    They are an equation's parameters, or a polynomial's in a well-conditioned basis. With z
    independent and of unit variance, `coefficients + root @ z` has that covariance; where the
    `dof` are finite, one χ² scales all of z and a new response's scatter together. Methods that
    take `drawn` coefficients take one row for each coefficient and one column for each draw.
    """

    curve: Curve
    shape: Shape
    coefficients: Array
    root: Array
    # Each point's signed distance from the curve, in its own u; without weights, in y's unit.
    distances: Array
    # The x that the fit takes each point to have. It differs only where x is uncertain.
    adjusted_x: Array

    @property
    def residual_dof(self) -> int:
        return len(self.distances) - len(self.coefficients)

    @property
    def dof(self) -> float:
        """Of every uncertainty that comes from the curve."""
        return self.residual_dof if self.curve.is_scaled else math.inf

    @cached_property
    def residual_sd(self) -> float | None:
        """With weights, √(χ²/(n − p)). There is none where n = p."""
        if not self.residual_dof:
            return None
        return math.hypot(*self.distances) / math.sqrt(self.residual_dof)

    @property
    def scale(self) -> float:
        """What the points' stated or relative uncertainties are multiplied by."""
        return (self.residual_sd or 0.0) if self.curve.is_scaled else 1.0

    @cached_property
    def x_range(self) -> tuple[float, float]:
        return min(self.curve.x), max(self.curve.x)

    def covers(self, x: float) -> bool:
        low, high = self.x_range
        slack = 1e-9 * (high - low) + 1e-15 * abs(x)
        return low - slack <= x <= high + slack

    def draw(self, z: Array) -> Array:
        """The coefficients for each column of standardised variables `z`."""
        return self.coefficients[:, None] + self.root @ z

    def value(self, x: ArrayLike, drawn: Array | None = None) -> Array:
        return self.shape.value(x, self.coefficients if drawn is None else drawn)

    def slope(self, x: ArrayLike, drawn: Array | None = None) -> Array:
        return self.shape.slope(x, self.coefficients if drawn is None else drawn)

    def gradient(self, x: ArrayLike) -> Array:
        """The derivatives of y by the coefficients, along a new last axis."""
        return self.shape.gradient(x, self.coefficients)

    def loadings(self, x: ArrayLike) -> Array:
        """The derivatives of y by z. The dot product of two is the covariance of their y."""
        return self.gradient(x) @ self.root

    def u_curve(self, x: ArrayLike) -> Array:
        """The standard uncertainty of the curve's y at an exact x."""
        return np.hypot.reduce(self.loadings(x), axis=-1, initial=0.0)

    def u_response(self, y: float, u: float | None = None, n: int = 1) -> float | None:
        """Of a new response: its own `u`, or the points' scatter for a mean of `n` readings.

        None where the points have their own uncertainties, which say nothing of a new one.
        """
        if u is not None:
            return u * self.scale if self.curve.weights == "relative" else u
        if self.curve.u_y is not None:
            return None
        variable, power = WEIGHT_LAWS.get(self.curve.weights, ("y", 0.0))
        level = self.x_at(y) if variable == "x" else y
        return self.scale * abs(level) ** power / math.sqrt(n)

    def forward(self, x: float, u: float = 0.0) -> Estimate:
        """The y at an x whose standard uncertainty is `u`."""
        with np.errstate(all="ignore"):
            y = float(self.value(x))
            u_y = math.hypot(self.u_curve(x), self.slope(x) * u if u else 0.0)
        if not (math.isfinite(y) and math.isfinite(u_y)):
            template = N_("The curve has no finite value or slope at x = %(x)s.")
            raise Refusal.of("outside_domain", template, x=f"{x:.6g}")
        return Estimate(y, u_y)

    def backward(self, y: float, u: float = 0.0) -> Estimate:
        """The x of a response whose standard uncertainty is `u`, as `u_response` gives it."""
        x = self.x_at(y)
        with np.errstate(all="ignore"):
            u_x = float(math.hypot(self.u_curve(x), u) / np.abs(self.slope(x)))
        if not math.isfinite(u_x):
            raise out_of_range()
        return Estimate(x, u_x)

    def x_at(self, y: float) -> float:
        """The one solution within the points' range, or else the nearest beyond it."""
        candidates = (branch.solve(self.shape, self.coefficients, y) for branch in self._branches)
        solutions = sorted(x for x in candidates if x is not None)
        within = [x for x in solutions if self.covers(x)]
        if len(within) > 1:
            raise Refusal.of(
                "two_solutions",
                N_(
                    "The curve reaches y = %(y)s more than once within the range of its points: "
                    "at x = %(first)s and at x = %(second)s."
                ),
                y=f"{y:.6g}",
                first=f"{within[0]:.6g}",
                second=f"{within[1]:.6g}",
            )
        if not solutions:
            template = N_("The curve does not reach y = %(y)s.")
            raise Refusal.of("no_solution", template, y=f"{y:.6g}")
        low, high = self.x_range
        return min(solutions, key=lambda x: max(low - x, x - high))

    def invert(self, y: ArrayLike, drawn: Array, near: float) -> Array:
        """The x of each y on its drawn curve, on the branch through `near`; NaN if it has none."""
        low, high = self.x_range
        return invert_near(self.shape, drawn, y, near, (high - low) or abs(high) or 1.0)

    @cached_property
    def _branches(self) -> list[Branch]:
        points = np.array(self.curve.x)
        with np.errstate(all="ignore"):
            ends = np.append(points, 0.0) if self.curve.through_zero else points
            y = self.value(np.linspace(ends.min(), ends.max(), 101))
            level = np.ptp(ends) > 0 and np.ptp(y) <= 1e-13 * np.abs(self.curve.y).max()
        if level or self.curve.degree == 0:
            raise Refusal.of("no_solution", N_("No x can be read from a level line."))
        return find_branches(self.shape, self.coefficients, points)
