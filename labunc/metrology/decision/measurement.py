"""A result as the decision sees it: expanded to about 95 %, unrounded or as printed."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from labunc.metrology.rounding import round_result, round_sides

from . import dominated
from .distribution import (
    Distribution,
    Lognormal,
    Relative,
    Sample,
    coverage_factor,
    coverage_probability,
)
from .document import LOWER, UPPER, Result
from .exact import difference

ABOUT_95 = (0.94, 0.96)
# Such a k is for 95 %: that of the normal distribution, or of t with 6 dof or more.
_USUAL_K = (1.9, 2.5)


@dataclass(frozen=True)
class Measurement:
    value: float
    U: float
    k: float
    reach: dict[int, float]  # of the coverage interval, towards each side
    distribution: Distribution

    @property
    def u(self) -> float:
        return self.U / self.k


def stated_level(result: Result) -> float:
    """The level of confidence as given, or else the one that an unusual k implies."""
    if result.probability:
        return result.probability
    if result.k is None or result.quantiles or _USUAL_K[0] <= result.k <= _USUAL_K[1]:
        return 0.95
    return coverage_probability(result.k, result.dof)


def needs_re_expansion(result: Result) -> bool:
    return not ABOUT_95[0] <= stated_level(result) <= ABOUT_95[1]


def measure(result: Result, *, printed: bool) -> Measurement:
    k = _stated_k(result)
    value, interval = result.value, result.interval
    u = result.u or (result.u_relative or 0) * abs(value)
    U = k * u
    below, above = U, U
    if interval:
        below, above = difference(value, interval[0]), difference(interval[1], value)
    if printed:
        up = result.rounding == "up"
        value, below, above = map(float, round_sides(value, below, above, up=up))
        U = float(round_result(0, U, up=up).U)
        u = U / k
    distribution = _distribution(result, value, u)
    reach = {LOWER: below, UPPER: above}
    if not needs_re_expansion(result):
        return Measurement(value, U, k, reach, distribution)
    if isinstance(distribution, Sample):
        low, high = distribution.quantile(0.025), distribution.quantile(0.975)
        if low < high:
            U = (high - low) / 2
            reach = {LOWER: max(-low, 0), UPPER: max(high, 0)}
            return Measurement(value, U, U / u, reach, distribution)
    # Not below 2, for which the risks of the usual multiples of U are tabulated.
    k95 = max(2.0, coverage_factor(0.95, result.dof))
    reach = {side: length / U * (k95 * u) for side, length in reach.items()}
    return Measurement(value, k95 * u, k95, reach, distribution)


def _stated_k(result: Result) -> float:
    if result.k is None and result.probability and needs_re_expansion(result):
        return coverage_factor(result.probability, result.dof)
    return result.k or 2.0


def _distribution(result: Result, value: float, u: float) -> Distribution:
    if table := result.quantiles:
        distances = np.array(table.values) - result.value
        return Sample(u, distances=distances, scores=ndtri(table.probabilities))
    if dominant := result.dominant:
        distances, scores = dominated.table(dominant.beta, dominant.ratio)
        return Sample(u, distances=u * distances, scores=scores)
    # A value that is printed as zero is left with its absolute uncertainty.
    if result.u_relative is None or value == 0:
        return Distribution(u, result.dof)
    shape = Lognormal if result.distribution == "lognormal" else Relative
    return shape(u / abs(value), result.dof)
