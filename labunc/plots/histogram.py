"""A simulated distribution, with a curve to compare it with and coverage intervals over it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from labunc.plots.axes import horizontal, spanning
from labunc.plots.svg import ACCENT, ACCENT_LIGHT, SECOND, Scale, element, figure, line, text

_WIDTH, _MARGIN, _TOP, _BASE, _ROW = 520, 12, 26, 210, 30
_CURVE_POINTS = 241
_CHARACTER = 6.5  # the width of a tick's digit


class Interval(NamedTuple):
    label: str
    low: float
    high: float
    is_simulated: bool = True  # otherwise it belongs to the curve, and is dashed like it


class Curve(NamedTuple):
    label: str
    density: Callable[[np.ndarray], np.ndarray]


def histogram_plot(
    histogram: Mapping[str, Sequence[float]],
    label: str,
    across: str,
    intervals: Sequence[Interval],
    curve: Curve | None = None,
) -> str:
    """`histogram` has `edges` and `densities`, and `label` names it in the legend."""
    edges, densities = histogram["edges"], histogram["densities"]
    ends = [end for interval in intervals for end in (interval.low, interval.high)]
    shown = [edges[0], edges[-1], *ends]
    xs = spanning(shown, _MARGIN, _WIDTH - _MARGIN)
    places = np.linspace(xs.low, xs.high, _CURVE_POINTS)
    heights = curve.density(places) if curve else np.zeros(1)
    # A far narrower curve is cut off, or it would flatten the histogram.
    highest = max(densities) or 1.0
    ys = Scale(0, 1.04 * float(np.clip(heights.max(), highest, 2 * highest)), _BASE, _TOP)
    steps = [(x, y) for bar, y in zip(pairwise(edges), densities, strict=True) for x in bar]
    outline = [(edges[0], 0.0), *steps, (edges[-1], 0.0)]
    bars = {"fill": ACCENT_LIGHT, "stroke": ACCENT}
    parts = [
        element("polygon", points=_path(outline, xs, ys), stroke_width=0.75, **bars),
        element("rect", x=_MARGIN, y=4, width=18, height=10, stroke_width=0.75, **bars),
        text(_MARGIN + 24, 13, label),
        *horizontal(_ticks(xs), xs, _BASE),
        text(_WIDTH / 2, _BASE + 30, across, text_anchor="middle"),
    ]
    if curve:
        path = _path(list(zip(places, np.minimum(heights, ys.high), strict=True)), xs, ys)
        parts += [
            element("polyline", points=path, fill="none", stroke_width=2, **_pen(False)),
            line(_WIDTH / 2, 9, _WIDTH / 2 + 20, 9, stroke_width=2, **_pen(False)),
            text(_WIDTH / 2 + 26, 13, curve.label),
        ]
    for row, interval in enumerate(intervals, 1):
        parts += _interval(interval, xs, _BASE + 36 + _ROW * row)
    height = _BASE + 44 + _ROW * len(intervals)
    return figure(_WIDTH, height, f"{label}: {across}", *parts)


def _interval(interval: Interval, xs: Scale, y: float) -> Iterator[str]:
    """A labelled bar below the axis, and its ends across the histogram."""
    low, high, pen = xs(interval.low), xs(interval.high), _pen(interval.is_simulated)
    yield line(low, y, high, y, stroke_width=2, **pen)
    yield text(_WIDTH / 2, y - 8, interval.label, text_anchor="middle", font_size=11)
    for x in (low, high):
        yield line(x, y - 4, x, y + 4, stroke=pen["stroke"], stroke_width=2)
        yield line(x, _TOP, x, _BASE, **pen)


def _pen(is_simulated: bool) -> dict[str, str]:
    return {"stroke": ACCENT} if is_simulated else {"stroke": SECOND, "stroke_dasharray": "6 3"}


def _path(points: Sequence[tuple[float, float]], xs: Scale, ys: Scale) -> str:
    return " ".join(f"{xs(x):.1f},{ys(y):.1f}" for x, y in points)


def _ticks(xs: Scale) -> list[tuple[float, str]]:
    """As many as their labels leave room for."""
    room = _CHARACTER * max(len(label) for _, label in xs.ticks(8))
    ticks = xs.ticks(min(8, int(_WIDTH / (room + 16))))
    return [(x, label) for x, label in ticks if room / 2 <= x <= _WIDTH - room / 2]
