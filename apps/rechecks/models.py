from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.fields import DocumentField
from apps.core.models import Frozen
from apps.jobs.models import Job
from apps.rechecks.comparison import Comparison, Effect


class Software(models.Model):
    """Software that this installation has run. The last row is the present one."""

    fingerprint = models.CharField(max_length=64)
    since = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.fingerprint


class Purpose(models.TextChoices):
    """Each is the namespace of its pages, and names its kind of job."""

    UPGRADE = "rechecks"
    RECALL = "recalls"


class RecheckQuerySet(models.QuerySet["Recheck"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.none()

    def of_software(self) -> Self:
        return self.filter(purpose=Purpose.UPGRADE)

    def current(self) -> Self:
        """The recalls that are not void, and the latest recheck of the software."""
        latest = Recheck.objects.of_software().values("pk")[:1]
        return self.filter(models.Q(purpose=Purpose.RECALL) | models.Q(pk=latest), void_reason="")


class Recheck(models.Model):
    """One pass over frozen records. `kind` and `last_id` say how far it has come."""

    purpose = models.CharField(max_length=20, choices=Purpose)
    code = models.CharField(max_length=20, unique=True)
    subject = models.CharField(max_length=400, blank=True)  # what a recall is of
    started_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    started_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    fingerprint = models.CharField(max_length=64)
    versions = DocumentField()
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")  # the latest
    amending_job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    kind = models.CharField(max_length=20, blank=True)
    last_id = models.PositiveBigIntegerField(default=0)
    expected = models.PositiveIntegerField(default=0)
    counts = DocumentField(default=dict)  # of the records computed so far, by kind
    void_reason = models.TextField(blank=True)  # why a recall was a mistake

    objects = RecheckQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Recheck")

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def url(self, page: str) -> str:
        return reverse(f"{self.purpose}:{page}", args=[self.pk])

    @property
    def title(self) -> str:
        if self.purpose == Purpose.RECALL:
            return gettext("Recall of %(subject)s") % {"subject": self.subject}
        return gettext("Recheck with labunc %(version)s") % {"version": self.versions["labunc"]}

    @property
    def computed(self) -> int:
        return sum(self.counts.values())

    @property
    def progress(self) -> float:
        return 1 if self.finished_at else min(self.computed / (self.expected or 1), 1)

    @property
    def is_under_way(self) -> bool:
        return not self.finished_at and self.job is not None and self.job.is_unfinished

    @cached_property
    def replaced_by(self) -> "Recheck | None":
        """A later recheck of the software lists again whatever still differs."""
        if self.purpose != Purpose.UPGRADE:
            return None
        return Recheck.objects.of_software().filter(pk__gt=self.pk).first()

    @property
    def is_current(self) -> bool:
        """Whether decisions are still taken on it."""
        return not (self.void_reason or self.replaced_by)


class Choice(models.TextChoices):
    STANDS = "stands", _("The record stands")
    NOTIFY = "notify", _("It stands, and the customer is told")
    CORRECT = "correct", _("Amend, revise or repeat it")
    WITHDRAW = "withdraw", _("Withdraw or retire it")


class Decision(Frozen):
    """What a technical manager decided of one case or of many (ISO/IEC 17025 7.10.1)."""

    choice = models.CharField(max_length=20, choices=Choice)
    reason = models.TextField()
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.choice


class CaseQuerySet(models.QuerySet["Case"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.none()

    def undecided(self) -> Self:
        return self.filter(decision=None)


class Case(models.Model):
    """One record that a recheck lists. `kind` is a key of `kinds.KINDS`."""

    recheck = models.ForeignKey(Recheck, models.PROTECT, related_name="cases", db_index=False)
    kind = models.CharField(max_length=20)
    record_id = models.PositiveBigIntegerField()
    title = models.CharField(max_length=400)
    gravity = models.PositiveSmallIntegerField()  # the place of its effect in `Effect`
    digest = models.CharField(max_length=64)
    stored = DocumentField()
    decision = models.ForeignKey(Decision, models.PROTECT, null=True, related_name="cases")

    objects = CaseQuerySet.as_manager()

    class Meta:
        ordering = ["gravity", "id"]
        constraints = [
            models.UniqueConstraint(fields=["kind", "record_id", "recheck"], name="listed_once")
        ]
        # Holds all that is counted and sorted by, since the comparisons make the rows large.
        indexes = [
            models.Index(
                fields=["recheck", "gravity", "id", "decision", "kind", "record_id"],
                name="cases_in_order",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse(f"{self.recheck.purpose}:case", args=[self.recheck_id, self.pk])

    @property
    def effect(self) -> Effect:
        return list(Effect)[self.gravity]

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison.model_validate(self.stored)


def gravity_of(effect: Effect) -> int:
    return list(Effect).index(effect)
