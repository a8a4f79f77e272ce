"""Results with their uncertainty, against the tolerance and acceptance limits."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from labunc.plots.svg import GRID, INK, MUTED, VERDICT_COLOURS, Scale, element, figure, line, text

WIDTH = 660
_LAYERS: dict[str, dict[str, str | float]] = {
    "zone": {"fill": VERDICT_COLOURS["pass"][1]},
    "grid": {"stroke": GRID, "stroke_width": 0.8},
    "tolerance": {"stroke": INK, "stroke_width": 1.4},
    "acceptance": {"stroke": MUTED, "stroke_dasharray": "4 3"},
}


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
        lines = _wrapped(point.label, 28, most_lines=3)
        top = y + 4 - 6.5 * (len(lines) - 1)
        parts += [text(0, top + 13 * n, each, font_size=11) for n, each in enumerate(lines)]
        parts += _strip(point, x, y)
    bottom = 58 * len(points) + 20
    return figure(WIDTH, bottom + 6, legend.result, *parts, *_legend(legend, bottom))


def series(points: Sequence[Point], axis: str, legend: Legend) -> str:
    """Points side by side, on one scale."""
    top, bottom, left = 22, 162, 62
    y = Scale.around([at for point in points for at in point.extent], bottom, top)
    step = (WIDTH - 4 - left) / len(points)
    labels = [text(0, 11, _shortened(axis, 100), font_size=11, fill=MUTED)]
    drawing = _Drawing(size=min(4.0, max(1.0, step / 3)))
    for at, label in y.ticks(5):
        drawing.add("grid", f"M{left} {at:.1f}H{WIDTH - 4}")
        labels.append(text(left - 6, at + 4, label, text_anchor="end", font_size=10, fill=MUTED))
    labelled = -(-len(points) // 12)
    for index, point in enumerate(points):
        start, x = left + index * step, left + (index + 0.5) * step
        if point.acceptance:
            low, high = _reach(point.acceptance, y)
            drawing.add(
                "zone", f"M{start:.1f} {low:.1f}H{start + step:.1f}V{high:.1f}H{start:.1f}z"
            )
        low, high = (y(end) for end in point.interval)
        caps = "".join(
            f"M{x - drawing.size:.1f} {end:.1f}h{2 * drawing.size:.1f}" for end in (low, high)
        )
        drawing.add_result(f"M{x:.1f} {low:.1f}V{high:.1f}{caps}", x, y(point.value), point.verdict)
        if index % labelled == 0:
            label = _shortened(point.label, max(4, int(step * labelled / 6)))
            labels.append(text(x, bottom + 15, label, text_anchor="middle", font_size=10))
    start = float(left)
    # One line for as long as the limits stay the same, or its dashes would run together.
    for limits, run in groupby(points, lambda p: [(k, round(y(at.at), 1)) for k, at in _limits(p)]):
        length = step * len(list(run))
        for kind, at in limits:
            drawing.add(kind, f"M{start:.1f} {at}h{length:.1f}")
        start += length
    return figure(WIDTH, bottom + 42, axis, *drawing, *labels, *_legend(legend, bottom + 36))


def _strip(point: Point, x: Scale, y: float) -> Iterator[str]:
    drawing = _Drawing(size=5)
    drawing.add("grid", f"M{x.start} {y}H{x.end}")
    if point.acceptance:
        low, high = _reach(point.acceptance, x)
        drawing.add("zone", f"M{low:.1f} {y - 12}H{high:.1f}v24H{low:.1f}z")
    for kind, limit in _limits(point):
        drawing.add(kind, f"M{x(limit.at):.1f} {y - 14}v28")
        height = y + (26 if kind == "acceptance" else -18)
        yield text(x(limit.at), height, limit.label, text_anchor="middle", font_size=10)
    low, high = (x(end) for end in point.interval)
    bar = f"M{low:.1f} {y}H{high:.1f}M{low:.1f} {y - 5}v10M{high:.1f} {y - 5}v10"
    drawing.add_result(bar, x(point.value), y, point.verdict)
    yield from drawing


class _Drawing:
    """One path for each style: a PDF renderer takes long over thousands of elements."""

    def __init__(self, size: float) -> None:
        self.size = size
        self._layers: dict[str, list[str]] = {kind: [] for kind in _LAYERS}
        self._bars: dict[str, list[str]] = defaultdict(list)
        self._markers: dict[str, list[str]] = defaultdict(list)

    def add(self, kind: str, path: str) -> None:
        self._layers[kind].append(path)

    def add_result(self, bar: str, x: float, y: float, verdict: str) -> None:
        """The marker's shape tells the verdict as well as its colour does."""
        r, d = f"{self.size:.1f}", f"{2 * self.size:.1f}"
        shape = {
            "fail": f"m-{r} -{r}h{d}v{d}h-{d}z",
            "conditional_fail": f"m0 -{r}l{r} {d}h-{d}z",
        }.get(verdict, f"m-{r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 -{d} 0z")
        self._bars[verdict].append(bar)
        self._markers[verdict].append(f"M{x:.1f} {y:.1f}{shape}")

    def __iter__(self) -> Iterator[str]:
        for kind, paths in self._layers.items():
            if paths:
                yield element("path", d="".join(paths), **_LAYERS[kind])
        for verdict, bars in self._bars.items():
            colour = VERDICT_COLOURS[verdict][0]
            fill = "#fff" if verdict in ("conditional_pass", "no_statement") else colour
            for paths in (bars, self._markers[verdict]):
                yield element(
                    "path", d="".join(paths), fill=fill, stroke=colour, stroke_width=self.size / 3
                )


def _limits(point: Point) -> Iterator[tuple[str, Limit]]:
    for tolerance, acceptance in zip(
        point.tolerance, point.acceptance or (None, None), strict=True
    ):
        if tolerance:
            yield "tolerance", tolerance
        if tolerance and acceptance and acceptance.at != tolerance.at:
            yield "acceptance", acceptance


def _reach(limits: tuple[Limit | None, Limit | None], scale: Scale) -> tuple[float, float]:
    lower, upper = limits
    return scale(lower.at) if lower else scale.start, scale(upper.at) if upper else scale.end


def _legend(legend: Legend, y: float) -> Iterator[str]:
    yield line(0, y - 4, 20, y - 4, **_LAYERS["tolerance"])
    yield line(215, y - 4, 235, y - 4, **_LAYERS["acceptance"])
    yield line(440, y - 4, 460, y - 4)
    yield element("circle", cx=450, cy=y - 4, r=3, fill=INK)
    for x, label in zip((26, 241, 466), legend, strict=True):
        yield text(x, y, label, font_size=10, fill=MUTED)


def _wrapped(label: str, most: int, most_lines: int) -> list[str]:
    lines: list[str] = []
    for word in label.split():
        longer = " ".join([*lines[-1:], word])
        if lines and (len(lines) == most_lines or _shortened(longer, most) == longer):
            lines[-1] = longer
        else:
            lines.append(word)
    return [_shortened(each, most) for each in lines]


def _shortened(label: str, most: int) -> str:
    """To about that many Latin characters; a Hangul syllable is as wide as two."""
    width = 0
    for index, character in enumerate(label):
        width += 2 if ord(character) >= 0x1100 and character.isalpha() else 1
        if width > most:
            return label[: max(1, index - 1)] + "…"
    return label
