"""The distribution of a result that one or two rectangular terms dominate."""

import math
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from .distribution import Array

_POINTS = 400
# The table reaches this many standard deviations of the rest beyond the dominant terms' limits.
_REACH = 7.5
# Even without a rest, the limits themselves are not known more sharply than this fraction.
_LEAST_REST = 1e-3


@lru_cache(maxsize=256)
def table(beta: float, ratio: float) -> tuple[Array, Array]:
    """Distances in units of u, and their normal scores.

    The rest is taken as normal and added to the trapezoid, so that no risk is wrongly zero.
    """
    ratio = max(ratio, _LEAST_REST)
    base = math.sqrt(6 / (1 + beta**2) / (1 + ratio**2))
    rest = ratio / math.hypot(1, ratio)
    flank = np.linspace(-base - _REACH * rest, min(-base + _REACH * rest, 0), _POINTS)[:-1]
    # Closer together towards the limit, where the probability falls fastest.
    inside = flank[-1] * (1 - np.linspace(0, 1, _POINTS)[1:-1] ** 2)
    distances = np.concatenate([flank, inside])
    wide, narrow = base * (1 + beta) / 2 / rest, base * (1 - beta) / 2 / rest
    z = distances / rest
    if narrow < 1e-3:
        below = (_integral(z + wide) - _integral(z - wide)) / (2 * wide)
    else:
        corners = ((a * b, z + a * wide + b * narrow) for a in (1, -1) for b in (1, -1))
        below = np.sum([sign * _second_integral(at) for sign, at in corners], axis=0)
        below /= 4 * wide * narrow
    scores = ndtri(below)
    return np.r_[distances, 0, -distances[::-1]], np.r_[scores, 0, -scores[::-1]]


def _density(z: Array) -> Array:
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def _integral(z: Array) -> Array:
    """Of the normal distribution function, up to z."""
    return z * ndtr(z) + _density(z)


def _second_integral(z: Array) -> Array:
    return ((z * z + 1) * ndtr(z) + z * _density(z)) / 2
