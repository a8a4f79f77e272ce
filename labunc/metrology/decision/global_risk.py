"""Risks over a population of items (JCGM 106 9.5, equations 17 to 20)."""

from math import inf
from typing import NamedTuple

import numpy as np

from labunc.notices import N_

from .distribution import Array
from .document import LOWER, UPPER, Specification, not_applicable
from .exact import difference
from .measurement import Measurement
from .population import Normal, Population, centre_of, cut, normal_density, origin_of, panels
from .roots import guard_band_where

# Panel edges in units of u: about an acceptance limit, out to the far tails of t; and about a
# tolerance limit, where a wide guard band makes the integrand fall steeply.
_STEPS = np.array([0, 1, 2, 3, 4.5, 6, 8, 11, 16, 32, 1e2, 4e2, 2e3, 1e4, 1e5, 1e6])
_ABOUT_ACCEPTANCE = np.concatenate([-_STEPS, _STEPS])
_ABOUT_TOLERANCE = np.array([-1, -0.25, 0.25, 1])


class Risks(NamedTuple):
    consumer: float
    producer: float
    consumer_given_accepted: float | None


class WorstCase(NamedTuple):
    consumer: float
    population: Normal


class Inspection:
    """Measuring every item of a population against one specification, as this one was."""

    def __init__(self, measured: Measurement, specification: Specification) -> None:
        self.u = measured.u
        self.readings = measured.distribution.of_readings()
        self.width = specification.width
        self.centre = centre_of(specification)
        self.origin = origin_of(specification)
        self.limits = {
            side: difference(limit, self.origin) for side, limit in specification.limits.items()
        }

    def risks(self, population: Population, bands: dict[int, float]) -> Risks:
        values, masses = population.masses(self._marks(bands))
        bad = self._is_bad(values)
        low, high = self._scores(values, bands)
        accepted = masses * self.readings.between(low, high)
        consumer, total = float(accepted[bad].sum()), float(accepted.sum())
        producer = float(masses[~bad] @ self.readings.outside(low[~bad], high[~bad]))
        return Risks(min(consumer, 1), min(producer, 1), consumer / total if total else None)

    def worst_case(self, bands: dict[int, float]) -> WorstCase | None:
        """The greatest false accept over centred normal priors; None where there is no centre."""
        if self.centre is None:
            return None
        # The density at any point beyond a limit still grows with sd up to the half-width.
        least = abs(self.centre)
        most = 20 * max(least, self.u, *(-w for w in bands.values()))
        ladder = np.geomspace(least, 8 * most, 24)
        edges = self.centre + np.concatenate([-ladder[::-1], ladder])
        values, weights = panels(cut(edges, self._marks(bands)))
        bad = self._is_bad(values)
        accepted = weights[bad] * self.readings.between(*self._scores(values[bad], bands))
        distances = values[bad] - self.centre
        for _ in range(5):
            sds = least * (most / least) ** np.linspace(0, 1, 13)
            risks = normal_density(distances, sds[:, None]) @ accepted
            best = int(risks.argmax())
            least, most = sds[max(best - 1, 0)], sds[min(best + 1, len(sds) - 1)]
        return WorstCase(float(risks[best]), Normal(self.centre, float(sds[best])))

    def guard_bands(self, population: Population, risk: float) -> dict[int, float]:
        """The guard band, the same on each side, at which the false accept equals `risk`."""

        def excess(w: float) -> float:
            bands = dict.fromkeys(self.limits, w)
            values, masses = population.masses(self._marks(bands))
            bad = self._is_bad(values)
            return masses[bad] @ self.readings.between(*self._scores(values[bad], bands)) - risk

        w = guard_band_where(excess, self.u, self.width / 2)
        if w is None:
            raise not_applicable(
                N_(
                    "With this prior, no acceptance limit gives the global risk "
                    "that the rule asks for."
                )
            )
        return dict.fromkeys(self.limits, w)

    def _is_bad(self, values: Array) -> np.ndarray:
        return (values < self.limits.get(LOWER, -inf)) | (values > self.limits.get(UPPER, inf))

    def _acceptance(self, bands: dict[int, float]) -> dict[int, float]:
        limits = {side: limit - side * bands[side] for side, limit in self.limits.items()}
        if limits.get(LOWER, -inf) > limits.get(UPPER, inf):
            limits[LOWER] = limits[UPPER]
        return limits

    def _scores(self, values: Array, bands: dict[int, float]) -> tuple[Array, Array]:
        """The acceptance limits, as scores of a reading of each true value."""
        scores = {side: np.full_like(values, side * inf) for side in (LOWER, UPPER)}
        for side, limit in self._acceptance(bands).items():
            scores[side] = self.readings.score(limit - values, self.origin + values)
        return scores[LOWER], scores[UPPER]

    def _marks(self, bands: dict[int, float]) -> Array:
        """Where the integrand changes quickly."""
        marks = [np.array(list(self.limits.values()))]
        for limits, scores in (
            (self._acceptance(bands), _ABOUT_ACCEPTANCE),
            (self.limits, _ABOUT_TOLERANCE),
        ):
            marks += [at + self.readings.spread(self.origin + at, scores) for at in limits.values()]
        return np.concatenate(marks)
