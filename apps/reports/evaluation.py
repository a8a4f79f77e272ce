"""A report as things are now: what it would say, and all that stands in the way of its issue."""

from dataclasses import dataclass

from apps.reports import checks
from apps.reports.composing import compose
from apps.reports.models import Report
from apps.reports.results.corrections import Corrections
from apps.reports.results.work import Work
from apps.reports.reviewed import says_the_same
from apps.reports.snapshot import Snapshot
from apps.versions.models import State
from labunc.findings import Finding, Level, stop
from labunc.notices import N_, Notice, Refusal


@dataclass(frozen=True)
class Evaluation:
    """The snapshot leaves out the rows that could not be computed. Each of those is a stop."""

    work: Work
    snapshot: Snapshot
    findings: list[Finding]

    @property
    def stops(self) -> list[Notice]:
        return [finding.notice for finding in self.findings if finding.level is Level.STOP]

    def refuse_stops(self) -> None:
        if self.stops:
            raise Refusal(self.stops)


def evaluate(report: Report, corrections: Corrections | None = None) -> Evaluation:
    return evaluate_work(Work(report, corrections=corrections))


def evaluate_work(work: Work) -> Evaluation:
    report, findings = work.report, checks.run(work)
    # A result that is missing or wrong must not let the others pass.
    fields = (finding.notice.field for finding in findings if finding.level is Level.STOP)
    stopped = {field for field in fields if field.startswith("tables.")}
    snapshot = compose(work, is_whole=not stopped, stopped=stopped)
    if report.state == State.IN_REVIEW and not says_the_same(snapshot, report.snapshot):
        message = N_(
            "Something that this report rests on has changed since it was submitted, such as an "
            "address or the scope. Return it, so that it is submitted and reviewed as it is now."
        )
        findings.insert(0, stop(Notice.of("conflict", message)))
    return Evaluation(work, snapshot, findings)
