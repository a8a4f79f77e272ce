"""Quantiles of Student's t, and of the normal distribution as its limit."""

import math
from functools import lru_cache
from statistics import NormalDist


@lru_cache(maxsize=1024)
def t_beyond(tail: float, dof: float) -> float:
    """The t that is exceeded with probability `tail`; infinite if no float can hold it."""
    if math.isinf(dof):
        return abs(NormalDist().inv_cdf(tail))
    # Slow to import, and not needed with a fixed k or infinite degrees of freedom.
    from scipy.special import stdtr, stdtrit

    t = abs(float(stdtrit(dof, tail)))
    return t if math.isclose(stdtr(dof, -t), tail, rel_tol=1e-6) else math.inf


def t_factor(probability: float, dof: float) -> float:
    """The coverage factor of a two-sided interval (GUM G.3)."""
    return t_beyond((1 - probability) / 2, dof)
