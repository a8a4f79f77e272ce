"""Proficiency scores over time, with their warning and action lines."""

from collections.abc import Iterator, Sequence
from datetime import date
from html import escape
from typing import NamedTuple

from labunc.plots.axes import horizontal, vertical
from labunc.plots.svg import (
    ACCENT,
    INK,
    SECOND,
    VERDICT_COLOURS,
    Scale,
    element,
    figure,
    line,
    text,
)

_WIDTH, _LEFT, _RIGHT, _TOP, _BASE = 1000, 44, 984, 26, 226
_ALARM = VERDICT_COLOURS["fail"][0]
# signal: (colour, the outline from the point's own place)
_MARKS = {
    "satisfactory": (ACCENT, "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"),
    "warning": (SECOND, "m0-6l5.5 10h-11z"),
    "action": (_ALARM, "m0-6l6 6-6 6-6-6z"),
}
# A blunder of a thousandfold must not flatten the other scores.
_MOST_ACTION_LINES = 2
_LEAST_LABEL_GAP = 70


class ScorePoint(NamedTuple):
    day: date
    score: float
    signal: str
    series: str
    title: str


def scores_plot(
    points: Sequence[ScorePoint], warning_line: int | None, action_line: int, label: str
) -> str:
    """`points` are in the order of their days. Those of a single series are joined."""
    largest = max(abs(point.score) for point in points)
    edge = min(max(largest, 1.15 * action_line), _MOST_ACTION_LINES * action_line)
    up = Scale(-1.08 * edge, 1.08 * edge, _BASE, _TOP)
    first, last = points[0].day.toordinal(), points[-1].day.toordinal()
    margin = 0.06 * (last - first) or 1
    across = Scale(first - margin, last + margin, _LEFT, _RIGHT)
    places = [(across(p.day.toordinal()), up(max(-edge, min(p.score, edge)))) for p in points]
    parts = [
        *vertical(up.ticks(8), _LEFT, _RIGHT),
        *horizontal(list(_days(points, across)), across, _BASE),
        text(4, 14, label, font_weight="bold"),
        line(_LEFT, up(0), _RIGHT, up(0), stroke=INK),
    ]
    for level, colour, dashes in ((warning_line, SECOND, "6 4"), (action_line, _ALARM, "none")):
        for y in (up(level), up(-level)) if level else ():
            parts.append(line(_LEFT, y, _RIGHT, y, stroke=colour, stroke_dasharray=dashes))
    if len({point.series for point in points}) == 1:
        course = " ".join(f"{x:.1f},{y:.1f}" for x, y in places)
        parts.append(element("polyline", points=course, fill="none", stroke=ACCENT))
    for point, (x, y) in zip(points, places, strict=True):
        colour, outline = _MARKS[point.signal]
        title = element("title", escape(point.title))
        parts.append(element("path", title, d=f"M{x:.1f} {y:.1f}{outline}", fill=colour))
        if abs(point.score) > edge:
            beyond = f"{'↑' if point.score > 0 else '↓'} {point.score:.3g}".replace("-", "−")
            parts.append(text(x + 9, y + 4, beyond, fill=colour, font_size=10))
    return figure(_WIDTH, _BASE + 20, label, *parts)


def _days(points: Sequence[ScorePoint], across: Scale) -> Iterator[tuple[float, str]]:
    """The days of the rounds, as far as their labels have room."""
    free_from = 0.0
    for point in points:
        if (x := across(point.day.toordinal())) >= free_from:
            free_from = x + _LEAST_LABEL_GAP
            yield x, str(point.day)
