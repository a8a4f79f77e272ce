from contextlib import suppress
from typing import Any

from apps.jobs.models import Job, Queue
from apps.jobs.runs import Run, job_kind
from apps.reports import issuing, services
from apps.reports.models import Report, Simulation
from apps.reports.results.work import Work
from apps.versions.models import State
from labunc.metrology import monte_carlo
from labunc.notices import Notice


def _issue_failed(job: Job) -> None:
    report = Report.objects.get(pk=job.payload["report"])
    issuing.back_to_review(report, [Notice.from_warning(error) for error in job.errors])


@job_kind(services.ISSUE, Queue.DOCUMENTS, _issue_failed)
def issue(run: Run) -> None:
    report = Report.objects.get(pk=run.job.payload["report"])
    # Each lost turn means that another report was issued, so this ends.
    while True:
        rendering = issuing.render(report)
        with suppress(issuing.NumberTaken), run.finishing():
            issuing.record(report, rendering)
            return


@job_kind(services.SIMULATE, Queue.SIMULATIONS)
def simulate(run: Run) -> None:
    draft = Report.objects.filter(pk=run.job.payload["report"], state=State.DRAFT)
    if (report := draft.first()) is None:
        return
    pending = Work(report).unsimulated()
    results: dict[str, dict[str, Any]] = {}
    for digest, document in pending.items():
        results[digest] = monte_carlo.calculate(
            document, progress=lambda part: run.progress((len(results) + part) / len(pending))
        )
    with run.finishing():
        if draft.exists():
            rows = [Simulation(report=report, digest=d, result=r) for d, r in results.items()]
            Simulation.objects.bulk_create(rows, ignore_conflicts=True)
