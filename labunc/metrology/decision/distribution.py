"""Where the true value may lie, given a reading.

Every shape maps a distance to a score with a symmetric distribution, so that either tail is
computed directly and a tiny risk is never one minus a number near one. Distances and scores are
floats or arrays alike.
"""

from dataclasses import dataclass, replace
from math import nextafter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri, stdtr, stdtrit

Array = NDArray[np.float64]
_TINY = 1e-150


def coverage_probability(k: float, dof: float | None = None) -> float:
    """The level of confidence of a fixed k: what to give as `result.probability`."""
    tail = ndtr(-k) if dof is None else stdtr(dof, -k)
    return min(float(1 - 2 * tail), nextafter(1, 0))


def coverage_factor(probability: float, dof: float | None = None) -> float:
    tail = (1 - probability) / 2
    return max(-float(ndtri(tail) if dof is None else stdtrit(dof, tail)), _TINY)


@dataclass(frozen=True)
class Distribution:
    """Normal, or Student's t of scale `u`."""

    u: float
    dof: float | None = None

    def score(self, distance: Any, at: Any) -> Any:
        """The score of a true value that lies `distance` above the reading `at`."""
        return distance / self.u

    def spread(self, at: float, scores: Array) -> Array:
        """Distances from `at` that have roughly these scores."""
        return self.u * scores

    def of_readings(self) -> "Distribution":
        """The distribution of readings about a true value."""
        return self

    @property
    def resolution(self) -> float:
        """The smallest probability that can be told from zero."""
        return 0.0

    def outside(self, low: Any, high: Any) -> Any:
        return self._below(low) + self._below(-high)

    def between(self, low: Any, high: Any) -> Any:
        # Mirrored, where need be, into the lower tail.
        return self._below(np.minimum(high, -low)) - self._below(np.minimum(low, -high))

    def _below(self, score: Any) -> Any:
        return ndtr(score) if self.dof is None else stdtr(self.dof, score)


@dataclass(frozen=True)
class Relative(Distribution):
    """`u` is a fraction of the reading's magnitude."""

    def score(self, distance: Any, at: Any) -> Any:
        return distance / (self.u * abs(at) + _TINY)

    def spread(self, at: float, scores: Array) -> Array:
        return at * np.expm1(np.clip(self.u * scores, -40, 40))


@dataclass(frozen=True)
class RelativeToLimit(Relative):
    """`u` is a fraction of the magnitude of the limit that is being tested."""

    def score(self, distance: Any, at: Any) -> Any:
        return super().score(distance, at + distance)


@dataclass(frozen=True)
class Lognormal(Relative):
    """The reading is the median, and `u` the standard deviation of the logarithm."""

    def score(self, distance: Any, at: Any) -> Any:
        ratio = 1 + distance / (at + _TINY)
        # A ratio at or below zero, on the far side of zero from the reading, is floored.
        return (2 * (at >= 0) - 1) * np.log(ratio * (ratio > 0) + 1e-300) / self.u


@dataclass(frozen=True, kw_only=True)
class Sample(Distribution):
    """A table of quantiles, interpolated in normal scores and held constant beyond its ends."""

    distances: Array
    scores: Array

    def score(self, distance: Any, at: Any) -> Any:
        return np.interp(distance, self.distances, self.scores)

    def spread(self, at: float, scores: Array) -> Array:
        return -np.interp(scores, self.scores, self.distances)

    def of_readings(self) -> "Sample":
        return replace(self, distances=-self.distances[::-1], scores=-self.scores[::-1])

    @property
    def resolution(self) -> float:
        return float(ndtr(max(self.scores[0], -self.scores[-1])))

    def quantile(self, probability: float) -> float:
        """The distance from the reading below which the true value lies with this probability."""
        return float(np.interp(ndtri(probability), self.scores, self.distances))
