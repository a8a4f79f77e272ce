"""An issued report, through the same `Work` that made it."""

from bisect import bisect
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from apps.budgets.models import BudgetVersion
from apps.budgets.standards import Standards
from apps.core.fields import digest_of
from apps.equipment.models import Certificate, MakersSpecification
from apps.laboratory.models import Laboratory, ScopeItem
from apps.rechecks.again import outputs
from apps.rechecks.again.budgets import Budgets
from apps.rechecks.again.history import History
from apps.rechecks.again.results import changes_between
from apps.rechecks.comparison import Comparison, Objection
from apps.reports import checks
from apps.reports.composing import item_verdict, result_tables
from apps.reports.models import Report, ReportSimulation
from apps.reports.results.corrections import Corrections
from apps.reports.results.measuring import Simulations
from apps.reports.results.work import Work
from apps.reports.snapshot import Snapshot
from apps.suppliers.interface import Occasion
from apps.versions.models import Retirement, State
from labunc.findings import Level
from labunc.notices import Notice, Refusal

# The others ask about the records behind a report, as those stand today.
_OF_THE_RESULTS = [*checks.OF_EACH_TABLE, *checks.ACROSS_TABLES]


class Circumstances:
    """What many reports share, read once: the budgets, and the laboratory's earlier settings."""

    def __init__(self, budgets: Budgets) -> None:
        self.budgets = budgets
        self._standards: dict[Hashable, Standards] = {}

    def standards_on(self, occasion: Occasion) -> Standards:
        """Reports of one day share them, unless a standard's record changed between them."""
        era = bisect(self._changes_of_standards, occasion.as_of) if occasion.as_of else None
        substitutes = id(occasion.substitutes) if occasion.substitutes else None
        key = (occasion.last_day, frozenset(occasion.chosen.items()), substitutes, era)
        return self._standards.setdefault(key, Standards(occasion))

    @cached_property
    def _changes_of_standards(self) -> list[datetime]:
        moments = list(Retirement.objects.values_list("retired_at", flat=True))
        for model in (Certificate, MakersSpecification):
            approved = model.objects.filter(state=State.APPROVED, item__owner=None)
            moments += approved.values_list("approved_at", flat=True)
        return sorted(moments)

    @cached_property
    def laboratory(self) -> History[Laboratory]:
        return History(Laboratory.get())

    @cached_property
    def scope(self) -> dict[int, History[ScopeItem]]:
        return {item.pk: History(item) for item in ScopeItem.objects.all()}


class WorkAsIssued(Work):
    """With the rounding, the scope and the certificates that the report was signed with."""

    def __init__(
        self, report: Report, circumstances: Circumstances, corrections: Corrections | None = None
    ) -> None:
        super().__init__(report, corrections=corrections)
        assert report.approved_at is not None
        self.circumstances, self.signed_at = circumstances, report.approved_at
        self.simulations = _KeptSimulations(self)

    @cached_property
    def laboratory(self) -> Laboratory:
        return self.circumstances.laboratory.at(self.signed_at)

    @cached_property
    def scope(self) -> dict[int, ScopeItem]:
        histories, chosen = self.circumstances.scope, {table.scope for table in self.entered}
        return {pk: histories[pk].at(self.signed_at) for pk in histories if pk in chosen}

    @cached_property
    def occasion(self) -> Occasion:
        occasion = super().occasion
        vouched_at = occasion.vouched_at or self.signed_at
        return replace(occasion, vouched_at=vouched_at, as_of=self.signed_at)

    @cached_property
    def standards(self) -> Standards:
        return self.circumstances.standards_on(self.occasion)

    def simulate(self, document: dict[str, Any]) -> dict[str, Any]:
        return outputs.simulated_quickly(document)

    def _approved(self, ids: set[int]) -> Iterator[BudgetVersion]:
        for pk in ids:
            try:
                yield self.circumstances.budgets.again(pk)
            except Refusal:  # Its own example is refused. The report's readings may not be.
                yield BudgetVersion.objects.get(pk=pk)


class _KeptSimulations(Simulations):
    """A row keeps its simulation unless there is cause to doubt it."""

    def __init__(self, work: WorkAsIssued) -> None:
        super().__init__(work.report)
        self.work = work

    def result_of(self, document: dict[str, Any]) -> dict[str, Any]:
        first_order = outputs.first_order(document)
        candidates = self._results.values()
        with suppress(Refusal):
            candidates = [super().result_of(document)]  # type: ignore[assignment]
        kept = next((r for r in candidates if outputs.agree_to_first_order(r, first_order)), None)
        if kept and not self._is_in_doubt:
            return kept
        fresh = self.work.simulate(document)
        return kept if kept and outputs.agree_within_noise(kept, fresh) else fresh

    @cached_property
    def _is_in_doubt(self) -> bool:
        """The budgets have been simulated anew, which would show a change in the sampling."""
        simulated = (pk for pk, budget in self.work.budgets.items() if budget.is_simulated)
        try:
            return any(map(self.work.circumstances.budgets.differs, simulated))
        except Refusal:
            return True


class _CheckedSimulations(Simulations):
    def result_of(self, document: dict[str, Any]) -> dict[str, Any]:
        kept = super().result_of(document)
        if not outputs.agree_to_first_order(kept, outputs.first_order(document)):
            self.report.simulations.filter(digest=digest_of(document)).delete()
        return kept


def forget_stale_simulations() -> None:
    """A report that is not issued yet would otherwise keep what the old software simulated."""
    simulated = ReportSimulation.objects.values("record")
    for report in Report.objects.filter(state__in=[State.DRAFT, State.IN_REVIEW], pk__in=simulated):
        work = Work(report)
        work.simulations = _CheckedSimulations(report)
        work.unsimulated()


def with_terms(reports: QuerySet[Report]) -> QuerySet[Report]:
    """Those that are read together share one copy of each agreement."""
    return reports.prefetch_related("specification", "agreement__specification", "agreement__rule")


def compare(work: Work, issued: Snapshot, *, with_stops: bool = True) -> Comparison:
    """Without `with_stops`, only a row that cannot be computed counts as a refusal."""
    faults = [fault for table in work.tables for fault in table.faults]
    stops = faults
    if with_stops:
        findings = checks.run(work, _OF_THE_RESULTS)
        stops = [finding.notice for finding in findings if finding.level is Level.STOP]
    tables = result_tables(work)
    verdict = issued.statement.verdict if issued.statement else ""
    return Comparison.of(
        sum(len(table.rows) for table in issued.tables),
        (
            c
            for was, now in zip(issued.tables, tables, strict=True)
            for c in changes_between(was, now)
        ),
        verdict_was=verdict,
        verdict_now=item_verdict(tables, is_whole=True) if verdict and not faults else verdict,
        refusals=[Objection(notice=stop, place=_place_of(stop, issued)) for stop in stops],
    )


def _place_of(notice: Notice, issued: Snapshot) -> str:
    with suppress(IndexError):
        match notice.field.split("."):
            case ["tables", table, "rows", row, *_cell]:
                return issued.tables[int(table)].rows[int(row)].name
            case ["tables", table, *_setting]:
                return issued.tables[int(table)].title
    return ""
