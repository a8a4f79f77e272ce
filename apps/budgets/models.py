from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.budgets import origins
from apps.budgets.calculation import Calculation, calculate
from apps.budgets.display.contents import outline
from apps.budgets.display.problems import located
from apps.budgets.worksheet.kinds import KINDS
from apps.budgets.worksheet.rows import arrange
from apps.budgets.worksheet.schema import Worksheet
from apps.core.fields import DocumentField
from apps.versions.models import State, Version
from labunc.notices import Refusal


class Method(models.TextChoices):
    FIRST_ORDER = "first_order", _("Law of propagation (GUM)")
    MONTE_CARLO = "monte_carlo", _("Monte Carlo")


@dataclass(frozen=True)
class SampleInput:
    """An input that is measured anew for each sample or point."""

    name: str
    description: str
    unit: str
    takes_readings: bool


class BudgetVersion(Version):
    """A draft is only its `worksheet`. Submission fixes the rest, and approval keeps it.

    `document` is flat and self-contained; `own_document` is the same before the budgets in
    `sources` were written into it.
    """

    prefix, namespace = "UB", "budgets"
    content_fields = ("name", "method", "worksheet")

    worksheet = DocumentField(default=dict)
    method = models.CharField(max_length=20, choices=Method, default=Method.FIRST_ORDER)
    own_document = DocumentField(null=True)
    document = DocumentField(null=True)
    result = DocumentField(null=True)
    sources = models.ManyToManyField("self", symmetrical=False, related_name="dependants")

    class Meta(Version.Meta):
        verbose_name = _("Uncertainty budget")

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.state == State.DRAFT and self.document is not None:
            # Back from review: those figures must not outlive the next edit.
            self.own_document = self.document = self.result = None
            self.sources.clear()
        super().save(*args, **kwargs)

    @property
    def sheet(self) -> Worksheet:
        return Worksheet.read(self.worksheet)

    @property
    def outputs(self) -> list[str]:
        """Empty for a draft, as is `sample_inputs`."""
        return [output["name"] for output in self.document["outputs"]] if self.document else []

    @property
    def sample_inputs(self) -> list[SampleInput]:
        inputs = self.document["inputs"] if self.document else []
        return [_sample_input(item) for item in inputs if item.get("per_sample")]

    def figures(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """(document, result): as stored, or for a draft as they are now, if it is complete."""
        if self.document is not None:
            return self.document, self.result
        calculation = self._calculated()
        return calculation.document, calculation.result

    def prepare_for_review(self) -> None:
        calculation = self._calculated()
        self.own_document = calculation.reading.document
        self.document, self.result = calculation.document, calculation.result
        self.sources.set(calculation.taken.versions)

    def prepare_for_approval(self) -> None:
        if errors := origins.resolve(arrange(self.sheet)).errors:
            raise Refusal(errors)

    def outline(self) -> dict[str, str]:
        return {
            str(_("Name")): self.name,
            str(_("Method of evaluation")): self.get_method_display(),
        } | outline(self.sheet)

    def _calculated(self) -> Calculation:
        calculation = calculate(self.sheet)
        if calculation.errors:
            raise located(calculation)
        return calculation


def _sample_input(item: dict[str, Any]) -> SampleInput:
    listed: dict[str, Any] = next(
        (c for c in item["components"] if KINDS[c["kind"]].gives_value), {}
    )
    unit = listed.get("unit") or item.get("unit", "")
    if listed.get("kind") == "calibration_line":
        unit = ""  # the responses are not in the unit of what is read from the line
    description = item.get("title") or item.get("description", "")
    return SampleInput(item["name"], description, unit, takes_readings=bool(listed))
