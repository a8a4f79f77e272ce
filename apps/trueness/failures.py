"""The controls that are out and have no action yet, and the holds that they cause."""

from datetime import date

from django.db.models import Max, Min

from apps.core.figures import typeset
from apps.suppliers.interface import Occasion
from apps.trueness.models import Chart, ControlResult, Failure
from apps.trueness.models.charts import FailureQuerySet
from apps.trueness.series import shown_value
from labunc.findings import Finding, hold
from labunc.notices import N_, Notice


def unanswered_on(chart: Chart) -> FailureQuerySet:
    return Failure.objects.unanswered().filter(baseline__chart=chart)


def is_unanswered(result: ControlResult) -> bool:
    """Whether this control is out, and nobody has recorded an action."""
    return bool(holds_of(result))


def holds_of(result: ControlResult) -> list[Finding]:
    """Of this control, and of any result from the same source that it has replaced."""
    same = {"result__source": result.source} if result.source else {"result": result}
    return [_hold(failure) for failure in unanswered_on(result.chart).filter(**same)]


def holds_during(chart: Chart, occasion: Occasion) -> list[Finding]:
    """Of the controls from the last before the work to the first after it."""
    before = chart.counted.filter(day__lte=occasion.first_day).aggregate(day=Max("day"))["day"]
    after = chart.counted.filter(day__gte=occasion.last_day).aggregate(day=Min("day"))["day"]
    days = (before or date.min, after or date.max)
    return [_hold(failure) for failure in unanswered_on(chart).filter(result__day__range=days)]


def described(failure: Failure) -> str:
    result = failure.result
    parts = [str(result.day), _value(failure), result.note or result.source]
    return " · ".join(filter(None, parts))


def _value(failure: Failure) -> str:
    value = shown_value(failure.result.value, failure.baseline)
    return f"{typeset(value)} {failure.baseline.chart.unit}".strip()


def _hold(failure: Failure) -> Finding:
    chart, day = failure.baseline.chart, str(failure.result.day)
    message = N_("The control of %(day)s, %(value)s, is beyond the 3s line on %(chart)s.")
    value = _value(failure)
    notice = Notice.of("failed_control", message, day=day, value=value, chart=str(chart))
    return hold(notice, chart.get_absolute_url())
