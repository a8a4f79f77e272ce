"""The distribution of each shape of component, about zero (JCGM 101 6.4).

At scale 1, a bounded shape has half-width 1, and a normal or t is the standard one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from labunc.metrology.budget.inputs import Component

Array = NDArray[np.float64]

_TABLE = 4096
_FARTHEST_SCORE = 9.0


class Shape(Protocol):
    def draw(self, random: Generator, scale: float, out: Array) -> None:
        """Fill `out` with independent draws."""

    def at_scores(self, scores: Array) -> Array:
        """The quantiles, at scale 1, of these standard normal scores: for a Gaussian copula."""


@dataclass(frozen=True)
class Bell:
    """Student's t, or the normal distribution at infinite `dof`."""

    dof: float

    def draw(self, random: Generator, scale: float, out: Array) -> None:
        if math.isinf(self.dof):
            random.standard_normal(out=out)
            out *= scale
        else:
            np.multiply(random.standard_t(self.dof, len(out)), scale, out=out)

    def at_scores(self, scores: Array) -> Array:
        if math.isinf(self.dof):
            return scores
        place = np.minimum(np.abs(scores) * (_TABLE / _FARTHEST_SCORE), _TABLE - 1)
        below = place.astype(np.intp)
        stretch, slope = self._stretch
        return scores * np.exp(stretch[below] + slope[below] * (place - below))

    @cached_property
    def _stretch(self) -> tuple[Array, Array]:
        """ln(t/z), which is smooth enough to interpolate; inverting t at each draw is slow."""
        from scipy.special import stdtrit

        scores = np.linspace(0, _FARTHEST_SCORE, _TABLE + 1)
        scores[0] = scores[1] / 4
        stretch = np.log(-stdtrit(self.dof, _beyond(scores)) / scores)
        return stretch, np.diff(stretch)


@dataclass(frozen=True)
class Trapezoid:
    """`beta` is the top over the base: 1 for a rectangle, 0 for a triangle."""

    beta: float

    def draw(self, random: Generator, scale: float, out: Array) -> None:
        _uniform(random, scale * (1 + self.beta) / 2, out)
        if self.beta < 1:
            out += _uniform(random, scale * (1 - self.beta) / 2, np.empty_like(out))

    def at_scores(self, scores: Array) -> Array:
        tail, beta = _beyond(scores), self.beta
        top, slope = (0.5 - tail) * (1 + beta), 1 - np.sqrt(2 * tail * (1 - beta**2))
        return np.copysign(np.where(top <= beta, top, slope), scores)


@dataclass(frozen=True)
class CurvilinearTrapezoid:
    """A rectangle whose half-width is itself rectangular, within 1 ± `d`."""

    d: float

    def draw(self, random: Generator, scale: float, out: Array) -> None:
        half_width = _uniform(random, self.d, np.empty_like(out))
        half_width += 1
        _uniform(random, scale, out)
        out *= half_width

    def at_scores(self, scores: Array) -> Array:
        return np.copysign(np.interp(_beyond(scores), *self._tails), scores)

    @cached_property
    def _tails(self) -> tuple[Array, Array]:
        """The probability beyond points of the curved side, and beyond the flat top's middle."""
        edge = 1 + self.d
        # Closer together at both ends of the side, where the quantile bends most.
        inward = self.d * (1 - np.cos(np.linspace(0, math.pi, _TABLE, endpoint=False)))
        points = edge - inward
        tails = (inward + points * np.log1p(-inward / edge)) / (4 * self.d)
        return np.append(tails, 0.5), np.append(points, 0.0)


class Arcsine:
    def draw(self, random: Generator, scale: float, out: Array) -> None:
        np.sin(_uniform(random, math.pi / 2, out), out=out)
        out *= scale

    def at_scores(self, scores: Array) -> Array:
        return np.copysign(np.cos(math.pi * _beyond(scores)), scores)


# From a component's degrees of freedom and ratio.
_SHAPES: dict[str, Callable[[float, float], Shape]] = {
    "normal": lambda dof, ratio: Bell(math.inf),
    "t": lambda dof, ratio: Bell(dof),
    "rectangular": lambda dof, ratio: Trapezoid(1),
    "triangular": lambda dof, ratio: Trapezoid(0),
    "trapezoidal": lambda dof, ratio: Trapezoid(ratio),
    "curvilinear_trapezoid": lambda dof, d: CurvilinearTrapezoid(d) if d else Trapezoid(1),
    "arcsine": lambda dof, ratio: Arcsine(),
}


def shape_of(component: Component) -> Shape:
    return _shape(component.shape, component.dof, component.ratio or 0.0)


@lru_cache(maxsize=256)
def _shape(name: str, dof: float, ratio: float) -> Shape:
    return _SHAPES[name](dof, ratio)


def _uniform(random: Generator, half_width: float, out: Array) -> Array:
    random.random(out=out)
    out -= 0.5
    out *= 2 * half_width
    return out


def _beyond(scores: Array) -> Array:
    """The normal probability farther from zero than each score, on its side."""
    from scipy.special import ndtr  # slow to import, and only correlated inputs need it

    return ndtr(-np.abs(scores))
