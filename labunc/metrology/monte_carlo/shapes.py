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

from labunc.metrology.budget.inputs import Component
from labunc.metrology.model.taylor import Vector
from labunc.metrology.monte_carlo.ziggurat import LEAST_DOF, Ziggurat

_TABLE = 4096
_FARTHEST_SCORE = 9.0
# Of sin(x)/x in powers of x²: enough for float precision up to π/2.
_SINE = [(-1) ** n / math.factorial(2 * n + 1) for n in range(10)]


class Shape(Protocol):
    def draw(self, random: Generator, centre: float, scale: float, out: Vector) -> None:
        """Fill `out` with independent draws of `centre` plus an error."""

    def at_scores(self, scores: Vector) -> Vector:
        """The quantiles, at scale 1, of these standard normal scores: for a Gaussian copula."""


@dataclass(frozen=True)
class Bell:
    """Student's t, or the normal distribution at infinite `dof`."""

    dof: float

    def draw(self, random: Generator, centre: float, scale: float, out: Vector) -> None:
        if self.dof < LEAST_DOF:
            np.add(scale * random.standard_t(self.dof, len(out)), centre, out=out)
        else:
            self._ziggurat.draw(random, centre, scale, out)

    def at_scores(self, scores: Vector) -> Vector:
        if math.isinf(self.dof):
            return scores
        place = np.minimum(np.abs(scores) * (_TABLE / _FARTHEST_SCORE), _TABLE - 1)
        below = place.astype(np.intp)
        stretch, slope = self._stretch
        return scores * np.exp(stretch[below] + slope[below] * (place - below))

    @cached_property
    def _ziggurat(self) -> Ziggurat:
        return Ziggurat(self.dof)

    @cached_property
    def _stretch(self) -> tuple[Vector, Vector]:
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

    def draw(self, random: Generator, centre: float, scale: float, out: Vector) -> None:
        _uniform(random, centre, scale * (1 + self.beta) / 2, out)
        if self.beta < 1:
            out += _uniform(random, 0, scale * (1 - self.beta) / 2, np.empty_like(out))

    def at_scores(self, scores: Vector) -> Vector:
        tail, beta = _beyond(scores), self.beta
        top, slope = (0.5 - tail) * (1 + beta), 1 - np.sqrt(2 * tail * (1 - beta**2))
        return np.copysign(np.where(top <= beta, top, slope), scores)


@dataclass(frozen=True)
class CurvilinearTrapezoid:
    """A rectangle whose half-width is itself rectangular, within 1 ± `d`."""

    d: float

    def draw(self, random: Generator, centre: float, scale: float, out: Vector) -> None:
        _uniform(random, 0, scale, out)
        out *= _uniform(random, 1, self.d, np.empty_like(out))
        out += centre

    def at_scores(self, scores: Vector) -> Vector:
        return np.copysign(np.interp(_beyond(scores), *self._tails), scores)

    @cached_property
    def _tails(self) -> tuple[Vector, Vector]:
        """The probability beyond points of the curved side, and beyond the flat top's middle."""
        edge = 1 + self.d
        # Closer together at both ends of the side, where the quantile bends most.
        inward = self.d * (1 - np.cos(np.linspace(0, math.pi, _TABLE, endpoint=False)))
        points = edge - inward
        tails = (inward + points * np.log1p(-inward / edge)) / (4 * self.d)
        return np.append(tails, 0.5), np.append(points, 0.0)


class Arcsine:
    def draw(self, random: Generator, centre: float, scale: float, out: Vector) -> None:
        # On a whole array, the series takes less than half the time of np.sin.
        squares = np.square(_uniform(random, 0, math.pi / 2, out))
        series = np.full_like(out, scale * _SINE[-1])
        for coefficient in reversed(_SINE[:-1]):
            series *= squares
            series += scale * coefficient
        out *= series
        out += centre

    def at_scores(self, scores: Vector) -> Vector:
        return np.copysign(np.cos(math.pi * _beyond(scores)), scores)


@dataclass(frozen=True)
class Lognormal:
    """The error of a lognormal quantity whose standard deviation is `cv` times its mean.

    At scale 1, its own standard deviation is 1.
    """

    cv: float

    def draw(self, random: Generator, centre: float, scale: float, out: Vector) -> None:
        NORMAL.draw(random, 0, 1, out)
        np.add(scale * self.at_scores(out), centre, out=out)

    def at_scores(self, scores: Vector) -> Vector:
        variance = math.log1p(self.cv * self.cv)
        return np.expm1(math.sqrt(variance) * scores - variance / 2) / self.cv


NORMAL = Bell(math.inf)

# From a component's degrees of freedom and ratio.
_SHAPES: dict[str, Callable[[float, float], Shape]] = {
    "normal": lambda dof, ratio: NORMAL,
    "t": lambda dof, ratio: Bell(dof),
    "rectangular": lambda dof, ratio: Trapezoid(1),
    "triangular": lambda dof, ratio: Trapezoid(0),
    "trapezoidal": lambda dof, ratio: Trapezoid(ratio),
    "curvilinear_trapezoid": lambda dof, d: CurvilinearTrapezoid(d) if d else Trapezoid(1),
    "arcsine": lambda dof, ratio: Arcsine(),
    "lognormal": lambda dof, cv: Lognormal(cv),
}


def shape_of(component: Component) -> Shape:
    return _shape(component.shape, component.dof, component.ratio or 0.0)


@lru_cache(maxsize=256)
def _shape(name: str, dof: float, ratio: float) -> Shape:
    return _SHAPES[name](dof, ratio)


def _uniform(random: Generator, centre: float, half_width: float, out: Vector) -> Vector:
    random.random(out=out)
    out *= 2 * half_width
    out += centre - half_width
    return out


def _beyond(scores: Vector) -> Vector:
    """The normal probability farther from zero than each score, on its side."""
    from scipy.special import ndtr  # slow to import, and only correlated inputs need it

    return ndtr(-np.abs(scores))
