"""The distributions, about zero (JCGM 101 6.4).

At scale 1, a bounded one has half-width 1, and a normal or t is the standard one.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from labunc.metrology.distributions.ziggurat import LEAST_DOF, Ziggurat
from labunc.metrology.model.taylor import Vector
from labunc.notices import N_

if TYPE_CHECKING:  # slow to import, and a budget without Monte Carlo draws nothing
    from numpy.random import Generator

_TABLE = 4096
_FARTHEST_SCORE = 9.0
_SKETCHED = [step / 10 - 1 for step in range(21)]
# Of sin(x)/x in powers of x²: enough for float precision up to π/2.
_SINE = [(-1) ** n / math.factorial(2 * n + 1) for n in range(10)]

# By the name that a result's rows give.
DISTRIBUTIONS: dict[str, type["Distribution"]] = {}


@dataclass(frozen=True)
class Distribution:
    """Only Student's t uses `dof`. Each subclass that has a `ratio` says what that is."""

    label: ClassVar[str]
    is_bounded: ClassVar[bool] = True
    # The size of the excess kurtosis; a typical one, where it depends on the ratio.
    kurtosis: ClassVar[float] = 1.0

    dof: float = math.inf
    ratio: float = 0.4

    def __init_subclass__(cls, name: str, label: str) -> None:
        cls.label, DISTRIBUTIONS[name] = label, cls

    def draw(self, random: "Generator", centre: float, scale: float, out: Vector) -> None:
        """Fill `out` with independent draws of `centre` plus an error."""
        NORMAL.draw(random, 0, 1, out)
        np.add(scale * self.at_scores(out), centre, out=out)

    def at_scores(self, scores: Vector) -> Vector:
        """The quantiles, at scale 1, of these standard normal scores."""
        raise NotImplementedError

    def outline(self) -> list[tuple[float, float]]:
        """For a sketch: the density from −1 to 1, with its top at 1."""
        return [(x, self.height(abs(x))) for x in _SKETCHED]

    def height(self, x: float) -> float:
        raise NotImplementedError


class StudentT(Distribution, name="t", label=N_("Student's t")):
    is_bounded = False

    def draw(self, random: "Generator", centre: float, scale: float, out: Vector) -> None:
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

    def height(self, x: float) -> float:
        return (1 + (3.5 * x) ** 2 / 2) ** -1.5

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


class Normal(StudentT, name="normal", label=N_("Normal")):
    def height(self, x: float) -> float:
        return math.exp(-((3 * x) ** 2) / 2)


class Trapezoid(Distribution, name="trapezoidal", label=N_("Trapezoidal")):
    """The ratio is beta, the top over the base."""

    @property
    def beta(self) -> float:
        return self.ratio

    def draw(self, random: "Generator", centre: float, scale: float, out: Vector) -> None:
        _uniform(random, centre, scale * (1 + self.beta) / 2, out)
        if self.beta < 1:
            out += _uniform(random, 0, scale * (1 - self.beta) / 2, np.empty_like(out))

    def at_scores(self, scores: Vector) -> Vector:
        tail, beta = _beyond(scores), self.beta
        top, slope = (0.5 - tail) * (1 + beta), 1 - np.sqrt(2 * tail * (1 - beta**2))
        return np.copysign(np.where(top <= beta, top, slope), scores)

    def outline(self) -> list[tuple[float, float]]:
        return [(-self.beta, 1.0), (self.beta, 1.0)]


class Rectangle(Trapezoid, name="rectangular", label=N_("Rectangular")):
    beta, kurtosis = 1.0, 1.2


class Triangle(Trapezoid, name="triangular", label=N_("Triangular")):
    beta, kurtosis = 0.0, 0.6


class CurvilinearTrapezoid(
    Distribution, name="curvilinear_trapezoid", label=N_("Curved trapezoid")
):
    """A rectangle whose half-width is itself rectangular, within 1 ± the ratio."""

    def draw(self, random: "Generator", centre: float, scale: float, out: Vector) -> None:
        _uniform(random, 0, scale, out)
        if self.ratio:
            out *= _uniform(random, 1, self.ratio, np.empty_like(out))
        out += centre

    def at_scores(self, scores: Vector) -> Vector:
        if not self.ratio:
            return Rectangle().at_scores(scores)
        return np.copysign(np.interp(_beyond(scores), *self._tails), scores)

    def height(self, x: float) -> float:
        top = max((1 - self.ratio) / (1 + self.ratio), 0.01)  # 6.4.3: logarithmic flanks
        return 1.0 if x <= top else math.log(x) / math.log(top)

    @cached_property
    def _tails(self) -> tuple[Vector, Vector]:
        """The probability beyond points of the curved side, and beyond the flat top's middle."""
        edge = 1 + self.ratio
        # Closer together at both ends of the side, where the quantile bends most.
        inward = self.ratio * (1 - np.cos(np.linspace(0, math.pi, _TABLE, endpoint=False)))
        points = edge - inward
        tails = (inward + points * np.log1p(-inward / edge)) / (4 * self.ratio)
        return np.append(tails, 0.5), np.append(points, 0.0)


class Arcsine(Distribution, name="arcsine", label=N_("U-shaped")):
    kurtosis = 1.5

    def draw(self, random: "Generator", centre: float, scale: float, out: Vector) -> None:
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

    def height(self, x: float) -> float:
        return 1 / math.sqrt(1 + 15 * (1 - x * x))


class Lognormal(Distribution, name="lognormal", label=N_("Lognormal")):
    """The error of a lognormal quantity. The ratio is its standard deviation over its mean.

    At scale 1, its own standard deviation is 1. Only inventories have it.
    """

    is_bounded = False

    def at_scores(self, scores: Vector) -> Vector:
        variance = math.log1p(self.ratio * self.ratio)
        return np.expm1(math.sqrt(variance) * scores - variance / 2) / self.ratio


NORMAL = Normal()


@lru_cache(maxsize=256)
def distribution(name: str, dof: float = math.inf, ratio: float | None = None) -> Distribution:
    """Shared, since a sampler keeps its tables. Without a ratio, it has a typical one."""
    return DISTRIBUTIONS[name](dof) if ratio is None else DISTRIBUTIONS[name](dof, ratio)


def _uniform(random: "Generator", centre: float, half_width: float, out: Vector) -> Vector:
    random.random(out=out)
    out *= 2 * half_width
    out += centre - half_width
    return out


def _beyond(scores: Vector) -> Vector:
    """The normal probability farther from zero than each score, on its side."""
    from scipy.special import ndtr  # slow to import, and only correlated inputs need it

    return ndtr(-np.abs(scores))
