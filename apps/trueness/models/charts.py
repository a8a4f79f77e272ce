from typing import Self

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.models import Frozen
from apps.laboratory.models import ScopeItem
from labunc.metrology.control_chart import ADVISED_IN_BASELINE, Limits
from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal


class ChartQuerySet(models.QuerySet["Chart"]):
    def visible_to(self, user: User) -> Self:
        return self.all() if user.has_role(READERS) else self.none()

    def with_limits(self) -> Self:
        return self.filter(models.Exists(Baseline.objects.filter(chart=models.OuterRef("pk"))))


class Chart(models.Model):
    """The control results of one method, material and analyte."""

    method = models.CharField(_("Method"), max_length=200)
    material = models.CharField(_("Control material"), max_length=200)
    analyte = models.CharField(_("Analyte"), max_length=200)
    unit = models.CharField(_("Unit"), max_length=50, blank=True)
    scope_item = models.ForeignKey(
        ScopeItem,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="charts",
        verbose_name=_("Entry of the scope"),
    )

    objects = ChartQuerySet.as_manager()

    class Meta:
        ordering = ["method", "material", "analyte"]
        verbose_name = _("Control chart")

    def __str__(self) -> str:
        return f"{self.analyte} · {self.material} · {self.method}"

    def get_absolute_url(self) -> str:
        return reverse("charts:detail", args=[self.pk])

    @property
    def baseline(self) -> "Baseline | None":
        """The one that fixes the present limits."""
        return self.baselines.first()

    def required_baseline(self) -> "Baseline":
        if baseline := self.baseline:
            return baseline
        message = N_("This control chart has no limits yet, and so no standard deviation.")
        raise Refusal.of("invalid_value", message, field="chart")

    @property
    def counted(self) -> "models.QuerySet[ControlResult]":
        return self.results.filter(exclusion=None)


class ControlResult(Frozen):
    """`source` names the run that gave it, so that reading the run again adds nothing."""

    chart = models.ForeignKey(Chart, models.PROTECT, related_name="results", db_index=False)
    day = models.DateField(_("Date"))
    value = models.FloatField(_("Result"))
    note = models.CharField(_("Note"), max_length=300, blank=True)
    source = models.CharField(max_length=300, blank=True, default="", db_default="")
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["day", "id"]
        indexes = [models.Index(fields=["chart", "day", "id"], name="control_results_in_order")]

    def __str__(self) -> str:
        return f"{self.day} {self.value}"


class Exclusion(Frozen):
    """Takes a mistaken result off its chart. The result itself stays on record."""

    result = models.OneToOneField(ControlResult, models.PROTECT, related_name="exclusion")
    reason = models.TextField()
    excluded_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.result)


class Baseline(Frozen):
    """Limits as they were fixed from a period's results, or set as a target, which has no period
    and no `n`. Later results do not move them."""

    chart = models.ForeignKey(Chart, models.PROTECT, related_name="baselines")
    first_day = models.DateField(_("First day"), null=True)
    last_day = models.DateField(_("Last day"), null=True)
    reason = models.TextField(_("Reason"), max_length=5000, blank=True)
    centre = models.FloatField()
    s = models.FloatField()
    n = models.PositiveIntegerField(null=True)
    fixed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    fixed_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        # Checks and budgets keep this text, so it is the same in every language.
        if self.is_target:
            return f"{self.chart} (μ₀ = {plain(self.centre)}, σ₀ = {plain(self.s)})"
        return f"{self.chart} ({self.first_day} – {self.last_day}, n = {self.n})"

    @property
    def limits(self) -> Limits:
        return Limits(self.centre, self.s)

    @property
    def is_target(self) -> bool:
        return self.n is None

    @property
    def is_short(self) -> bool:
        return self.n is not None and self.n < ADVISED_IN_BASELINE


class FailureQuerySet(models.QuerySet["Failure"]):
    def unanswered(self) -> Self:
        return self.filter(action=None).select_related("result", "baseline__chart")


class Failure(Frozen):
    """A control that was found beyond a 3s line of `baseline`.

    It is a record of its own so that neither an exclusion nor wider limits can undo it.
    """

    result = models.OneToOneField(ControlResult, models.PROTECT, related_name="failure")
    baseline = models.ForeignKey(Baseline, models.PROTECT, related_name="failures")

    objects = FailureQuerySet.as_manager()

    class Meta:
        ordering = ["result__day", "result_id"]

    def __str__(self) -> str:
        return str(self.result)


class ControlAction(Frozen):
    """What was done about a failed control (ISO/IEC 17025 7.7.3)."""

    failure = models.OneToOneField(Failure, models.PROTECT, related_name="action")
    text = models.TextField(_("Action taken"), max_length=5000)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.failure)
