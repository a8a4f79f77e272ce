"""Monte Carlo for all the reports of a batch whose budgets prescribe it."""

from apps.accounts.models import User
from apps.audit import services as audit
from apps.batches.models import Batch
from apps.batches.services.batches import expect_open
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.jobs.calculations import seeded
from apps.reports.models import Report, ReportSimulation
from apps.reports.results.work import Work
from apps.versions.models import State
from labunc.notices import N_, Refusal


def simulate(actor: User, batch: Batch) -> Batch:
    """A job for each report, which the workers share. Together they count as one run."""
    require(actor, DRAFTERS)
    drafts = Report.objects.filter(batch_item__batch=batch, state=State.DRAFT)
    wanted = {report.pk: Work(report).unsimulated() for report in drafts.iterator()}
    with exclusive():
        expect_open(actor, batch)
        ids = [pk for pk in drafts.values_list("pk", flat=True) if wanted.get(pk)]
        if not ids or ReportSimulation.objects.filter(record__in=ids).under_way().exists():
            raise Refusal.of("conflict", N_("No result of this batch waits for Monte Carlo."))
        started = jobs.enqueue_batch(actor, ReportSimulation.job_kind, [{}] * len(ids))
        for pk, job in zip(ids, started, strict=True):
            Report.objects.filter(pk=pk).update(job=job)
            ReportSimulation.objects.bulk_create(
                ReportSimulation(record_id=pk, job=job, digest=digest, document=seeded(document))
                for digest, document in wanted[pk].items()
            )
        batch.job = started[-1]
        batch.save(update_fields=["job"])
        audit.record(actor, N_("Monte Carlo started"), batch, after={"reports": ids})
    return batch
