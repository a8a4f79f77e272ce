from datetime import datetime
from typing import Any, ClassVar, Self, TypeVar

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS, STAFF
from apps.core.fields import DocumentField
from apps.core.models import Frozen

V = TypeVar("V", bound="Version")


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("In review")
    APPROVED = "approved", _("Approved")
    ISSUING = "issuing", _("Being issued")
    ISSUED = "issued", _("Issued")


class Reviewable(Frozen):
    """A record that is drafted by some and approved by another.

    A subclass names the fields that a draft edits in `content_fields`, and the namespace of its
    `list`, `detail` and `edit` pages in `namespace`.
    """

    content_fields: ClassVar[tuple[str, ...]]
    namespace: ClassVar[str]

    state = models.CharField(max_length=20, choices=State, default=State.DRAFT, db_index=True)
    revision = models.PositiveIntegerField(default=1)  # counts edits, to tell a stale page
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    editor_ids = models.JSONField(default=list)  # everyone who wrote any of it, the latest last
    updated_at = models.DateTimeField(default=timezone.now)
    review_comment = models.TextField(blank=True)
    approver = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    approved_at = models.DateTimeField(null=True)
    self_approved = models.BooleanField(default=False)
    software_version = models.CharField(max_length=20, blank=True)

    class Meta:
        abstract = True

    @classmethod
    def documents(cls) -> list[str]:
        """The large fields, which a list need not load."""
        return [field.name for field in cls._meta.fields if isinstance(field, DocumentField)]

    def get_absolute_url(self) -> str:
        return self.url("detail")

    def url(self, page: str) -> str:
        return reverse(f"{self.namespace}:{page}", args=[self.pk])

    @property
    def is_editable(self) -> bool:
        return self.state in (State.DRAFT, State.IN_REVIEW)


class VersionQuerySet(models.QuerySet[V]):
    def visible_to(self, user: User) -> Self:
        if user.has_role(STAFF):
            return self.all()
        return self.filter(state=State.APPROVED) if user.has_role(READERS) else self.none()

    def newest(self) -> Self:
        """Of these versions, the last of each series."""
        later = self.filter(series=models.OuterRef("series"), number__gt=models.OuterRef("number"))
        return self.exclude(models.Exists(later))

    def current(self, at: datetime | None = None) -> Self:
        """What new work may use, now or `at` a moment: approved, not superseded, not retired."""
        approved = self.filter(state=State.APPROVED)
        return (approved.filter(approved_at__lte=at) if at else approved).newest().not_retired(at)

    def not_retired(self, at: datetime | None = None) -> Self:
        retired = Retirement.objects.filter(prefix=self.model.prefix)
        retired = retired.filter(retired_at__lte=at) if at else retired
        return self.exclude(series__in=retired.values("series"))

    def with_lapse(self) -> Self:
        """Spares `Version.lapse` a query for each version."""
        retired = Retirement.objects.filter(
            prefix=self.model.prefix, series=models.OuterRef("series")
        )
        later = self.model._default_manager.filter(
            state=State.APPROVED,
            series=models.OuterRef("series"),
            number__gt=models.OuterRef("number"),
        )
        return self.annotate(is_retired=models.Exists(retired), is_superseded=models.Exists(later))


class Version(Reviewable):
    """One numbered version in a series, such as version 2 of budget UB-0007.

    Once approved it never changes. A later approved version supersedes it.
    """

    frozen_in_state = State.APPROVED
    prefix: ClassVar[str]

    series = models.PositiveIntegerField()
    number = models.PositiveIntegerField(default=1)
    name = models.CharField(_("Name"), max_length=200)
    reason = models.TextField(blank=True)  # why the version before was revised
    approval_note = models.TextField(blank=True)

    objects = VersionQuerySet.as_manager()

    class Meta:
        abstract = True
        ordering = ["series", "number"]
        constraints = [
            models.UniqueConstraint(fields=["series", "number"], name="%(class)s_numbered_once")
        ]

    def __str__(self) -> str:
        return f"{self.label} {self.name}"

    @property
    def code(self) -> str:
        return f"{self.prefix}-{self.series:04d}"

    @property
    def label(self) -> str:
        return f"{self.code} v{self.number}"

    @property
    def siblings(self) -> VersionQuerySet[Any]:
        return type(self).objects.filter(series=self.series)

    @property
    def retirement(self) -> "Retirement | None":
        return Retirement.objects.filter(prefix=self.prefix, series=self.series).first()

    @property
    def is_current(self) -> bool:
        return self.siblings.current().filter(pk=self.pk).exists()

    @property
    def lapse(self) -> str:
        """Why new work may not use it, whatever its state: "Superseded", "Retired" or nothing."""
        known: Any = self
        if not hasattr(self, "is_retired"):
            known = self.siblings.with_lapse().defer(*self.documents()).get(pk=self.pk)
        return str(
            _("Superseded") if known.is_superseded else _("Retired") if known.is_retired else ""
        )

    @property
    def successor(self) -> Any:
        """The approved version that first superseded this one, if any has."""
        return self.siblings.filter(state=State.APPROVED, number__gt=self.number).first()


class Retirement(Frozen):
    """Takes a whole series out of use for new work."""

    prefix = models.CharField(max_length=10)
    series = models.PositiveIntegerField()
    reason = models.TextField()
    retired_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    retired_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["prefix", "series"], name="retired_once")]

    def __str__(self) -> str:
        return f"{self.prefix}-{self.series:04d}"
