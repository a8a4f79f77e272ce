"""State changes of a control chart."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import compress, islice
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.trueness.failures import unanswered_on
from apps.trueness.models import Baseline, Chart, ControlAction, ControlResult, Exclusion, Failure
from labunc.metrology.control_chart import limits_from
from labunc.metrology.units import convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Notice, Refusal

MOST_AT_ONCE = 20_000
MOST_RESULTS = 100_000
MOST_NOTE = 300
NAMES = ("method", "material", "analyte")
_LARGEST = 1e150

Rows = Sequence[Mapping[str, Any]]


@exclusive()
def create(actor: User, **content: Any) -> Chart:
    require(actor, DRAFTERS)
    chart = Chart(**content)
    _check(chart)
    chart.save()
    audit.record(actor, N_("created"), chart, after=audit.values_of(chart, content))
    return chart


@exclusive()
def update(actor: User, chart: Chart, **content: Any) -> Chart:
    require(actor, DRAFTERS)
    chart.refresh_from_db()
    is_in_use = chart.results.exists() or chart.baselines.exists()
    if content.get("unit", chart.unit) != chart.unit and is_in_use:
        message = N_("The unit cannot change once the chart has results or limits.")
        raise Refusal.of("invalid_value", message, field="unit")
    audit.update(actor, N_("edited"), chart, content)
    _check(chart)
    return chart


@exclusive()
def add_results(actor: User, chart: Chart, rows: Rows) -> Chart:
    """Each row has `day`, `value` and perhaps `note` and `source`. All are added, or none.

    A result takes the place of an earlier one from its source, which is excluded.
    """
    require(actor, DRAFTERS)
    if chart.results.count() + len(rows) > MOST_RESULTS:
        message = N_("A chart holds at most %(most)s results. Start a new one.")
        raise Refusal.of("invalid_value", message, most=MOST_RESULTS)
    _expect_sound(rows)
    results = [ControlResult(chart=chart, recorded_by=actor, **row) for row in rows]
    if sources := {result.source for result in results} - {""}:
        for replaced in list(chart.counted.filter(source__in=sources)):
            exclude(actor, replaced, _("Its run was read again, and gave another result or day."))
    ControlResult.objects.bulk_create(results, batch_size=1000)
    days = [result.day for result in results]
    added = {"count": len(results), "first_day": min(days), "last_day": max(days)}
    if failed := _note_failures(chart, results):
        added["failed"] = failed
    audit.record(actor, N_("results added"), chart, after=added)
    return chart


@exclusive()
def add_new_results(actor: User, chart: Chart, rows: Rows, *, by_value: bool = False) -> list[bool]:
    """Add the rows that the chart does not have yet, and say of each whether it was new.

    A row without a source is always new, unless such rows are compared `by_value`.
    """
    require(actor, DRAFTERS)
    _expect_sound(rows)
    are_new = list(_are_new(chart, rows, by_value))
    if any(are_new):
        add_results(actor, chart, list(compress(rows, are_new)))
    return are_new


@exclusive()
def record_control(
    actor: User, chart: Chart, day: date, value: float, unit: str, source: str, note: str = ""
) -> ControlResult:
    """Put a run's control on the chart, in the chart's unit, once for its `source`.

    If the run has come to give another value or day, that replaces the earlier result. A failure
    of the earlier one still needs its action.
    """
    if not source:
        raise Refusal.of("missing", N_("This field is required."), field="source")
    if bool(unit) != bool(chart.unit):
        message = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
        raise Refusal.of("unit_mismatch", message, given=unit, wanted=chart.unit)
    # Fourteen digits drop the float error of the conversion.
    converted = float(f"{convert_value(value, unit or None, chart.unit or None):.14g}")
    row = {"day": day, "value": converted, "source": source, "note": note}
    try:
        add_new_results(actor, chart, [row])
    except Refusal as refusal:
        raise of_the_only_row(refusal) from None
    return chart.results.filter(source=source).latest("id")


def of_the_only_row(refusal: Refusal) -> Refusal:
    return Refusal(replace(n, field=n.field.removeprefix("rows.0.")) for n in refusal.notices)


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
    return _set_limits(actor, chart, N_("limits fixed"), fixed, reason)


@exclusive()
def set_target(actor: User, chart: Chart, centre: float, s: float, reason: str) -> Chart:
    """Limits from what the method is required to achieve, in the chart's unit."""
    require(actor, DRAFTERS)
    if not reason.strip():
        raise Refusal.of("missing", N_("Say where the target comes from."), field="reason")
    for name, number in (("centre", centre), ("s", s)):
        if not abs(number) < _LARGEST:
            message = N_("The numbers are too large or too small to work with.")
            raise Refusal.of("invalid_value", message, field=name)
    if not s > 0:
        raise Refusal.of("invalid_value", N_("This must be greater than %(gt)s."), field="s", gt=0)
    return _set_limits(actor, chart, N_("target set"), {"centre": centre, "s": s}, reason)


