from contextlib import suppress

from apps.jobs import simulations
from apps.jobs.models import Job, Queue
from apps.jobs.runs import Run, job_kind
from apps.reports import issuing, services
from apps.reports.models import Report, ReportSimulation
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


@job_kind(ReportSimulation.job_kind, Queue.SIMULATIONS)
def simulate(run: Run) -> None:
    simulations.calculate(run, ReportSimulation, monte_carlo.calculate)
