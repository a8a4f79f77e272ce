"""The zones of a decision rule along the axis of the measured value."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from unicodedata import east_asian_width

from labunc.plots.svg import INK, MUTED, VERDICT_COLOURS, Scale, element, figure, line, text

WIDTH = 480
_TOP, _HEIGHT, _ROW = 6, 50, 15
_SHAPES = {"pass": "✓", "conditional_pass": "◐", "conditional_fail": "▲", "fail": "✕"}


@dataclass(frozen=True)
class Boundary:
    """A limit on the lower (−1) or upper (1) `side`, and the verdict of the values `beyond` it."""

    at: float
    label: str
    is_tolerance: bool
    side: int
    beyond: str


def zone_diagram(
    boundaries: Sequence[Boundary],
    span: tuple[float, float],
    names: Mapping[str, str],
    caption: str,
    *,
    result: tuple[float, float] | None = None,
) -> str:
    """A value within every boundary passes. `result` is a value with its U."""
    x = Scale(*span, 1, WIDTH - 1)
    top = _TOP + (20 if result else 0)
    zones = zones_between(boundaries, span)
    parts = [_zone(x(low), x(high), top, verdict, names[verdict]) for low, high, verdict in zones]
    ends: list[float] = []  # where the last label in each row ends
    for boundary in sorted(boundaries, key=lambda boundary: boundary.at):
        half = _text_width(boundary.label) / 2
        centre = min(max(x(boundary.at), half), WIDTH - half)
        row = next((n for n, end in enumerate(ends) if end + 8 < centre - half), len(ends))
        ends[row : row + 1] = [centre + half]
        parts.append(_boundary(boundary, x(boundary.at), centre, top, row))
    if result:
        parts.append(_result(x, *result))
    bottom = top + _HEIGHT + 24 + _ROW * len(ends)
    parts.append(text(WIDTH / 2, bottom, f"{caption} →", text_anchor="middle", fill=MUTED))
    spoken = ", ".join(names[verdict] for _low, _high, verdict in zones)
    return figure(WIDTH, bottom + 6, f"{caption}: {spoken}", *parts)


def zones_between(
    boundaries: Sequence[Boundary], span: tuple[float, float]
) -> list[tuple[float, float, str]]:
    """(low, high, verdict) from left to right. Where two sides overlap, the worse one holds."""
    order = list(VERDICT_COLOURS)
    zones: list[tuple[float, float, str]] = []
    for low, high in pairwise(sorted({*span, *(boundary.at for boundary in boundaries)})):
        crossed = [b.beyond for b in boundaries if (b.at <= low if b.side > 0 else b.at >= high)]
        verdict = max(["pass", *crossed], key=order.index)
        start = zones.pop()[0] if zones and zones[-1][2] == verdict else low
        zones.append((start, high, verdict))
    return zones


def _zone(left: float, right: float, top: float, verdict: str, name: str) -> str:
    strong, light = VERDICT_COLOURS[verdict]
    width, shape = right - left, _SHAPES.get(verdict, "–")
    box = element("rect", x=left, y=top, width=width, height=_HEIGHT, fill=light)
    # The most that fits: one line, a word on each line, or the shape alone.
    layouts = [[f"{shape} {name}"], [shape, *name.split(" ", 1)], [shape]]
    rows = next((rows for rows in layouts if max(map(_text_width, rows)) < width - 2), [])
    first = top + _HEIGHT / 2 + 4 - 7 * (len(rows) - 1)
    return box + "".join(
        text(left + width / 2, first + 14 * n, row, text_anchor="middle", fill=strong)
        for n, row in enumerate(rows)
    )


def _boundary(boundary: Boundary, x: float, centre: float, top: float, row: int) -> str:
    foot = top + _HEIGHT + 6 + _ROW * row
    if boundary.is_tolerance:
        mark, weight = line(x, top - 4, x, foot, stroke_width=2), "bold"
    else:
        mark, weight = line(x, top, x, foot, stroke=MUTED, stroke_dasharray="3 3"), "normal"
    return mark + text(centre, foot + 13, boundary.label, text_anchor="middle", font_weight=weight)


def _result(x: Scale, value: float, U: float) -> str:
    y, low, high = _TOP + 6, x(value - U), x(value + U)
    bars = [line(low, y, high, y), line(low, y - 4, low, y + 4), line(high, y - 4, high, y + 4)]
    pointer = line(x(value), y, x(value), y + 22)
    dot = element("circle", cx=x(value), cy=y, r=4, fill=INK)
    return element("g", *bars, pointer, dot, stroke_width=1.5)


def _text_width(words: str) -> float:
    return sum(12 if east_asian_width(letter) == "W" else 6.3 for letter in words)
