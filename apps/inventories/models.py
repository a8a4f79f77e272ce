from functools import cached_property
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.fields import DocumentField
from apps.core.models import Frozen, StoredFile
from apps.customers.models import Customer
from apps.jobs.models import Job, Simulation
from apps.versions.models import Retirement, Version, VersionQuerySet
from labunc.notices import N_, Notice, Refusal

ISSUE = "inventories.issue"
GWP_CHOICES = [
    ("SAR", "IPCC SAR: CH₄ 21, N₂O 310"),
    ("AR4", "IPCC AR4: CH₄ 25, N₂O 298"),
    ("AR5", "IPCC AR5: CH₄ 28, N₂O 265"),
    ("AR6", "IPCC AR6: CH₄ 27.9, N₂O 273"),
]


class InventoryQuerySet(VersionQuerySet["InventoryVersion"]):
    def visible_to(self, user: User) -> Self:
        if user.has_role(READERS):
            return super().visible_to(user)
        return self.filter(issue__isnull=False, customer__contacts__person=user)


class InventoryManager(models.Manager.from_queryset(InventoryQuerySet)):  # type: ignore[misc]
    def get_queryset(self) -> InventoryQuerySet:
        """These run to megabytes, so each is read only when it is used."""
        large = ("rows", "document", "result", "problems", "approved_cross_check")
        return super().get_queryset().defer(*large)


class InventoryVersion(Version):
    """It has either `problems`, or a `document` with its `digest`, `result` and `total`.

    `questions` are the warnings that an approver must answer, each with its `cells`.
    """

    prefix, namespace = "GHG", "inventories"
    content_fields = (
        *("name", "customer", "site", "period_start", "period_end"),
        *("language", "gwp_set", "gwps", "rows"),
    )

    customer = models.ForeignKey(Customer, models.PROTECT, verbose_name=_("Customer"))
    site = models.CharField(_("Site"), max_length=200)
    period_start = models.DateField(_("First day of the period"))
    period_end = models.DateField(_("Last day of the period"))
    language = models.CharField(
        _("Language of the PDF"), max_length=4, choices=settings.LANGUAGES, default="en"
    )
    gwp_set = models.CharField(_("Warming potentials"), max_length=10, choices=GWP_CHOICES)
    gwps = DocumentField(default=dict, blank=True)
    rows = DocumentField(default=list, blank=True)

    problems = DocumentField(default=list)  # stored notices
    questions = DocumentField(null=True)
    document = DocumentField(null=True)
    digest = models.CharField(max_length=64, blank=True)
    result = DocumentField(null=True)
    total = models.JSONField(null=True)  # the result's own, for lists
    approved_cross_check = DocumentField(null=True)

    objects: ClassVar[InventoryManager] = InventoryManager()

    class Meta(Version.Meta):
        verbose_name = _("Greenhouse-gas inventory")

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.period_end < self.period_start:
            message = N_("The period ends before it begins.")
            raise Refusal.of("invalid_value", message, field="period_end")
        super().save(*args, **kwargs)

    @property
    def period(self) -> str:
        return f"{self.period_start} – {self.period_end}"

    @property
    def faults(self) -> list[Notice]:
        return [Notice.from_warning(problem) for problem in self.problems]

    @property
    def run(self) -> Job | None:
        """The job of the latest simulation."""
        simulations = list(self.simulations.all())  # a list has fetched them already
        return simulations[-1].job if simulations else None

    @property
    def run_is_stale(self) -> bool:
        latest = self.simulations.last()
        return latest is not None and latest.digest != self.digest

    @property
    def cross_check(self) -> dict[str, Any] | None:
        """The Monte Carlo result, if there is one for the figures as they are now."""
        if not self.is_editable:
            return self.approved_cross_check
        latest = self.simulations.finished().filter(job=self.run, digest=self.digest)
        return latest.values_list("result", flat=True).first()

    @cached_property
    def issue_job(self) -> Job | None:
        return Job.objects.filter(kind=ISSUE, payload={"inventory": self.pk}).last()

    @property
    def standing(self) -> str:
        """What the customer is told of an issued version that no longer holds."""
        if Retirement.objects.filter(prefix=self.prefix, series=self.series).exists():
            return gettext("Retired")
        later = self.siblings.filter(number__gt=self.number, issue__isnull=False)
        return gettext("Superseded") if later.exists() else ""


class InventorySimulation(Simulation):
    """Its result is only the total's."""

    job_kind = "inventories.simulate"

    record = models.ForeignKey(InventoryVersion, models.CASCADE, related_name="simulations")


class Issue(Frozen):
    """An approved version's PDF, rendered once. From then on the customer sees the version."""

    inventory = models.OneToOneField(InventoryVersion, models.PROTECT)
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    issued_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.inventory)
