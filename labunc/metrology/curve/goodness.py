"""How well a curve fits its points."""

import math
from dataclasses import dataclass

import numpy as np

from labunc.metrology.curve.distances import Points
from labunc.metrology.curve.fit import Fit

_ALPHA = 0.05


@dataclass(frozen=True)
class ChiSquaredTest:
    """Whether the scatter agrees with the stated uncertainties (ISO/TS 28037 6.3)."""

    critical: float
    p_value: float
    # The largest deviation of any x or y, in its own u. ISO 6143 accepts up to 2.
    gamma: float


@dataclass(frozen=True)
class LackOfFit:
    """The scatter of the means about the curve, over that of the replicates (ISO 11095)."""

    F: float
    dof: int
    replicate_dof: int
    p_value: float


def chi_squared_test(fit: Fit) -> ChiSquaredTest | None:
    if fit.curve.is_scaled or not fit.residual_dof:
        return None
    from scipy.special import chdtrc, chdtri

    points = Points.of(fit.curve)
    deviations = np.abs(points.y - fit.value(fit.adjusted_x)) / points.u_y
    if points.u_x is not None:
        shifts = np.abs(fit.adjusted_x - points.x) / np.where(points.u_x, points.u_x, 1.0)
        deviations = np.maximum(deviations, shifts)
    return ChiSquaredTest(
        critical=float(chdtri(fit.residual_dof, _ALPHA)),
        p_value=float(chdtrc(fit.residual_dof, fit.distances @ fit.distances)),
        gamma=float(deviations.max()),
    )


def lack_of_fit(fit: Fit) -> LackOfFit | None:
    """Only where some x is repeated, x is exact, and the scatter sets the uncertainty."""
    points = Points.of(fit.curve)
    levels, level_of = np.unique(points.x, return_inverse=True)
    dof, replicate_dof = len(levels) - len(fit.coefficients), len(points.x) - len(levels)
    if not (fit.curve.is_scaled and fit.scale and points.u_x is None and dof and replicate_dof):
        return None
    weights = points.u_y.min() / points.u_y
    standardised = fit.distances / fit.scale
    means = np.bincount(level_of, standardised * weights) / np.bincount(level_of, weights**2)
    of_means = means[level_of] * weights
    between, within = math.hypot(*of_means), math.hypot(*(standardised - of_means))
    if not within > 1e-9 * between:
        return None
    from scipy.special import fdtrc

    F = (between / within) ** 2 * replicate_dof / dof
    return LackOfFit(F, dof, replicate_dof, float(fdtrc(dof, replicate_dof, F)))


def r_squared(fit: Fit) -> float | None:
    """The part of the weighted scatter about the mean that the curve explains, if x is exact."""
    points = Points.of(fit.curve)
    if points.u_x is not None or not np.ptp(points.y):
        return None
    mean = np.average(points.y, weights=(points.u_y.min() / points.u_y) ** 2)
    total = math.hypot(*((points.y - mean) / points.u_y))
    return 1 - (math.hypot(*fit.distances) / total) ** 2
