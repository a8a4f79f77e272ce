"""Readings as dots: along one axis, or about their calibration line or curve."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import ACCENT, INK, SECOND, element, figure, line

_WIDTH, _DOT = 260, 6
_MOST_STACKED, _STEPS = 5, 40


def dot_plot(values: Sequence[float], mean: float, label: str, outlier: float | None = None) -> str:
    """Near readings stack up, in proportion where there are many. A line marks the mean."""
    scale, base = spanning(list(values), 14, _WIDTH - 14), 34

    def column(value: float) -> int:
        return round(scale(value) / _DOT) * _DOT

    counts = Counter(map(column, values))
    per_dot = -(-max(counts.values()) // _MOST_STACKED)
    marked = None if outlier is None else column(outlier)
    dots = [
        _dot(x, base - 4 - level * _DOT, SECOND if x == marked else ACCENT)
        for x, count in counts.items()
        for level in range(-(-count // per_dot))
    ]
    centre = line(scale(mean), 2, scale(mean), base, stroke_dasharray="2 2")
    return figure(_WIDTH, base + 18, label, *horizontal(scale.ticks(4), scale, base), centre, *dots)


def line_plot(
    xs: Sequence[float],
    ys: Sequence[float],
    y_at: Callable[[float], float],
    at: float | None,
    label: str,
) -> str:
    """The standards, their line or curve, and the sample's place on it."""
    marked = [] if at is None else [(at, y_at(at))]
    low, high = min([*xs, *dict(marked)]), max([*xs, *dict(marked)])
    across = spanning([low, high], 48, _WIDTH - 10)
    up = spanning([*ys, *filter(math.isfinite, map(y_at, (low, high)))], 84, 4)
    places = {(round(across(x)), round(up(y))) for x, y in zip(xs, ys, strict=True)}
    steps = (low + (high - low) * step / _STEPS for step in range(_STEPS + 1))
    path = (f"{across(x):.1f},{up(y):.1f}" for x in steps if 0 <= up(y := y_at(x)) <= 90)
    return figure(
        _WIDTH,
        102,
        label,
        *vertical(up.ticks(4), across.start, across.end),
        *horizontal(across.ticks(5), across, up.start),
        element("polyline", points=" ".join(path), fill="none", stroke=INK),
        *(_dot(x, y, ACCENT) for x, y in sorted(places)),
        *(line(across(x), up(y), across(x), up.start, stroke=SECOND) for x, y in marked),
        *(_dot(across(x), up(y), SECOND) for x, y in marked),
    )


def _dot(x: float, y: float, colour: str) -> str:
    return element("circle", cx=x, cy=y, r=2.6, fill=colour)
