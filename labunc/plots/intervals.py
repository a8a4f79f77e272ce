"""Values with their intervals, one under the other on a common axis."""

from collections.abc import Sequence
from typing import NamedTuple

from labunc.plots.axes import horizontal, spanning
from labunc.plots.svg import ACCENT, ACCENT_LIGHT, MUTED, SECOND, element, figure, line, text

_WIDTH, _ROW = 440, 44


class Interval(NamedTuple):
    label: str
    value: float
    half_width: float

    @property
    def ends(self) -> list[float]:
        return [self.value - self.half_width, self.value + self.half_width]


def intervals_plot(reference: Interval, others: Sequence[Interval], unit: str) -> str:
    """The reference's interval is shaded behind the others."""
    rows = [reference, *others]
    scale = spanning([end for row in rows for end in row.ends], 24, _WIDTH - 24)
    base = _ROW * len(rows) + 8
    left, right = map(scale, reference.ends)
    parts = [element("rect", x=left, y=0, width=right - left, height=base, fill=ACCENT_LIGHT)]
    for index, row in enumerate(rows):
        y, colour = _ROW * index + 32, SECOND if index else ACCENT
        (low, high), x = map(scale, row.ends), scale(row.value)
        anchor = "start" if x < _WIDTH / 3 else "end" if x > 2 * _WIDTH / 3 else "middle"
        parts += [
            text({"start": low, "end": high}.get(anchor, x), y - 13, row.label, text_anchor=anchor),
            line(low, y, high, y, stroke=colour, stroke_width=2),
            *(line(end, y - 5, end, y + 5, stroke=colour, stroke_width=2) for end in (low, high)),
            element("circle", cx=x, cy=y, r=4, fill=colour),
        ]
    parts += horizontal(scale.ticks(), scale, base)
    parts.append(text(_WIDTH / 2, base + 29, unit, text_anchor="middle", fill=MUTED, font_size=10))
    return figure(_WIDTH, base + 34, "; ".join(row.label for row in rows), *parts)
