from calendar import monthrange
from datetime import date, timedelta
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.models import Frozen
from apps.core.search import mentions
from apps.customers.models import Customer

DUE_WARNING_DAYS = 60


class Status(models.TextChoices):
    IN_SERVICE = "in_service", _("In service")
    OUT_OF_SERVICE = "out_of_service", _("Out of service")
    RETIRED = "retired", _("Retired")


class EntryKind(models.TextChoices):
    """The last three are the values of `Status`, and change it."""

    CHECK = "check", _("Intermediate check")
    MAINTENANCE = "maintenance", _("Maintenance")
    REPAIR = "repair", _("Damage or repair")
    NOTE = "note", _("Note")
    OUT_OF_SERVICE = "out_of_service", _("Taken out of service")
    IN_SERVICE = "in_service", _("Put into service")
    RETIRED = "retired", _("Retired")


class ItemQuerySet(models.QuerySet["Item"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.filter(owner__contacts__person=user)

    def own(self) -> Self:
        """The laboratory's. Only these can be standards."""
        return self.filter(owner=None)

    def with_code(self, code: str) -> Self:
        return self.alias(upper=Upper("code")).filter(upper=Upper(models.Value(code)))

    def mentioning(self, text: str) -> Self:
        owners = Customer.objects.filter(name__icontains=text).values_list("pk", flat=True)
        own_words = mentions(text, "code", "name", "maker", "model", "serial")
        return self.filter(own_words | Q(owner__in=list(owners)))

    def falling_due(self) -> Self:
        """Overdue or soon due, the earliest first."""
        horizon = timezone.localdate() + timedelta(days=DUE_WARNING_DAYS)
        in_use = self.exclude(status=Status.RETIRED)
        return in_use.filter(due_on__lte=horizon).order_by("due_on", "pk")


class Item(models.Model):
    """One physical thing. Without an `owner` it is the laboratory's.

    Once a calibration is on record, `calibrated_on` and `due_on` follow it (see `schedule`).
    `status` follows the log.
    """

    details = (
        *("code", "name", "maker", "model", "serial", "owner", "location", "group"),
        *("interval_months", "due_on", "due_is_agreed"),
    )

    code = models.CharField(_("Code"), max_length=50, blank=True, db_index=True)
    name = models.CharField(_("Name"), max_length=200)
    maker = models.CharField(_("Maker"), max_length=100, blank=True)
    model = models.CharField(_("Maker's model"), max_length=100, blank=True)
    serial = models.CharField(_("Serial number"), max_length=100, blank=True, db_index=True)
    owner = models.ForeignKey(
        Customer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="equipment",
        verbose_name=_("Owner"),
    )
    location = models.CharField(_("Location"), max_length=200, blank=True)
    group = models.CharField(_("Group of like standards"), max_length=100, blank=True)
    interval_months = models.PositiveSmallIntegerField(
        _("Calibration interval, months"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
    )
    calibrated_on = models.DateField(null=True)
    due_on = models.DateField(_("Due date"), null=True, blank=True, db_index=True)
    due_is_agreed = models.BooleanField(_("The customer has agreed to a due date"), default=False)
    status = models.CharField(max_length=20, choices=Status, default=Status.IN_SERVICE)

    objects = ItemQuerySet.as_manager()

    class Meta:
        ordering = ["code"]
        verbose_name = _("Equipment")
        constraints = [models.UniqueConstraint(Upper("code"), name="item_coded_once")]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("equipment:detail", args=[self.pk])

    def validate_constraints(self, exclude: Any = None) -> None:
        """Left to the services, which can put the refusal beside the code."""

    @property
    def make(self) -> str:
        return f"{self.maker} {self.model}".strip()

    @property
    def description(self) -> str:
        """As a report describes the item."""
        return ", ".join(filter(None, [self.name, self.make]))[:300]

    @property
    def is_overdue(self) -> bool:
        return self._days_left < 0

    @property
    def is_due_soon(self) -> bool:
        return 0 <= self._days_left <= DUE_WARNING_DAYS

    @property
    def _days_left(self) -> int:
        due_on = None if self.status == Status.RETIRED else self.due_on
        return ((due_on or date.max) - timezone.localdate()).days

    def due_after(self, calibrated_on: date) -> date | None:
        """One interval later, or on the last day of that month if it is shorter."""
        if self.interval_months is None:
            return None
        years, month = divmod(calibrated_on.month - 1 + self.interval_months, 12)
        year = min(calibrated_on.year + years, date.max.year)
        return date(year, month + 1, min(calibrated_on.day, monthrange(year, month + 1)[1]))

    def like_standards(self) -> ItemQuerySet:
        """Those that may be used in its place, with itself."""
        alike = Q(group=self.group) & ~Q(group="")
        return Item.objects.own().filter(alike | Q(pk=self.pk))


class LogEntry(Frozen):
    """What happened to an item, other than a calibration (ISO/IEC 17025 6.4.13 g and h)."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="log")
    kind = models.CharField(_("What happened"), max_length=20, choices=EntryKind)
    day = models.DateField(_("Date"))
    text = models.TextField(_("Details"), max_length=5000)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["day", "id"]

    def __str__(self) -> str:
        return f"{self.day} {self.get_kind_display()}"
