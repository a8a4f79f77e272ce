from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.budgets import origins
from apps.budgets.calculation import Calculation, calculate
from apps.budgets.display.contents import outline
from apps.budgets.display.problems import located
from apps.budgets.display.table import statement
from apps.budgets.monte_carlo.approval import result_to_keep
from apps.budgets.worksheet.kinds import KINDS
from apps.budgets.worksheet.rows import arrange
from apps.budgets.worksheet.schema import Worksheet
from apps.core.fields import DocumentField
from apps.crms.models import CertificateVersion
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
    # Also those that it rests on through its sources.
    certificates = models.ManyToManyField(CertificateVersion, related_name="budgets")

    class Meta(Version.Meta):
        verbose_name = _("Uncertainty budget")

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.state == State.DRAFT and self.document is not None:
            # Back from review: those figures must not outlive the next edit.
            self.own_document = self.document = self.result = None
            self.sources.clear()
        super().save(*args, **kwargs)
        if self.is_editable:
            self.certificates.set(origins.certificates_of(self.sheet))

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

    @property
    def is_simulated(self) -> bool:
        return self.method == Method.MONTE_CARLO

    @property
    def statements(self) -> list[str]:
        """Each result as its method states it; none where that is not known yet."""
        try:
            document, result = self.figures()
        except Refusal:
            return []
        return [
            f"{name} = {statement(found, document)}"
            for name, found in result["outputs"].items()
            if not self.lacks_run(result)
        ]

    def figures(self) -> tuple[dict[str, Any], dict[str, Any]]:
        """(document, result): as stored, or for a draft as they are now, if it is complete."""
        if self.document is not None:
            return self.document, self.by_method(self.document, self.result)
        calculation = self._calculated()
        return calculation.document, self.by_method(calculation.document, calculation.result)

    def by_method(self, document: dict[str, Any], result: dict[str, Any]) -> dict[str, Any]:
        """Before approval, a Monte Carlo budget has the result of its latest run, if any."""
        is_open = self.is_simulated and self.state != State.APPROVED
        return (self.simulated_result(document) if is_open else None) or result

    def simulated_result(self, document: Mapping[str, Any]) -> dict[str, Any] | None:
        run = self.runs.finished().on(document).last()
        return run.job.result if run else None

    def lacks_run(self, result: Mapping[str, Any]) -> bool:
        return self.is_simulated and "monte_carlo" not in next(iter(result["outputs"].values()))

    def prepare_for_review(self) -> None:
        calculation = self._calculated()
        self.own_document = calculation.reading.document
        self.document, self.result = calculation.document, calculation.result
        self.sources.set(calculation.taken.versions)

    def prepare_for_approval(self) -> None:
        if errors := origins.resolve(arrange(self.sheet)).errors:
            raise Refusal(errors)
        self.result = result_to_keep(self)

    def outline(self) -> dict[str, str]:
        stated = _("Monte Carlo result") if self.is_simulated else _("Result")
        return {
            str(_("Name")): self.name,
            str(_("Method of evaluation")): self.get_method_display(),
            str(stated): "\n".join(self.statements),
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
