"""Control results in their order, with the centre line and the 2s and 3s lines."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date
from itertools import groupby

from labunc.metrology.control_chart import Limits
from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import (
    ACCENT,
    ACCENT_LIGHT,
    INK,
    SECOND,
    VERDICT_COLOURS,
    Scale,
    element,
    figure,
    line,
    text,
)

_WIDTH, _LEFT, _RIGHT, _TOP, _BASE = 1000, 60, 956, 22, 300
_MOST_DOTS = 300
_ALARM = VERDICT_COLOURS["fail"][0]
# multiple of s: (colour, dashes)
_LINES = {0: (INK, "none"), 2: (SECOND, "6 4"), 3: (_ALARM, "none")}


def control_plot(
    days: Sequence[date],
    values: Sequence[float],
    limits: Limits | None,
    flagged: Collection[int],
    baseline: range,
    label: str,
) -> str:
    """`flagged` and `baseline` are indices. The figure stays small however long the series is."""
    across = Scale(-0.5, len(values) - 0.5, _LEFT, _RIGHT)
    up = spanning([*values, *([limits.line(-3), limits.line(3)] if limits else [])], _BASE, _TOP)
    places = [(across(index), up(value)) for index, value in enumerate(values)]
    marked = sorted({round((len(days) - 1) * (step + 0.5) / 7) for step in range(7)})
    parts = [
        *_shade(across, baseline),
        *vertical(up.ticks(), _LEFT, _RIGHT),
        *horizontal([(across(index), str(days[index])) for index in marked], across, _BASE),
        text(4, 13, label),
        element("polyline", points=" ".join(_outline(places)), fill="none", stroke=ACCENT),
        *(_lines(limits, up) if limits else []),
    ]
    if len(places) <= _MOST_DOTS:
        parts += [element("circle", cx=x, cy=y, r=2.8, fill=ACCENT) for x, y in places]
    spots = {(round(places[i][0] / 3), round(places[i][1] / 3)): places[i] for i in flagged}
    if spots:
        diamonds = "".join(f"M{x:.1f} {y - 6:.1f}l6 6-6 6-6-6z" for x, y in spots.values())
        parts.append(element("path", d=diamonds, fill=_ALARM))
    return figure(_WIDTH, _BASE + 20, label, *parts)


def _shade(across: Scale, baseline: range) -> Iterator[str]:
    if baseline:
        x, end = across(baseline.start - 0.5), across(baseline.stop - 0.5)
        height = _BASE - _TOP
        yield element(
            "rect", x=x, y=_TOP, width=end - x, height=height, fill=ACCENT_LIGHT, opacity=0.5
        )


def _lines(limits: Limits, up: Scale) -> Iterator[str]:
    for multiple in (-3, -2, 0, 2, 3):
        (colour, dashes), y = _LINES[abs(multiple)], up(limits.line(multiple))
        yield line(_LEFT, y, _RIGHT, y, stroke=colour, stroke_dasharray=dashes)
        if multiple:
            yield text(_RIGHT + 5, y + 4, f"{multiple:+}s".replace("-", "−"), fill=colour)


def _outline(places: list[tuple[float, float]]) -> Iterator[str]:
    """Of the results that share a column of pixels, the highest and the lowest."""
    for _, group in groupby(places, key=lambda place: int(place[0])):
        column = list(group)
        ends = {extreme(column, key=lambda place: place[1]) for extreme in (min, max)}
        yield from (f"{x:.1f},{y:.1f}" for x, y in sorted(ends))
