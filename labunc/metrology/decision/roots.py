"""Finding the guard band at which a risk meets its target."""

from collections.abc import Callable

_DOUBLINGS = 50


def guard_band_where(excess: Callable[[float], float], step: float, widest: float) -> float | None:
    """The w at which `excess`, falling as w grows, is zero; None if none is, up to `widest`."""
    from scipy.optimize import brentq  # slow to import, and most rules need no search

    near = min(0.0, widest)
    too_risky = excess(near) > 0
    for doubling in range(_DOUBLINGS):
        far = min(step * 2**doubling, widest) if too_risky else near - step * 2**doubling
        if (excess(far) > 0) != too_risky:
            return brentq(excess, near, far, xtol=1e-13 * step, maxiter=500)
        near = far
    return None
