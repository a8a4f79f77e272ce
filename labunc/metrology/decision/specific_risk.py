"""The risk for one item (JCGM 106 7.3, 7.4), and guard bands that limit it (8.3)."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from labunc.notices import N_

from .distribution import Distribution, Lognormal, Relative, RelativeToLimit
from .document import LOWER, UPPER, GuardBand, Specification, SpecificRisk, not_applicable
from .exact import difference
from .measurement import Measurement
from .roots import guard_band_where

_UNREACHABLE = N_(
    "With this uncertainty, no acceptance limit gives the risk that the rule asks for."
)


class Conformance(NamedTuple):
    inside: float
    outside: float


@dataclass(frozen=True)
class _Gauge:
    """Probabilities for readings near an origin. Distances from it keep a large offset's digits."""

    distribution: Distribution
    origin: float
    limits: dict[int, float]

    @classmethod
    def at(
        cls, origin: float, distribution: Distribution, specification: Specification
    ) -> "_Gauge":
        limits = {side: difference(limit, origin) for side, limit in specification.limits.items()}
        return cls(distribution, origin, limits)

    def inside(self, shift: float) -> float:
        probability = float(self.distribution.between(*self._scores(shift)))
        return max(probability, self.distribution.resolution)

    def outside(self, shift: float) -> float:
        return min(float(self.distribution.outside(*self._scores(shift))), 1.0)

    def _scores(self, shift: float) -> tuple[float, float]:
        scores = {LOWER: -inf, UPPER: inf}
        for side, limit in self.limits.items():
            scores[side] = self.distribution.score(limit - shift, self.origin + shift)
        return scores[LOWER], scores[UPPER]


def conformance(
    measured: Measurement, specification: Specification, band: GuardBand
) -> Conformance:
    gauge = _Gauge.at(measured.value, _distribution(measured, band), specification)
    return Conformance(gauge.inside(0), gauge.outside(0))


def check_pass(band: GuardBand, p: Conformance) -> None:
    """Refuse a pass whose risk is above the rule's, where no solver could place the limit."""
    if not (isinstance(band, SpecificRisk) and band.protects == "consumer"):
        return
    if not p.outside <= band.risk * (1 + 1e-6):  # written so that a NaN is refused too
        raise not_applicable(_UNREACHABLE)


def guard_bands(
    measured: Measurement, specification: Specification, band: SpecificRisk
) -> dict[int, float]:
    """The guard bands at which an item's risk, from both tails, is the rule's."""
    distribution = _distribution(measured, band)
    if band.risk <= distribution.resolution * len(specification.limits):
        raise not_applicable(
            N_("The Monte Carlo sample cannot resolve a risk as small as the rule asks for.")
        )
    if _risk_returns_beyond_zero(distribution, measured.value, specification, band):
        raise not_applicable(_UNREACHABLE)
    bands = {}
    for side, limit in specification.limits.items():
        w = _guard_band(_Gauge.at(limit, distribution, specification), side, band)
        if w is None:
            return dict.fromkeys(specification.limits, specification.width / 2)
        if type(distribution) is Distribution:  # symmetric, and the same at both limits
            return dict.fromkeys(specification.limits, w)
        bands[side] = w
    return bands


def _distribution(measured: Measurement, band: GuardBand) -> Distribution:
    distribution = measured.distribution
    if type(distribution) is Relative and isinstance(band, SpecificRisk) and band.u_at == "limit":
        return RelativeToLimit(distribution.u, distribution.dof)
    return distribution


def _risk_returns_beyond_zero(
    distribution: Distribution, value: float, specification: Specification, band: SpecificRisk
) -> bool:
    """A large relative u leaves doubt about the sign, however far the reading is from a limit."""
    return (
        type(distribution) is Relative
        and band.protects == "consumer"
        and all(limit * value <= 0 for limit in specification.limits.values())
        and distribution.outside(-inf, 1 / distribution.u) > band.risk
    )


def _guard_band(gauge: _Gauge, side: int, band: SpecificRisk) -> float | None:
    """The guard band at the gauge's origin; None where no reading between two limits is safe."""

    def excess(w: float) -> float:
        if band.protects == "consumer":
            return gauge.outside(-side * w) - band.risk
        return band.risk - gauge.inside(-side * w)

    distribution = gauge.distribution
    step = distribution.u
    if isinstance(distribution, Relative):
        step *= abs(gauge.origin)
        # At a limit of zero a relative u vanishes; and a lognormal value never gets below it.
        if step == 0 or (isinstance(distribution, Lognormal) and gauge.origin < 0):
            return 0.0
    width = abs(gauge.limits.get(-side, inf))
    safest = width / 2
    if width < inf and excess(safest) >= 0:
        from scipy.optimize import minimize_scalar  # slow to import, and seldom needed

        # The least risk is off the midpoint where the distribution is skewed or u is relative.
        best = minimize_scalar(lambda part: excess(part * width), bounds=(0, 1), method="bounded")
        if best.fun >= 0:
            return None
        safest = float(best.x) * width
    w = guard_band_where(excess, step, safest)
    if w is None:
        raise not_applicable(_UNREACHABLE)
    return w
