"""What a curve can be: a polynomial or an equation, each with its exact derivatives.

Every method broadcasts x against the rows of `coefficients`, so one call serves many x on one
curve, or one x on each of many drawn curves. Outside the domain the answer is NaN or infinite.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]


class Shape(Protocol):
    @property
    def names(self) -> tuple[str, ...]:
        """Of the parameters, as they are reported."""

    def value(self, x: ArrayLike, coefficients: Array) -> Array: ...

    def slope(self, x: ArrayLike, coefficients: Array) -> Array:
        """The derivative by x."""

    def gradient(self, x: ArrayLike, coefficients: Array) -> Array:
        """The derivatives by the coefficients, along a new last axis."""

    def to_parameters(self) -> Array:
        """The matrix that turns coefficients into the reported parameters."""


@dataclass(frozen=True)
class Polynomial:
    """Chebyshev polynomials over the range of the points, since powers of x are nearly parallel.

    A polynomial through zero is x times one of the next lower degree.
    """

    degree: int
    through_zero: bool
    centre: float
    half_range: float

    @classmethod
    def over(cls, xs: Sequence[float], degree: int, through_zero: bool) -> Self:
        low, high = min(xs) / 2, max(xs) / 2
        return cls(degree, through_zero, low + high, (high - low) or abs(low + high) or 1.0)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(f"b{power}" for power in range(self.through_zero, self.degree + 1))

    def value(self, x: ArrayLike, coefficients: Array) -> Array:
        series = self._series(x, coefficients)
        return series * self._factor(x) if self.through_zero else series

    def slope(self, x: ArrayLike, coefficients: Array) -> Array:
        slope = self._series(x, chebyshev.chebder(coefficients)) / self.half_range
        if self.through_zero:
            return slope * self._factor(x) + self._series(x, coefficients) / self.half_range
        return slope

    def gradient(self, x: ArrayLike, coefficients: Array) -> Array:
        basis: Any = chebyshev.chebvander(self._reduced(x), len(self.names) - 1)
        basis = basis.reshape(*np.shape(x), len(self.names))
        return basis * self._factor(x)[..., None] if self.through_zero else basis

    def to_parameters(self) -> Array:
        count = len(self.names)
        reduced = polynomial.Polynomial([-self.centre / self.half_range, 1 / self.half_range])
        matrix = np.zeros((count, count))
        for order in range(count):
            powers = chebyshev.Chebyshev.basis(order)(reduced).coef
            matrix[: len(powers), order] = powers
        return matrix / self.half_range if self.through_zero else matrix

    def _reduced(self, x: ArrayLike) -> Array:
        return (np.asarray(x, float) - self.centre) / self.half_range

    def _factor(self, x: ArrayLike) -> Array:
        return np.asarray(x, float) / self.half_range

    def _series(self, x: ArrayLike, coefficients: NDArray[np.floating]) -> Any:
        return chebyshev.chebval(self._reduced(x), coefficients, tensor=False)
