"""Readings as dots: along one axis, or about their calibration line."""

from collections import Counter
from collections.abc import Callable, Sequence

from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import ACCENT, SECOND, element, figure, line

_WIDTH, _DOT = 260, 6
_MOST_STACKED = 5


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
    xs: Sequence[float], ys: Sequence[float], y_at: Callable[[float], float], at: float, label: str
) -> str:
    """The standards, their line, and the sample's place on it."""
    ends = [min(*xs, at), max(*xs, at)]
    across = spanning(ends, 48, _WIDTH - 10)
    up = spanning([*ys, *map(y_at, ends)], 84, 4)
    places = {(round(across(x)), round(up(y))) for x, y in zip(xs, ys, strict=True)}
    (x1, y1), (x2, y2) = ((across(x), up(y_at(x))) for x in ends)
    return figure(
        _WIDTH,
        102,
        label,
        *vertical(up.ticks(4), across.start, across.end),
        *horizontal(across.ticks(5), across, up.start),
        line(x1, y1, x2, y2),
        *(_dot(x, y, ACCENT) for x, y in sorted(places)),
        line(across(at), up(y_at(at)), across(at), up.start, stroke=SECOND),
        _dot(across(at), up(y_at(at)), SECOND),
    )


def _dot(x: float, y: float, colour: str) -> str:
    return element("circle", cx=x, cy=y, r=2.6, fill=colour)
