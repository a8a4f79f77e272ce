"""Student's t, with the normal distribution as its limit: quantiles and degrees of freedom."""

import math
from collections.abc import Iterable
from functools import lru_cache
from statistics import NormalDist


@lru_cache(maxsize=1024)
def t_beyond(tail: float, dof: float) -> float:
    """The t that is exceeded with probability `tail`; infinite if no float can hold it."""
    if math.isinf(dof):
        return abs(NormalDist().inv_cdf(tail))
    # SciPy takes a third of a short run to import, which the usual budget should not cost.
    if dof == int(dof) and 1e-4 <= tail < 0.5:
        return _by_series(tail, int(dof)) if dof <= 1000 else _by_expansion(tail, dof)
    from scipy.special import stdtr, stdtrit

    t = abs(float(stdtrit(dof, tail)))
    return t if math.isclose(stdtr(dof, -t), tail, rel_tol=1e-6) else math.inf


def t_factor(probability: float, dof: float) -> float:
    """The coverage factor of a two-sided interval (GUM G.3)."""
    return t_beyond((1 - probability) / 2, dof)


def effective_dof(u: float, terms: Iterable[tuple[float, float]]) -> float:
    """Welch-Satterthwaite (GUM G.4.1), over each term's contribution and degrees of freedom."""
    total = math.fsum((part / u) ** 4 / dof for part, dof in terms) if u else 0.0
    return 1 / total if total else math.inf


def _by_series(tail: float, dof: int) -> float:
    """Newton's method on Abramowitz and Stegun 26.7.3 and 26.7.4, in the angle atan(t/√dof).

    The probability is concave in the angle, so the steps from the normal quantile never overshoot.
    """
    angle = math.atan(t_beyond(tail, math.inf) / math.sqrt(dof))
    for _ in range(50):
        sine, cosine = math.sin(angle), math.cos(angle)
        within, slope = (2 * angle / math.pi, 2 / math.pi) if dof % 2 else (sine, cosine)
        for n in range(2 - dof % 2, dof, 2):
            within += slope * sine * cosine / n
            slope *= cosine * cosine * (n + 1) / n
        step = (1 - 2 * tail - within) / slope
        angle += step
        if step < 1e-14 * angle:
            break
    return math.sqrt(dof) * math.tan(angle)


def _by_expansion(tail: float, dof: float) -> float:
    """Abramowitz and Stegun 26.7.5, in powers of 1/dof."""
    z = t_beyond(tail, math.inf)
    g1 = (z**3 + z) / 4
    g2 = (5 * z**5 + 16 * z**3 + 3 * z) / 96
    g3 = (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384
    g4 = (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92_160
    return z + (g1 + (g2 + (g3 + g4 / dof) / dof) / dof) / dof
