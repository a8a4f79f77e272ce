"""State changes of a control chart."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.trueness.models import Baseline, Chart, ControlResult, Exclusion
from labunc.metrology.control_chart import limits_from
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Notice, Refusal

MOST_AT_ONCE = 20_000
MOST_RESULTS = 100_000
MOST_NOTE = 300
NAMES = ("method", "material", "analyte")


@exclusive()
def create(actor: User, **content: str) -> Chart:
    require(actor, DRAFTERS)
    chart = Chart(**content)
    _check(chart)
    chart.save()
    audit.record(actor, N_("created"), chart, after=content)
    return chart


@exclusive()
def update(actor: User, chart: Chart, **content: str) -> Chart:
    require(actor, DRAFTERS)
    chart.refresh_from_db()
    if content.get("unit", chart.unit) != chart.unit and chart.results.exists():
        message = N_("The unit cannot change once the chart has results.")
        raise Refusal.of("invalid_value", message, field="unit")
    audit.update(actor, N_("edited"), chart, content)
    _check(chart)
    return chart


@exclusive()
def add_results(actor: User, chart: Chart, rows: Sequence[Mapping[str, Any]]) -> Chart:
    """Each row has `day`, `value` and perhaps `note`. All of them are added, or none."""
    require(actor, DRAFTERS)
    if chart.results.count() + len(rows) > MOST_RESULTS:
        message = N_("A chart holds at most %(most)s results. Start a new one.")
        raise Refusal.of("invalid_value", message, most=MOST_RESULTS)
    results = [ControlResult(chart=chart, recorded_by=actor, **row) for row in rows]
    if faults := list(_faults(results)):
        raise Refusal(faults[:50])
    ControlResult.objects.bulk_create(results, batch_size=1000)
    days = [result.day for result in results]
    added = {"count": len(results), "first_day": min(days), "last_day": max(days)}
    audit.record(actor, N_("results added"), chart, after=added)
    return chart


def are_new(chart: Chart, rows: Sequence[Mapping[str, Any]]) -> Iterator[bool]:
    """For each row, whether it is beyond the results of that day and value that the chart has."""
    present = Counter(chart.results.values_list("day", "value"))
    for row in rows:
        present[row["day"], row["value"]] -= 1
        yield present[row["day"], row["value"]] < 0


@exclusive()
def exclude(actor: User, result: ControlResult, reason: str) -> Chart:
    require(actor, DRAFTERS)
    if Exclusion.objects.filter(result=result).exists():
        raise Refusal.of("conflict", N_("This result has been excluded already."))
    Exclusion.objects.create(result=result, reason=reason, excluded_by=actor)
    before = audit.values_of(result, ("day", "value"))
    audit.record(actor, N_("result excluded"), result.chart, before=before, reason=reason)
    return result.chart


@exclusive()
def fix_limits(
    actor: User, chart: Chart, first_day: date, last_day: date, reason: str = ""
) -> Chart:
    require(actor, DRAFTERS)
    if chart.baseline and not reason:
        raise Refusal.of("missing", N_("Say why the limits change."), field="reason")
    chosen = chart.counted.filter(day__range=(first_day, last_day))
    values = list(chosen.values_list("value", flat=True))
    fixed = {"first_day": first_day, "last_day": last_day, "n": len(values)}
    fixed |= limits_from(values)._asdict()
    Baseline.objects.create(chart=chart, reason=reason, fixed_by=actor, **fixed)
    audit.record(actor, N_("limits fixed"), chart, after=fixed, reason=reason)
    return chart


def _check(chart: Chart) -> None:
    try:
        read_unit(chart.unit)
    except Refusal as refusal:
        raise refusal.under("unit") from None
    same = {f"{name}__iexact": getattr(chart, name) for name in NAMES}
    if Chart.objects.filter(**same).exclude(pk=chart.pk).exists():
        message = N_("There is a chart for this method, material and analyte already.")
        raise Refusal.of("invalid_value", message, field="analyte")


def _faults(results: list[ControlResult]) -> Iterator[Notice]:
    today = timezone.localdate()
    for index, result in enumerate(results):
        if result.day > today:
            message = N_("%(day)s has not come yet.")
            yield Notice.of(
                "invalid_value", message, field=f"rows.{index}.day", day=str(result.day)
            )
        if not (math.isfinite(result.value) and abs(result.value) < 1e150):
            message = N_("The numbers are too large or too small to work with.")
            yield Notice.of("invalid_value", message, field=f"rows.{index}.value")
        if len(result.note) > MOST_NOTE:
            message = N_("At most %(max_length)s characters are allowed.")
            yield Notice.of(
                "invalid_value", message, field=f"rows.{index}.note", max_length=MOST_NOTE
            )
