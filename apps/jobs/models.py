import uuid
from datetime import datetime, timedelta
from statistics import fmean
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import STAFF
from apps.core.fields import DocumentField, digest_of


def silence_limit() -> datetime:
    """What has given no sign of life since this moment is taken for dead."""
    return timezone.now() - timedelta(seconds=settings.JOB_TIMEOUT)


class Queue(models.TextChoices):
    """Each has its own consumer, so that a long simulation keeps no certificate waiting."""

    DOCUMENTS = "documents"
    SIMULATIONS = "simulations"


class JobQuerySet(models.QuerySet["Job"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(STAFF) else self.none()

    def unfinished(self) -> Self:
        return self.filter(state__in=UNFINISHED)

    def under_way(self) -> "Job | None":
        """One of these that has not ended: a running one, if there is any."""
        return self.unfinished().defer("payload").order_by("-state").first()


class Job(models.Model):
    """A piece of background work. This row is the truth; a broker's message is only a prompt."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    batch = models.UUIDField(default=uuid.uuid4, db_index=True)  # shared by jobs asked for as one
    kind = models.CharField(max_length=100)
    queue = models.CharField(max_length=20, choices=Queue)
    payload = DocumentField()
    # None for work that labunc starts by itself.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    state = models.CharField(max_length=20, choices=State, default=State.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    result = DocumentField(null=True)
    errors = DocumentField(default=list)  # stored notices
    created_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(default=timezone.now)  # last sent, or last heartbeat

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"

    @property
    def is_unfinished(self) -> bool:
        return self.state in UNFINISHED

    @property
    def batch_jobs(self) -> JobQuerySet:
        return Job.objects.filter(batch=self.batch)

    @property
    def batch_progress(self) -> float:
        parts = self.batch_jobs.values_list("state", "progress")
        return fmean(part if state in UNFINISHED else 1 for state, part in parts)

    @property
    def has_worker(self) -> bool:
        return self.queue in Consumer.live_queues()


UNFINISHED = (Job.State.QUEUED, Job.State.RUNNING)


class SimulationQuerySet(models.QuerySet[Any]):
    def finished(self) -> Self:
        return self.filter(job__state=Job.State.DONE)

    def on(self, document: Any) -> Self:
        return self.filter(digest=digest_of(document))

    def under_way(self) -> Self:
        return self.filter(job__state__in=UNFINISHED)


class SimulationManager(models.Manager.from_queryset(SimulationQuerySet)):  # type: ignore[misc]
    def get_queryset(self) -> SimulationQuerySet:
        """These are large, so each is read only when it is used."""
        return super().get_queryset().defer("document", "result")


class Simulation(models.Model):
    """A Monte Carlo run of one document, which is found again by the document's digest.

    A subclass adds the foreign key `record`, with the related name `simulations`.
    """

    job_kind: ClassVar[str]

    job = models.ForeignKey(Job, models.PROTECT, related_name="+")
    digest = models.CharField(max_length=64)
    document = DocumentField(null=True)  # with its seed; 0.1.0 did not keep them all
    result = DocumentField(null=True)

    objects: ClassVar[SimulationManager] = SimulationManager()

    class Meta:
        abstract = True
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.job)


class Consumer(models.Model):
    """The last sign of life from one worker's consumer of one queue."""

    name = models.CharField(max_length=200, primary_key=True)
    queue = models.CharField(max_length=20, choices=Queue)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def live_queues(cls) -> set[str]:
        return set(cls.objects.filter(seen_at__gte=silence_limit()).values_list("queue", flat=True))
