"""One mail to each customer, once all their reports that were signed together are out."""

from collections import defaultdict

from django.urls import reverse

from apps.batches.models import SIGN, Batch, BatchItem
from apps.core.mail import send_mail
from apps.jobs.models import Job
from apps.reports import issuing
from apps.reports.models import Report
from apps.versions.models import State


@issuing.announcer
def announce_with_its_batch(report: Report) -> bool:
    if batch := Batch.objects.filter(items__report=report).first():
        announce(batch)
    return batch is not None


def announce(batch: Batch) -> None:
    """Within the write lock, whenever a report of the batch has been issued or has failed."""
    signing = Job.objects.unfinished().filter(kind=SIGN)
    if any(job.payload["batch"] == batch.pk for job in signing):
        return
    unannounced = Report.objects.filter(batch_item__batch=batch, batch_item__is_announced=False)
    waiting = unannounced.filter(state=State.ISSUING).values("customer")
    by_customer = defaultdict(list)
    for report in unannounced.issued().exclude(customer__in=waiting).for_list().order_by("pk"):
        by_customer[report.customer].append(report)
    for customer, reports in by_customer.items():
        BatchItem.objects.filter(report__in=reports).update(is_announced=True)
        if len(reports) == 1:
            issuing.announce_alone(reports[0])
        else:
            path = reverse("reports:list")
            send_mail(customer.people, "batches/mail/issued.txt", path, reports=reports)
