"""A chart's results against its present limits: flags, lines and the figure."""

from bisect import bisect_left, bisect_right
from datetime import date

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.core.figures import typeset
from apps.trueness.models import Baseline, Chart
from labunc.metrology.control_chart import RULES, flags
from labunc.metrology.rounding import plain, round_like, significant
from labunc.plots.control import control_plot


class Series:
    """The rules always see the whole series, whatever part of it is shown."""

    def __init__(self, chart: Chart) -> None:
        self.chart, self.baseline = chart, chart.baseline
        rows = list(chart.counted.values_list("id", "day", "value"))
        self.ids = [pk for pk, _day, _value in rows]
        self.days = [day for _pk, day, _value in rows]
        self.values = [value for _pk, _day, value in rows]
        self.limits = self.baseline.limits if self.baseline else None
        self.flags = flags(self.values, self.limits) if self.limits else {}

    def rules_by_id(self) -> dict[int, list[str]]:
        return {self.ids[index]: rules for index, rules in self.flags.items()}

    @property
    def latest_rules(self) -> list[str]:
        return rule_names(self.flags.get(len(self.values) - 1, []))

    @property
    def lines(self) -> dict[str, str]:
        if not self.limits:
            return {}
        s = significant(self.limits.s, 3)
        at = {n: typeset(round_like(self.limits.line(n), s)) for n in (-3, -2, 0, 2, 3)}
        return {
            "s": s,
            "centre": at[0],
            "warning": f"{at[-2]} … {at[2]}",
            "action": f"{at[-3]} … {at[3]}",
        }

    def figure(self, start: date | None, end: date | None) -> SafeString | None:
        shown = self._between(start or date.min, end or date.max)
        if not shown:
            return None
        baseline, period = self.baseline, range(0)
        if baseline and baseline.first_day and baseline.last_day:
            period = self._between(baseline.first_day, baseline.last_day)
        first, stop = shown.start, shown.stop
        plot = control_plot(
            self.days[first:stop],
            self.values[first:stop],
            self.limits,
            [index - first for index in self.flags if index in shown],
            range(max(period.start, first) - first, min(period.stop, stop) - first),
            ", ".join(filter(None, [self.chart.analyte, self.chart.unit])),
        )
        return mark_safe(plot)

    def _between(self, start: date, end: date) -> range:
        return range(bisect_left(self.days, start), bisect_right(self.days, end))


def shown_value(value: float, baseline: Baseline | None) -> str:
    """As it was typed. A computed one is cut off where its digits mean nothing beside s."""
    if baseline is None:
        return plain(value)
    return min(plain(value), round_like(value, significant(baseline.s, 3)), key=len)


def rule_names(rules: list[str]) -> list[str]:
    return [_(RULES[rule]) for rule in rules]
