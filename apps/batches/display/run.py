"""The day's lines with their residuals, and the controls and blanks of a batch."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.batches.layout import Layout
from apps.batches.models import Batch
from apps.batches.observed import DayLine
from apps.core.figures import typeset
from apps.decisions.wording.figures import quantity
from apps.trueness.models import Failure
from labunc.metrology import calculate
from labunc.metrology.line_fit import Line
from labunc.metrology.rounding import plain, significant
from labunc.notices import Refusal
from labunc.plots.scatter import Mark, Point, Scatter, Section

_STEPS = 40


@dataclass(frozen=True)
class StandardRow:
    x: str
    y: str
    residual: str
    read_back: str
    percent: str


class ShownLine:
    """Fitted as the budget fits it. The figures of a straight line are given for one only."""

    def __init__(self, layout: Layout, line: DayLine) -> None:
        self.line, self.x, self.y = line, line.standards.x, line.standards.y
        axes = layout.axes(line.point, line.name)
        assert axes is not None
        self.axes = axes
        self.straight = None if axes.definition else Line.fit(self.x, self.y)

    @cached_property
    def _along(self) -> list[float]:
        low, high = min(self.x), max(self.x)
        return [low + (high - low) * step / _STEPS for step in range(_STEPS + 1)]

    @cached_property
    def _fitted(self) -> list[float]:
        """At each standard, and then along the range. A curve that cannot be fitted has none."""
        places = [*self.x, *self._along]
        if self.straight:
            return [self.straight.y_at(x) for x in places]
        document = {"type": "curve", **self.axes.definition, "x": self.x, "y": self.y}
        try:
            result = calculate(document | {"at_x": [{"value": x} for x in places]})
        except Refusal:
            return []
        return [each["value"] for each in result["at_x"]]

    @property
    def residuals(self) -> list[float]:
        return [y - fitted for y, fitted in zip(self.y, self._fitted, strict=False)]

    @property
    def figures(self) -> dict[str, str]:
        if (line := self.straight) is None:
            return {}
        figures = {
            _("Slope"): significant(line.slope, 5),
            _("Intercept"): significant(line.y_at(0), 4),
            _("Residual standard deviation"): significant(line.residual_sd, 2),
            "r²": f"{line.x.correlation(line.y) ** 2:.5f}",
        }
        return {name: typeset(text) for name, text in figures.items()}

    @property
    def titles(self) -> list[str]:
        named = ((_("Standard"), self.axes.amount_unit), (_("Response"), self.axes.response_unit))
        titles = [f"{name} ({unit})" if unit else name for name, unit in named]
        return titles[::-1] if self.axes.is_forward else titles

    @property
    def rows(self) -> list[StandardRow]:
        rows = []
        for x, y, residual in zip(self.x, self.y, self.residuals, strict=False):
            back = self.straight.x_from([y]) if self.straight else None
            texts = (
                *(plain(x), plain(y), significant(residual, 2)),
                "" if back is None else significant(back, 3),
                f"{100 * (back / x - 1):+.1f}" if back is not None and x else "",
            )
            rows.append(StandardRow(*map(typeset, texts)))
        return rows

    def plots(self) -> list[SafeString]:
        x_title, y_title = self.titles
        points = [Point(x, y) for x, y in zip(self.x, self.y, strict=True)]
        curve = [Section(*p) for p in zip(self._along, self._fitted[len(self.x) :], strict=False)]
        plots = [Scatter(self.line.point, x_title, y_title, points, curve, height=200)]
        if left := [Point(x, r) for x, r in zip(self.x, self.residuals, strict=False)]:
            label = _("Residual")
            plots.append(Scatter(label, x_title, label, left, y_marks=[Mark(0)], height=140))
        return [mark_safe(plot.svg()) for plot in plots]


def lines_of(batch: Batch, layout: Layout) -> list[ShownLine]:
    """A file that was read twice gives its lines once."""
    lines = (line for file in batch.files.all() for line in file.day_lines)
    once = {(e.point, e.name, *e.standards.x, *e.standards.y): e for e in lines}
    return [ShownLine(layout, line) for line in once.values()]


@dataclass(frozen=True)
class QualityRow:
    """`standing` is a word, and `tone` the class of its badge."""

    name: str
    point: str
    day: date
    value: str
    limits: str
    standing: str
    tone: str
    url: str = ""


def quality_rows(batch: Batch) -> list[QualityRow]:
    controls = batch.controls.select_related("result__chart", "result__failure__action")
    rows = {}
    for control in controls.prefetch_related("result__chart__baselines"):
        result, chart = control.result, control.result.chart
        failure: Failure | None = getattr(result, "failure", None)
        baseline = failure.baseline if failure else next(iter(chart.baselines.all()), None)
        ends = [significant(baseline.limits.line(n), 3) for n in (-3, 3)] if baseline else []
        if failure:
            has_action = hasattr(failure, "action")
            standing = (_("Out, with an action"), "caution") if has_action else (_("Out"), "bad")
        else:
            standing = (
                (_("Within its limits"), "good") if baseline else (_("No limits yet"), "caution")
            )
        value = quantity(significant(result.value, 4), chart.unit)
        limits, url = " – ".join(map(typeset, ends)), chart.get_absolute_url()
        rows[result.pk] = QualityRow(
            control.name, control.point, result.day, value, limits, *standing, url
        )
    return [*rows.values(), *dict.fromkeys(_blank_rows(batch))]


def _blank_rows(batch: Batch) -> list[QualityRow]:
    return [
        QualityRow(
            blank.name or _("Blank"),
            blank.point,
            blank.day,
            quantity(significant(blank.value, 2), blank.unit),
            "" if blank.loq is None else f"< {plain(blank.loq)}",
            _("Out")
            if blank.is_quantified
            else ""
            if blank.loq is None
            else _("Within its limits"),
            "bad" if blank.is_quantified else "good",
        )
        for blank in batch.blank_results
    ]
