"""False accept against false reject as a guard band widens."""

from collections.abc import Sequence
from typing import NamedTuple

from labunc.plots.svg import ACCENT, GRID, MUTED, SECOND, Scale, element, figure, line, text

_WIDTH, _HEIGHT = 480, 300
_LEFT, _RIGHT, _TOP, _BOTTOM = 52, 466, 14, 254


class Point(NamedTuple):
    """Two probabilities, and perhaps a label."""

    false_reject: float
    false_accept: float
    label: str = ""


def trade_off(curve: Sequence[Point], marks: Sequence[Point], x_title: str, y_title: str) -> str:
    """The curve in per cent, with `marks` as labelled discs. The first mark stands out."""
    points = [*curve, *marks]
    x = Scale(0, _reach([point.false_reject for point in points]), _LEFT, _RIGHT)
    y = Scale(0, _reach([point.false_accept for point in points]), _BOTTOM, _TOP)

    def place(point: Point) -> tuple[float, float]:
        return x(100 * point.false_reject), y(100 * point.false_accept)

    path = " ".join(f"{across:.1f},{down:.1f}" for across, down in map(place, curve))
    parts = _axes(x, y, x_title, y_title)
    parts.append(element("polyline", points=path, fill="none", stroke=ACCENT, stroke_width=2))
    taken: list[tuple[float, float]] = []
    discs = []
    for index, mark in enumerate(marks):
        across, down = spot = place(mark)
        # Rules with the same risks would hide one another: stack their discs on a stalk.
        while any(abs(across - a) < 16 and abs(down - d) < 16 for a, d in taken):
            across, down = across + 14, max(down - 12, _TOP)
        taken.append((across, down))
        colour = ACCENT if index else SECOND
        parts.append(line(*spot, across, down, stroke=colour))
        discs.append(element("circle", cx=across, cy=down, r=9, fill=colour))
        discs.append(text(across, down + 4, mark.label, text_anchor="middle", fill="#fff"))
    return figure(_WIDTH, _HEIGHT, f"{y_title} / {x_title}", *parts, *discs)


def _reach(probabilities: list[float]) -> float:
    return max(108 * max(probabilities), 1e-4)


def _axes(x: Scale, y: Scale, x_title: str, y_title: str) -> list[str]:
    parts = []
    for across, label in x.ticks():
        parts.append(line(across, _TOP, across, _BOTTOM, stroke=GRID))
        parts.append(text(across, _BOTTOM + 22, label, text_anchor="middle", fill=MUTED))
    for down, label in y.ticks():
        parts.append(line(_LEFT, down, _RIGHT, down, stroke=GRID))
        parts.append(text(_LEFT - 10, down + 4, label, text_anchor="end", fill=MUTED))
    middle = (_TOP + _BOTTOM) / 2
    return [
        *parts,
        text((_LEFT + _RIGHT) / 2, _HEIGHT - 5, x_title, text_anchor="middle"),
        text(12, middle, y_title, text_anchor="middle", transform=f"rotate(-90 12 {middle:g})"),
    ]
