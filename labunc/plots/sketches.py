"""A thumbnail of a component's distribution."""

from functools import lru_cache

from labunc.metrology.distributions import Distribution
from labunc.plots.svg import ACCENT, ACCENT_LIGHT, MUTED, element, figure, line

_WIDTH, _HEIGHT = 56, 26


@lru_cache(maxsize=256)
def sketch(distribution: Distribution, label: str) -> str:
    middle, base = _WIDTH / 2, _HEIGHT - 1
    points = [(-1.0, 0.0), *distribution.outline(), (1.0, 0.0)]
    drawn = " ".join(
        f"{middle + (middle - 5) * x:.1f},{base - (base - 2) * y:.1f}" for x, y in points
    )
    return figure(
        _WIDTH,
        _HEIGHT,
        label,
        element("polygon", points=drawn, fill=ACCENT_LIGHT, stroke=ACCENT, stroke_linejoin="round"),
        line(0, base, _WIDTH, base, stroke=MUTED),
    )
