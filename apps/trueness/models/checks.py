from typing import Any, Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.budgets.models import BudgetVersion
from apps.core.access import READERS, STAFF
from apps.core.fields import DocumentField
from apps.core.models import Frozen
from apps.crms.models import CertificateVersion
from apps.laboratory.models import ScopeItem
from apps.versions.models import Reviewable, State
from labunc.notices import N_, Refusal


class Source(models.TextChoices):
    """Where u_m comes from, the best first."""

    BUDGET = "budget", _("A full uncertainty budget")
    REPRODUCIBILITY = "reproducibility", _("Within-laboratory reproducibility")
    OUTSIDE_STUDY = "outside_study", _("Reproducibility from an outside study")
    REPEATABILITY = "repeatability", _("The scatter of these readings")


class CheckQuerySet(models.QuerySet["Check"]):
    def visible_to(self, user: User) -> Self:
        if user.has_role(STAFF):
            return self.all()
        return self.approved() if user.has_role(READERS) else self.none()

    def approved(self) -> Self:
        return self.filter(state=State.APPROVED)

    def for_list(self) -> Self:
        return self.select_related("certificate").defer(
            "entries", "results", "certificate__properties"
        )

    def without_action(self) -> Self:
        return self.filter(is_significant=True, actions=None)


class Check(Reviewable):
    """A method's results on a CRM against its certified values.

    `results` follow from `entries` whenever a draft is saved, and for the last time on submission.
    """

    frozen_in_state = State.APPROVED
    namespace = "checks"
    content_fields = (
        "certificate",
        "method",
        "measured_on",
        "source",
        "evidence",
        "entries",
        "density",
    )

    certificate = models.ForeignKey(CertificateVersion, models.PROTECT, related_name="checks")
    method = models.CharField(_("Method"), max_length=200)
    measured_on = models.DateField(_("Measured on"))
    source = models.CharField(max_length=20, choices=Source)
    evidence = models.TextField(_("Evidence for the uncertainty"), max_length=5000, blank=True)
    entries = DocumentField()  # of evaluation.Entry
    density = DocumentField(null=True, blank=True, default=None)  # a metrology.density.Density
    results = DocumentField(default=list)
    is_significant = models.BooleanField(default=False)
    budgets = models.ManyToManyField(BudgetVersion, related_name="+")  # drafted from it
    scope_items = models.ManyToManyField(ScopeItem, related_name="checks", blank=True)

    objects = CheckQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        verbose_name = _("Trueness check")

    def __str__(self) -> str:
        return f"{self.label} {self.method}"

    @property
    def label(self) -> str:
        return f"TC-{self.pk:04d}"

    def result_for(self, name: str) -> dict[str, Any]:
        for row in self.results:
            if row["certified"]["name"] == name:
                return row
        message = N_("%(label)s has no property “%(name)s”.")
        raise Refusal.of("invalid_value", message, label=self.label, name=name)


class Action(Frozen):
    """What was done about a significant difference (ISO/IEC 17025 7.7.3)."""

    subject = models.ForeignKey(Check, models.PROTECT, related_name="actions")
    text = models.TextField(_("Action taken"), max_length=5000)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.subject)
