"""Results with their uncertainty, against the tolerance and acceptance limits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from labunc.plots.svg import GRID, INK, MUTED, VERDICT_COLOURS, Scale, element, figure, line, text

WIDTH = 660
_DASHES = "4 3"
_ZONE = VERDICT_COLOURS["pass"][1]


class Limit(NamedTuple):
    at: float
    label: str


@dataclass(frozen=True)
class Point:
    """Limits are (lower, upper), None on an open side. Without `acceptance` nothing passes."""

    label: str
    value: float
    interval: tuple[float, float]
    verdict: str
    tolerance: tuple[Limit | None, Limit | None]
    acceptance: tuple[Limit | None, Limit | None] | None

    @property
    def extent(self) -> list[float]:
        limits = [*self.tolerance, *(self.acceptance or ())]
        return [*self.interval, *(limit.at for limit in limits if limit)]


class Legend(NamedTuple):
    tolerance: str
    acceptance: str
    result: str


def strips(points: Sequence[Point], legend: Legend) -> str:
    """One line for each point, each on a scale of its own."""
    parts = []
    for index, point in enumerate(points):
        y, x = 32 + 58 * index, Scale.around(point.extent, 190, WIDTH - 10, margin=0.25)
        parts += [text(0, y + 4, _shortened(point.label, 28), font_size=11), *_strip(point, x, y)]
    bottom = 58 * len(points) + 20
    return figure(WIDTH, bottom + 6, legend.result, *parts, *_legend(legend, bottom))


def series(points: Sequence[Point], axis: str, legend: Legend) -> str:
    """Points side by side, on one scale."""
    top, bottom, left = 22, 182, 62
    y = Scale.around([at for point in points for at in point.extent], bottom, top)
    step = (WIDTH - 4 - left) / len(points)
    zones, marks = [], [text(0, 11, _shortened(axis, 100), font_size=11, fill=MUTED)]
    for at, label in y.ticks(5):
        marks.append(line(left, at, WIDTH - 4, at, stroke=GRID, stroke_width=0.6))
        marks.append(text(left - 6, at + 4, label, text_anchor="end", font_size=10, fill=MUTED))
    labelled = -(-len(points) // 12)
    for index, point in enumerate(points):
        start, x = left + index * step, left + (index + 0.5) * step
        if point.acceptance:
            low, high = _reach(point.acceptance, y)
            zones.append(_box(start, high, step + 0.3, low - high))
        for limit, dashes in _limits(point):
            marks.append(line(start, y(limit.at), start + step, y(limit.at), **dashes))
        colour, size = VERDICT_COLOURS[point.verdict][0], min(4.0, max(1.0, step / 3))
        ends = [y(end) for end in point.interval]
        marks.append(line(x, ends[0], x, ends[1], stroke=colour, stroke_width=size / 3))
        marks += [
            line(x - size, end, x + size, end, stroke=colour, stroke_width=size / 3) for end in ends
        ]
        marks.append(_marker(x, y(point.value), point.verdict, size))
        if index % labelled == 0:
            label = _shortened(point.label, max(4, int(step * labelled / 6)))
            marks.append(text(x, bottom + 15, label, text_anchor="middle", font_size=10))
    return figure(WIDTH, bottom + 42, axis, *zones, *marks, *_legend(legend, bottom + 36))


def _strip(point: Point, x: Scale, y: float) -> Iterator[str]:
    if point.acceptance:
        low, high = _reach(point.acceptance, x)
        yield _box(low, y - 12, high - low, 24)
    yield line(x.start, y, x.end, y, stroke=GRID)
    for limit, dashes in _limits(point):
        yield line(x(limit.at), y - 14, x(limit.at), y + 14, **dashes)
        below = "stroke_dasharray" in dashes
        yield text(
            x(limit.at), y + (26 if below else -18), limit.label, text_anchor="middle", font_size=10
        )
    colour, ends = VERDICT_COLOURS[point.verdict][0], [x(end) for end in point.interval]
    yield line(ends[0], y, ends[1], y, stroke=colour, stroke_width=1.6)
    yield from (line(end, y - 5, end, y + 5, stroke=colour, stroke_width=1.6) for end in ends)
    yield _marker(x(point.value), y, point.verdict, 5)


def _limits(point: Point) -> Iterator[tuple[Limit, dict[str, str | float]]]:
    for tolerance, acceptance in zip(
        point.tolerance, point.acceptance or (None, None), strict=True
    ):
        if tolerance:
            yield tolerance, {"stroke_width": 1.4}
        if tolerance and acceptance and acceptance.at != tolerance.at:
            yield acceptance, {"stroke": MUTED, "stroke_dasharray": _DASHES}


def _reach(limits: tuple[Limit | None, Limit | None], scale: Scale) -> tuple[float, float]:
    lower, upper = limits
    return scale(lower.at) if lower else scale.start, scale(upper.at) if upper else scale.end


def _box(x: float, y: float, width: float, height: float) -> str:
    return element("rect", x=x, y=y, width=width, height=height, fill=_ZONE)


def _marker(x: float, y: float, verdict: str, size: float) -> str:
    """The shape tells the verdict as well as the colour does."""
    colour = VERDICT_COLOURS[verdict][0]
    if verdict == "fail":
        return element("rect", x=x - size, y=y - size, width=2 * size, height=2 * size, fill=colour)
    if verdict == "conditional_fail":
        corners = [(x, y - 1.3 * size), (x + 1.2 * size, y + size), (x - 1.2 * size, y + size)]
        return element(
            "polygon", points=" ".join(f"{a:.1f},{b:.1f}" for a, b in corners), fill=colour
        )
    fill = colour if verdict == "pass" else "#fff"
    return element("circle", cx=x, cy=y, r=size, fill=fill, stroke=colour, stroke_width=size / 3)


def _legend(legend: Legend, y: float) -> Iterator[str]:
    yield line(0, y - 4, 20, y - 4, stroke_width=1.4)
    yield line(215, y - 4, 235, y - 4, stroke=MUTED, stroke_dasharray=_DASHES)
    yield line(440, y - 4, 460, y - 4)
    yield element("circle", cx=450, cy=y - 4, r=3, fill=INK)
    for x, label in zip((26, 241, 466), legend, strict=True):
        yield text(x, y, label, font_size=10, fill=MUTED)


def _shortened(label: str, most: int) -> str:
    """To about that many Latin characters; a Hangul syllable is as wide as two."""
    width = 0
    for index, character in enumerate(label):
        width += 2 if ord(character) >= 0x1100 and character.isalpha() else 1
        if width > most:
            return label[: max(1, index - 1)] + "…"
    return label
