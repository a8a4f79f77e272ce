from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.fields import DocumentField
from apps.core.models import Frozen
from apps.rechecks.models import Recheck
from apps.reports.models import Report


class Recall(Frozen):
    """What was found, and for which days of work. Its recheck lists the reports.

    `relied_on` and `later` are ids of the supplier's records. With `later`, the figures are those
    of that certificate; without, they were typed.
    """

    recheck = models.OneToOneField(Recheck, models.PROTECT, related_name="recall")
    supplier = models.CharField(max_length=20, choices={"equipment": "equipment", "crm": "crm"})
    series = models.PositiveBigIntegerField()
    relied_on = models.PositiveBigIntegerField()
    later = models.PositiveBigIntegerField(null=True)
    first_day = models.DateField(_("Work from"))
    last_day = models.DateField(_("Work until"))
    reason = models.TextField(_("What was found"), max_length=5000)
    figures = DocumentField(default=list)

    class Meta:
        indexes = [models.Index(fields=["supplier", "series"], name="recalls_of_a_series")]

    def __str__(self) -> str:
        return str(self.recheck)

    def within(self, reports: models.QuerySet[Any]) -> models.QuerySet[Report]:
        """Those with a day of work in the period."""
        return reports.filter(work_began_on__lte=self.last_day, work_ended_on__gte=self.first_day)


class Correction(models.Model):
    """The report is computed with the recall's figures, and so is any amendment of it."""

    report = models.ForeignKey(Report, models.CASCADE, related_name="corrections")
    recall = models.ForeignKey(Recall, models.PROTECT, related_name="corrections")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["report", "recall"], name="corrected_once")]

    def __str__(self) -> str:
        return f"{self.report}: {self.recall}"
