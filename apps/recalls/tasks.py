from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any

from apps.accounts.models import User
from apps.jobs.models import Queue
from apps.jobs.runs import Run, job_kind
from apps.recalls import carrying, services
from apps.recalls.carrying import Recalled
from apps.recalls.models import Recall
from apps.rechecks import amending, kinds, turns
from apps.rechecks.again import outputs
from apps.rechecks.again.budgets import Budgets
from apps.rechecks.again.reports import Circumstances, WorkAsIssued, compare, with_terms
from apps.rechecks.comparison import Comparison
from apps.rechecks.models import Purpose
from apps.reports.models import Report
from apps.reports.results.corrections import Corrections
from apps.reports.results.work import Work
from apps.suppliers.interface import Occasion
from labunc.metrology import monte_carlo


class _Recalling(Recalled, amending.Amender):
    def __init__(self, run: Run) -> None:
        recalls = Recall.objects.select_related("recheck")
        super().__init__(recalls.get(recheck=run.job.payload["recheck"]))
        self.circumstances = Circumstances(Budgets())
        self._by_days: dict[Hashable, Corrections] = {}

    def compare(self, report: Report) -> Comparison:
        if not self.found:
            return Comparison(is_unknown=True)
        work = _RecalledWork(report, self.circumstances, self._corrections(report))
        issued, budgets = report.snapshot, list(work.budgets.values())
        is_unknown = self.subject.is_beyond_computing(self.found, issued, budgets)
        return compare(work, issued, with_stops=False).model_copy(update={"is_unknown": is_unknown})

    def work_on(self, report: Report) -> Work:
        return Work(report, corrections=self._corrections(report))

    def reason(self) -> str:
        return self.subject.reason() if self.found else ""

    def complete(self, actor: User, amendment: Report) -> None:
        if self.found:
            services.correct(actor, self.recall, amendment)

    def _corrections(self, report: Report) -> Corrections:
        """With those that it carries already."""
        others = [each for each in carrying.carried_by(report) if each != self.recall]
        key = (report.work_began_on, report.work_ended_on, *others)
        if key not in self._by_days:
            recalls = [*map(Recalled, others), *([self] if self.found else [])]
            recalls.sort(key=lambda each: each.recall.pk)
            self._by_days[key] = carrying.corrected(report, recalls, None)
        return self._by_days[key]


class _RecalledWork(WorkAsIssued):
    @cached_property
    def occasion(self) -> Occasion:
        """A certificate's transcription may have been mended, and its amendment takes that."""
        return replace(super().occasion, as_of=None)

    def simulate(self, document: dict[str, Any]) -> outputs.Json:
        """In full, so that the figures are those that its amendment will print."""
        return monte_carlo.calculate(document)


@job_kind(turns.job_kind_of(Purpose.RECALL), Queue.SIMULATIONS)
def take_turn(run: Run) -> None:
    recalling = _Recalling(run)
    recall = recalling.recall
    reports = recall.within(kinds.valid_reports() & recalling.subject.reports())
    turns.take(
        run, recall.recheck, [turns.Stage(kinds.REPORTS, with_terms(reports), recalling.compare)]
    )


@job_kind(amending.job_kind_of(Purpose.RECALL), Queue.SIMULATIONS)
def draft_amendments(run: Run) -> None:
    amending.take_turn(run, _Recalling(run))
