"""A thumbnail of a component's distribution."""

import math
from functools import lru_cache

from labunc.plots.svg import ACCENT, ACCENT_LIGHT, MUTED, element, figure, line

_WIDTH, _HEIGHT, _STEPS = 56, 26, 20


@lru_cache(maxsize=256)
def sketch(shape: str, label: str, ratio: float | None = None) -> str:
    """`ratio` is a trapezoid's top over its base, or a curvilinear one's d over the half-width."""
    middle, base = _WIDTH / 2, _HEIGHT - 1
    points = [(-1.0, 0.0), *outline(shape, 0.4 if ratio is None else ratio), (1.0, 0.0)]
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


def outline(shape: str, ratio: float) -> list[tuple[float, float]]:
    """The density from -1 to 1, with its top at 1."""
    tops = {"rectangular": 1.0, "triangular": 0.0, "trapezoidal": ratio}
    if shape in tops:
        return [(-tops[shape], 1.0), (tops[shape], 1.0)]
    xs = [2 * step / _STEPS - 1 for step in range(_STEPS + 1)]
    return [(x, _density(shape, abs(x), ratio)) for x in xs]


def _density(shape: str, x: float, ratio: float) -> float:
    if shape == "normal":
        return math.exp(-((3 * x) ** 2) / 2)
    if shape == "t":
        return (1 + (3.5 * x) ** 2 / 2) ** -1.5
    if shape == "arcsine":
        return 1 / math.sqrt(1 + 15 * (1 - x * x))
    top = max((1 - ratio) / (1 + ratio), 0.01)  # JCGM 101 6.4.3: logarithmic flanks
    return 1.0 if x <= top else math.log(x) / math.log(top)
