"""One point of an instrument over its calibrations, with U, the tolerance and the trend."""

from collections.abc import Iterator, Sequence
from datetime import date

from labunc.metrology.standards import Observation, Trend
from labunc.plots.axes import horizontal, spanning, vertical
from labunc.plots.svg import ACCENT, SECOND, VERDICT_COLOURS, Scale, element, figure, line

_WIDTH, _LEFT, _RIGHT, _TOP, _BASE = 330, 56, 314, 6, 130
_LIMIT = VERDICT_COLOURS["fail"][0]
_MOST_TICKS = 5


def history_plot(
    history: Sequence[Observation], limits: Sequence[float], trend: Trend | None, label: str
) -> str:
    """A ring marks what was found before an adjustment. The trend is dashed, a little way on."""
    first, last = history[0].day.toordinal(), history[-1].day.toordinal()
    ahead = min(last + max((last - first) // 3, 180), date.max.toordinal())
    across = Scale(first - (ahead - first) / 12, ahead, _LEFT, _RIGHT)
    onwards = [trend.value, trend.on(date.fromordinal(ahead))] if trend else []
    ends = [v + side * o.U for o in history for v in (o.found, o.left) for side in (-1, 1)]
    up = spanning([*ends, *limits, *onwards], _BASE, _TOP)
    path = (
        f"{across(o.day.toordinal()):.1f},{up(v):.1f}" for o in history for v in (o.found, o.left)
    )
    parts = [
        *vertical(up.ticks(5), _LEFT, _RIGHT),
        *horizontal(_ticks(across, history), across, _BASE),
        *(line(_LEFT, up(limit), _RIGHT, up(limit), stroke=_LIMIT) for limit in limits),
        element("polyline", points=" ".join(path), fill="none", stroke=ACCENT, opacity=0.5),
    ]
    if onwards:
        start, end = map(up, onwards)
        parts.append(line(across(last), start, _RIGHT, end, stroke=SECOND, stroke_dasharray="5 3"))
    for observation in history:
        parts += _marks(observation, across(observation.day.toordinal()), up)
    return figure(_WIDTH, _BASE + 20, label, *parts)


def _marks(observation: Observation, x: float, up: Scale) -> Iterator[str]:
    low, high = up(observation.left - observation.U), up(observation.left + observation.U)
    bar = f"M{x - 3:.1f} {low:.1f}h6m-3 0V{high:.1f}m-3 0h6"
    yield element("path", d=bar, fill="none", stroke=ACCENT)
    if observation.found != observation.left:
        yield element("circle", cx=x, cy=up(observation.found), r=3, fill="#fff", stroke=ACCENT)
    yield element("circle", cx=x, cy=up(observation.left), r=3, fill=ACCENT)


def _ticks(across: Scale, history: Sequence[Observation]) -> list[tuple[float, str]]:
    """New years' days; over a short time, the first calibration."""
    first, last = (date.fromordinal(max(1, int(end))).year for end in (across.low, across.high))
    if last - first < 2:
        return [(across(history[0].day.toordinal()), str(history[0].day))]
    years = range(first + 1, last + 1, -((first - last) // _MOST_TICKS))
    return [(across(date(year, 1, 1).toordinal()), str(year)) for year in years]
