"""Points with their bars, lines and bands: the figures of curves and method studies."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import ACCENT, ACCENT_LIGHT, INK, SECOND, Scale, element, figure, line, text

_WIDTH, _TOP, _BELOW = 620, 24, 38
_MOST_NAMES = 40
_CHARACTER = 6.2  # the width of a digit on an axis


class Point(NamedTuple):
    """`across` and `up` are the half-lengths of its bars. A `second` point is a hollow one."""

    x: float
    y: float
    across: float = 0.0
    up: float = 0.0
    second: bool = False


class Section(NamedTuple):
    """A curve's y at one x, with the half-width of its band. The curve breaks where y is NaN."""

    x: float
    y: float
    half_width: float = 0.0


class Mark(NamedTuple):
    """A dashed line at one value."""

    at: float
    label: str = ""


@dataclass(frozen=True)
class Scatter:
    """With `names`, the x are places 0, 1, 2 … that bear those names."""

    label: str
    x_title: str
    y_title: str
    points: Sequence[Point]
    curve: Sequence[Section] = ()
    x_marks: Sequence[Mark] = ()
    y_marks: Sequence[Mark] = ()
    names: Sequence[str] = ()
    height: int = 300

    def svg(self) -> str:
        up = self._upright(self.height - _BELOW)
        ticks = up.ticks(5)
        left = 12 + _CHARACTER * max((len(label) for _, label in ticks), default=0)
        across = self._across(max(left, 44))
        return figure(
            _WIDTH,
            self.height,
            self.label,
            *_band(self.curve, across, up),
            *vertical(ticks, across.start, across.end),
            *horizontal(self._x_ticks(across), across, up.start),
            text(4, 13, _cut(self.y_title, 50)),
            text(_WIDTH / 2, self.height - 5, _cut(self.x_title, 50), text_anchor="middle"),
            *_curve(self.curve, across, up),
            *self._marks(across, up),
            *_points(self.points, across, up),
        )

    def _upright(self, base: float) -> Scale:
        ys = [point.y + side * point.up for point in self.points for side in (-1, 1)]
        ys += [mark.at for mark in self.y_marks]
        # A band that flares, or a pole, must not flatten the points.
        reach = 2 * (max(ys) - min(ys))
        low, high = min(ys) - reach, max(ys) + reach
        edges = (each.y + side * each.half_width for each in self.curve for side in (-1, 1))
        return spanning(ys + [y for y in edges if low <= y <= high], base, _TOP)

    def _across(self, left: float) -> Scale:
        if self.names:
            return Scale(-0.5, len(self.names) - 0.5, left, _WIDTH - 16)
        xs = [point.x + side * point.across for point in self.points for side in (-1, 1)]
        xs += [mark.at for mark in self.x_marks] + [section.x for section in self.curve]
        return spanning(xs, left, _WIDTH - 16)

    def _x_ticks(self, across: Scale) -> list[tuple[float, str]]:
        if not self.names:
            ticks = across.ticks(8)
            return ticks if all(len(label) < 10 for _, label in ticks) else across.ticks(4)
        room = (across.end - across.start) / len(self.names)
        widest = min(12, max(len(name.encode("euc-kr", "replace")) for name in self.names))
        step = max(math.ceil((widest + 1) * _CHARACTER / room), len(self.names) // _MOST_NAMES)
        return [(across(i), _cut(self.names[i], 12)) for i in range(0, len(self.names), step)]

    def _marks(self, across: Scale, up: Scale) -> Iterator[str]:
        dashed = {"stroke": SECOND, "stroke_dasharray": "5 4"}
        for at, label in self.y_marks:
            yield line(across.start, up(at), across.end, up(at), **dashed)
            yield text(across.end, up(at) - 4, label, fill=SECOND, text_anchor="end", font_size=11)
        for row, (at, label) in enumerate(self.x_marks):
            top, is_right = _TOP + 14 * row, across(at) > 0.7 * _WIDTH
            yield line(across(at), top, across(at), up.start, **dashed)
            x, anchor = (across(at) - 4, "end") if is_right else (across(at) + 4, "start")
            yield text(x, top + 10, label, fill=SECOND, text_anchor=anchor, font_size=11)


def _cut(words: str, most: int) -> str:
    return words if len(words) <= most else f"{words[: most - 1]}…"


def _runs(curve: Sequence[Section], up: Scale) -> Iterator[list[Section]]:
    for is_drawn, run in groupby(curve, lambda each: up.low <= each.y <= up.high):
        if is_drawn:
            yield list(run)


def _band(curve: Sequence[Section], across: Scale, up: Scale) -> Iterator[str]:
    for run in _runs(curve, up):
        if wide := [each for each in run if each.half_width > 0]:
            edge = [(x, min(y + half, up.high)) for x, y, half in wide]
            edge += [(x, max(y - half, up.low)) for x, y, half in reversed(wide)]
            corners = " ".join(f"{across(x):.1f},{up(y):.1f}" for x, y in edge)
            yield element("polygon", points=corners, fill=ACCENT_LIGHT, opacity=0.7)


def _curve(curve: Sequence[Section], across: Scale, up: Scale) -> Iterator[str]:
    for run in _runs(curve, up):
        path = " ".join(f"{across(x):.1f},{up(y):.1f}" for x, y, _ in run)
        yield element("polyline", points=path, fill="none", stroke=INK)


def _points(points: Sequence[Point], across: Scale, up: Scale) -> Iterator[str]:
    """Of many points, those that would hide each other are drawn once."""
    radius, cell = (3.0, 0.5) if len(points) <= 300 else (1.6, 3.0)
    places = {(across(p.x) // cell, up(p.y) // cell, p.second): p for p in points}
    bars = []
    for point in places.values():
        x, y = across(point.x), up(point.y)
        if point.across:
            bars.append(f"M{across(point.x - point.across):.1f} {y:.1f}")
            bars.append(f"H{across(point.x + point.across):.1f}")
        if point.up:
            bars.append(f"M{x:.1f} {up(point.y - point.up):.1f}V{up(point.y + point.up):.1f}")
    if bars:
        yield element("path", d="".join(bars), stroke=ACCENT, fill="none")
    for point in places.values():
        look = {"fill": "#fff", "stroke": SECOND} if point.second else {"fill": ACCENT}
        yield element("circle", cx=across(point.x), cy=up(point.y), r=radius, **look)
