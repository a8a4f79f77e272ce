"""One quantity over the range of another."""

import math
from collections.abc import Sequence
from itertools import groupby

from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import ACCENT, Scale, element, figure, text

_WIDTH, _HEIGHT, _LEFT, _BASE = 520, 300, 56, 260


def sweep_plot(
    points: Sequence[tuple[float, float | None]], across: str, up: str, logarithmic: bool = False
) -> str:
    """The curve breaks where a point has no figure. The upright axis starts at zero."""
    places = [(math.log10(x) if logarithmic else x, y) for x, y in points]
    xs = spanning([x for x, _ in places], _LEFT, _WIDTH - 20)
    ys = Scale(0, max((y for _, y in places if y and y > 1e-290), default=1) * 1.08, _BASE, 24)
    parts = [
        *vertical(ys.ticks(), xs.start, xs.end),
        *horizontal(log_ticks(xs) if logarithmic else xs.ticks(), xs, _BASE),
        text(4, 13, up),
        text((xs.start + xs.end) / 2, _HEIGHT - 6, across, text_anchor="middle"),
    ]
    for _, run in groupby(places, key=lambda place: place[1] is None):
        if drawn := [(xs(x), ys(y)) for x, y in run if y is not None]:
            path = " ".join(f"{x:.1f},{y:.1f}" for x, y in drawn)
            parts.append(
                element("polyline", points=path, fill="none", stroke=ACCENT, stroke_width=2)
            )
            parts += [element("circle", cx=x, cy=y, r=2.5, fill=ACCENT) for x, y in drawn]
    return figure(_WIDTH, _HEIGHT, f"{up}; {across}", *parts)


def log_ticks(scale: Scale) -> list[tuple[float, str]]:
    span = scale.high - scale.low
    if span < 1:
        even = Scale(10**scale.low, 10**scale.high, 0, 1)
        values = [(even.low + at * (even.high - even.low), label) for at, label in even.ticks()]
        return [(scale(math.log10(value)), label) for value, label in values]
    powers = range(math.floor(scale.low), math.ceil(scale.high) + 1, math.ceil(span / 8))
    marks = [
        (p + math.log10(m), f"{m}e{p}") for p in powers for m in ((1, 2, 5) if span < 4 else (1,))
    ]
    return [(scale(at), f"{float(mark):g}") for at, mark in marks if scale.low <= at <= scale.high]
