"""For each entry of the scope, what shows that its results are valid (ISO/IEC 17025 7.7)."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery

from apps.laboratory.models import ScopeItem
from apps.procedures.models import ProcedureVersion
from apps.proficiency.models import Round
from apps.trueness.models import Baseline, Chart, Check, ControlResult, Failure


@dataclass(frozen=True)
class ChartState:
    """`latest` is the day of its last result in the period."""

    chart: Chart
    latest: date | None
    has_limits: bool


@dataclass(frozen=True)
class Unanswered:
    """A record with a failure that has no action today, whatever its date."""

    title: str
    url: str


@dataclass(frozen=True)
class ScopeEvidence:
    item: ScopeItem
    last_round: Round | None
    last_check: Check | None
    charts: list[ChartState]
    unanswered: list[Unanswered]

    @property
    def signal(self) -> str | None:
        """Of the last round's results under this entry."""
        return self.last_round.signal(self.item.pk) if self.last_round else None


def evidence_for(items: list[ScopeItem], since: date, until: date) -> list[ScopeEvidence]:
    period = Q(measured_on__range=(since, until))
    rounds = _last(Round.objects.approved().filter(period).defer("entries"), "covers")
    checks = _last(Check.objects.approved().filter(period).for_list(), "scope_items")
    entries = _entries_of_charts()
    charts, unanswered = _charts(entries, since, until), _unanswered(entries)
    return [
        ScopeEvidence(
            item, rounds.get(item.pk), checks.get(item.pk), charts[item.pk], unanswered[item.pk]
        )
        for item in items
    ]


def _last(records: QuerySet[Any], link: str) -> dict[int, Any]:
    """By the id of the entry to which `link` leads."""
    latest = dict(records.order_by("measured_on", "pk").values_list(link, "pk"))
    loaded = records.in_bulk(latest.values())
    return {item: loaded[pk] for item, pk in latest.items()}


def _entries_of_charts() -> dict[int, set[int]]:
    """By the chart's id: its own entry, and those of the analytes that it controls."""
    entries = defaultdict(set)
    for pk, item in Chart.objects.exclude(scope_item=None).values_list("pk", "scope_item"):
        entries[pk].add(item)
    for procedure in ProcedureVersion.objects.current():
        plan = procedure.planned
        scopes = {row.label: section.table.scope for section, row in plan.points()}
        for control in plan.controls:
            for label, chart in control.charts.items():
                if chart and (scope := scopes.get(label)):
                    entries[chart].add(scope)
    return dict(entries)


def _charts(entries: dict[int, set[int]], since: date, until: date) -> dict[int, list[ChartState]]:
    results = ControlResult.objects.filter(
        chart=OuterRef("pk"), day__range=(since, until), exclusion=None
    )
    linked: QuerySet[Any] = Chart.objects.filter(pk__in=entries).annotate(
        latest=Subquery(results.reverse().values("day")[:1]),
        has_limits=Exists(Baseline.objects.filter(chart=OuterRef("pk"))),
    )
    states = defaultdict(list)
    for chart in linked:
        for item in entries[chart.pk]:
            states[item].append(ChartState(chart, chart.latest, chart.has_limits))
    return states


def _unanswered(entries: dict[int, set[int]]) -> dict[int | None, list[Unanswered]]:
    records: list[tuple[int | None, str, Round | Check | Chart]] = [
        (outcome.scope_item, f"{record.label}: {outcome.measured.name}", record)
        for record in Round.objects.approved().with_open_rows()
        for outcome in record.open_rows.values()
    ]
    checks = Check.objects.approved().without_action().for_list().prefetch_related("scope_items")
    records += [
        (item.pk, check.label, check) for check in checks for item in check.scope_items.all()
    ]
    charts = Chart.objects.filter(pk__in=Failure.objects.unanswered().values("baseline__chart"))
    records += [(item, str(chart), chart) for chart in charts for item in entries.get(chart.pk, ())]
    by_item = defaultdict(list)
    for item, title, record in records:
        by_item[item].append(Unanswered(title, record.get_absolute_url()))
    return by_item
