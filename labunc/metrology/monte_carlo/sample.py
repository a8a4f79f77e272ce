"""An output's distribution function, and what is read from it (JCGM 101 7.5, 7.7 and annex D)."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from labunc.metrology.model.taylor import Vector

BINS = 100
_TRIALS_BEYOND_TABLE = 10
_SCORE_STEP = 0.1
# Where the lower end of a shortest interval is sought, as fractions of the probability left out.
_ANGLES = np.linspace(0, math.pi / 2, 513)
_FIT_REACH = 20
_FLAT_REACH = 5


@dataclass(frozen=True)
class Sample:
    """Some of `size` trials in order, the r-th at probability (r − ½)/size; linear in between."""

    values: Vector
    probabilities: Vector
    size: int

    def quantiles(self, probabilities: ArrayLike) -> Vector:
        return np.interp(np.asarray(probabilities, float), self.probabilities, self.values)

    def symmetric(self, probability: float) -> list[float]:
        return self.quantiles(_ends(probability)).tolist()

    def standard_errors(self, probability: float) -> list[float]:
        """Of the symmetric interval's ends, from the binomial scatter of their ranks."""
        ends = _ends(probability)
        reach = 2 * math.sqrt(ends[0] * ends[1] / self.size)
        return ((self.quantiles(ends + reach) - self.quantiles(ends - reach)) / 4).tolist()

    def shortest(self, probability: float) -> list[float]:
        """The narrowest interval, found on a curve through the widths near the sample's own.

        Near their minimum the widths differ by little more than noise, so the place of the very
        narrowest one settles only as the cube root of the trials.
        """
        starts = (1 - probability) * np.sin(_ANGLES) ** 2
        lows, highs = self.quantiles(starts), self.quantiles(starts + probability)
        widths, symmetric = highs - lows, self.symmetric(probability)
        best = int(widths.argmin())
        excess, scale = widths - widths[best], np.ptp(widths)
        if not scale:
            return symmetric
        steps = (np.diff(lows) / scale) ** 2 + (np.diff(highs) / scale) ** 2
        variance = np.append(0, np.cumsum(steps / np.maximum(self.size * np.diff(starts), 1)))
        noise = scale * np.sqrt(np.abs(variance - variance[best]))
        if (excess <= _FLAT_REACH * noise).all():
            return symmetric  # flat: every place is as good
        far = np.flatnonzero(excess > _FIT_REACH * noise)
        near = slice(far[far < best].max(initial=-1) + 1, far[far > best].min(initial=len(widths)))
        angle = _lowest(_ANGLES[near], excess[near] / scale)
        start = (1 - probability) * math.sin(angle) ** 2
        low, high = self.quantiles([start, start + probability]).tolist()
        return [low, high] if high - low < symmetric[1] - symmetric[0] else symmetric

    def histogram(self, low: float, high: float) -> dict[str, list[float]] | None:
        """Over this range and a margin, not out to a heavy tail's last trial. None for a point."""
        margin = 0.35 * (high - low)
        first, last = max(self.values[0], low - margin), min(self.values[-1], high + margin)
        edges = np.linspace(first, last, BINS + 1)
        widths = np.diff(edges)
        if not widths.min() > np.finfo(float).tiny:
            return None
        below = np.interp(edges, self.values, self.probabilities)
        if first == self.values[0]:
            below[0] = 0
        if last == self.values[-1]:
            below[-1] = 1
        return {"edges": edges.tolist(), "densities": (np.diff(below) / widths).tolist()}

    def table(self, probability: float) -> dict[str, list[float]] | None:
        """Quantiles at even normal scores and at the interval's ends. None for a point."""
        normal, last = NormalDist(), _TRIALS_BEYOND_TABLE / self.size
        scores = np.arange(0, normal.inv_cdf(last) + _SCORE_STEP / 2, -_SCORE_STEP).tolist()
        exact = (last, 0.025, max((1 - probability) / 2, last))
        tails = {float(f"{normal.cdf(score):.3g}") for score in scores}
        tails.update(float(f"{tail:.6g}") for tail in exact)
        probabilities = sorted(tails | {round(1 - tail, 15) for tail in tails})
        values = np.maximum.accumulate(self.quantiles(probabilities)).tolist()
        return (
            {"probabilities": probabilities, "values": values} if values[0] < values[-1] else None
        )


def _ends(probability: float) -> Vector:
    return np.array([1 - probability, 1 + probability]) / 2


def _lowest(x: Vector, y: Vector) -> float:
    """The x at which a cubic through the points is lowest."""
    if len(x) < 9:
        return float(x[y.argmin()])
    centred = np.linspace(-1, 1, len(x))
    return float(x[polynomial.polyval(centred, polynomial.polyfit(centred, y, 3)).argmin()])