@exclusive()
def record_action(actor: User, chart: Chart, results: Iterable[int], text: str) -> Chart:
    """Say what was done about these failed controls, by their ids. That lifts their holds."""
    require(actor, DRAFTERS)
    if not text.strip():
        raise Refusal.of("missing", N_("This field is required."), field="text")
    chosen = set(results)
    failures = [failure for failure in unanswered_on(chart) if failure.result_id in chosen]
    if not failures or len(failures) < len(chosen):
        message = N_("Only a control that is out, and has no action yet, can be given one.")
        raise Refusal.of("conflict", message, field="results")
    ControlAction.objects.bulk_create(
        (ControlAction(failure=failure, text=text, recorded_by=actor) for failure in failures),
        batch_size=1000,
    )
    answered = {"results": [str(failure.result) for failure in failures]}
    audit.record(actor, N_("action recorded"), chart, after=answered, reason=text)
    return chart


def _set_limits(
    actor: User, chart: Chart, event: str, limits: dict[str, Any], reason: str
) -> Chart:
    Baseline.objects.create(chart=chart, reason=reason, fixed_by=actor, **limits)
    if failed := _note_failures(chart, chart.counted.filter(failure=None).only("chart", "value")):
        limits = limits | {"failed": failed}
    audit.record(actor, event, chart, after=limits, reason=reason)
    return chart


def _note_failures(chart: Chart, results: Iterable[ControlResult]) -> int:
    # The caller's chart may have fetched its baselines before the lock was taken.
    if (baseline := Baseline.objects.filter(chart=chart).first()) is None:
        return 0
    limits = baseline.limits
    failures = [Failure(result=r, baseline=baseline) for r in results if limits.rejects(r.value)]
    return len(Failure.objects.bulk_create(failures, batch_size=1000))


def _are_new(chart: Chart, rows: Rows, by_value: bool) -> Iterator[bool]:
    """A row with a source is compared with the latest result from that source. By value, any other
    is new if it is beyond the results of that day and value that the chart has."""
    days = {row["day"] for row in rows if by_value and not row.get("source")}
    present = Counter(chart.results.filter(day__in=days).values_list("day", "value"))
    sourced = chart.results.filter(source__in={row.get("source", "") for row in rows} - {""})
    latest = {result.source: (result.day, result.value) for result in sourced.order_by("id")}
    for row in rows:
        measured = row["day"], row["value"]
        if source := row.get("source"):
            yield latest.get(source) != measured
        else:
            present[measured] -= 1
            yield present[measured] < 0


def _check(chart: Chart) -> None:
    try:
        read_unit(chart.unit)
    except Refusal as refusal:
        raise refusal.under("unit") from None
    same = {f"{name}__iexact": getattr(chart, name) for name in NAMES}
    if Chart.objects.filter(**same).exclude(pk=chart.pk).exists():
        message = N_("There is a chart for this method, material and analyte already.")
        raise Refusal.of("invalid_value", message, field="analyte")


def _expect_sound(rows: Rows) -> None:
    if faults := list(islice(_faults(rows), 50)):
        raise Refusal(faults)


def _faults(rows: Rows) -> Iterator[Notice]:
    today, sources = timezone.localdate(), set[str]()
    for index, row in enumerate(rows):
        place, source = f"rows.{index}", row.get("source", "")
        if row["day"] > today:
            message = N_("%(day)s has not come yet.")
            yield Notice.of("invalid_value", message, field=f"{place}.day", day=str(row["day"]))
        if not abs(row["value"]) < _LARGEST:
            message = N_("The numbers are too large or too small to work with.")
            yield Notice.of("invalid_value", message, field=f"{place}.value")
        for name in ("note", "source"):
            if len(row.get(name, "")) > MOST_NOTE:
                message = N_("At most %(max_length)s characters are allowed.")
                field = f"{place}.{name}"
                yield Notice.of("invalid_value", message, field=field, max_length=MOST_NOTE)
        if source and source in sources:
            message = N_("%(name)s is defined twice.")
            yield Notice.of("invalid_value", message, field=f"{place}.source", name=source)
        sources.add(source)
