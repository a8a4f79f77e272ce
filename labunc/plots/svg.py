"""The little that the figures share: elements, a linear scale and round ticks.

Figures use presentation attributes and no CSS: a strict content security policy forbids inline
styles, and a PDF's stylesheet does not reach into an SVG. Callers pass text already translated.
"""

import math
from dataclasses import dataclass
from html import escape

from labunc.metrology.rounding import plain

INK = "#1b2733"
MUTED = "#566573"
GRID = "#dde3e8"
ACCENT = "#0f5e7a"
ACCENT_LIGHT = "#cfe5ee"
SECOND = "#b45309"
# (strong, light) for each verdict, as in the stylesheet.
VERDICT_COLOURS = {
    "pass": ("#17663a", "#dcf2e3"),
    "conditional_pass": ("#6b5a00", "#f8f0c6"),
    "conditional_fail": ("#9a4308", "#fde4cf"),
    "fail": ("#a81f2a", "#fbdcde"),
    "no_statement": ("#4a5763", "#e8ecef"),
}
FONTS = "'Noto Sans CJK KR', 'Malgun Gothic', 'Apple SD Gothic Neo', 'DejaVu Sans', sans-serif"


def element(name: str, *children: str, **attributes: str | float) -> str:
    """An SVG element. `stroke_width=2` becomes `stroke-width="2"`; children are markup."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
    )
    return f"<{name}{written}>{''.join(children)}</{name}>"


def text(x: float, y: float, content: str, **attributes: str | float) -> str:
    """A label, escaped so that users' text stays text."""
    return element("text", escape(content), x=x, y=y, **{"fill": INK, **attributes})


def line(x1: float, y1: float, x2: float, y2: float, **attributes: str | float) -> str:
    return element("line", x1=x1, y1=y1, x2=x2, y2=y2, **{"stroke": INK, **attributes})


def figure(width: float, height: float, label: str, *children: str) -> str:
    """A whole figure; `label` is what a screen reader says."""
    return element(
        "svg",
        *children,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width,
        height=height,
        class_="figure",
        role="img",
        aria_label=label,
        font_family=FONTS,
        font_size=12,
    )


@dataclass(frozen=True)
class Scale:
    """Maps the values `low`..`high` to the coordinates `start`..`end`."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def around(cls, values: list[float], start: float, end: float, margin: float = 0.08) -> "Scale":
        low, high = min(values), max(values)
        pad = (high - low) * margin or abs(low) * 0.01 or 1.0
        return cls(low - pad, high + pad, start, end)

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def ticks(self, about: int = 6) -> list[tuple[float, str]]:
        """Round values within the scale, as (coordinate, label)."""
        rough = (self.high - self.low) / about
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        steps = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(self(n * step), _tick_label(n * step)) for n in steps]


def _tick_label(value: float) -> str:
    label = plain(value) if value == 0 or 1e-5 <= abs(value) < 1e12 else f"{value:.6g}"
    return label.replace("-", "−")


def _attribute(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else f"{round(value, 2):g}"
