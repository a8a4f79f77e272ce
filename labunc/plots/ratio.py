"""Ratios over the range of a quantity, against the line at 1."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, groupby

from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import ACCENT, SECOND, Scale, element, figure, line, text
from labunc.plots.sweep import log_ticks

_WIDTH, _HEIGHT, _LEFT, _TOP, _BASE = 520, 320, 44, 44, 280
_PENS = ({"stroke": ACCENT}, {"stroke": SECOND, "stroke_dasharray": "6 3"})


def ratio_plot(
    points: Sequence[float],
    curves: Mapping[str, Sequence[float | None]],
    across: str,
    up: str,
    logarithmic: bool = False,
) -> str:
    """`curves` has a ratio for each point, by label. A curve breaks where it has none."""
    places = [math.log10(x) if logarithmic else x for x in points]
    xs = spanning(places, _LEFT, _WIDTH - 20)
    ratios = [ratio for curve in curves.values() for ratio in curve if ratio is not None]
    ys = Scale.around([0.95, 1.05, *ratios], _BASE, _TOP)
    parts = [
        *vertical(ys.ticks(), xs.start, xs.end),
        *horizontal(log_ticks(xs) if logarithmic else xs.ticks(), xs, _BASE),
        line(xs.start, ys(1), xs.end, ys(1)),
        text(4, 13, up),
        text((xs.start + xs.end) / 2, _HEIGHT - 6, across, text_anchor="middle"),
    ]
    for index, ((label, curve), pen) in enumerate(zip(curves.items(), cycle(_PENS))):
        left = _LEFT + 130 * index
        parts += [line(left, 29, left + 20, 29, stroke_width=2, **pen), text(left + 26, 33, label)]
        for _, run in groupby(zip(places, curve, strict=True), key=lambda pair: pair[1] is None):
            if drawn := [(xs(x), ys(y)) for x, y in run if y is not None]:
                path = " ".join(f"{x:.1f},{y:.1f}" for x, y in drawn)
                parts.append(element("polyline", points=path, fill="none", stroke_width=2, **pen))
                parts += [element("circle", cx=x, cy=y, r=3, fill=pen["stroke"]) for x, y in drawn]
    return figure(_WIDTH, _HEIGHT, f"{up}; {across}", *parts)
