from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.budgets.monte_carlo import models as runs  # noqa: F401 (Django must find them)
from apps.budgets.worksheet.schema import Worksheet
from apps.core.fields import DocumentField
from apps.jobs.models import Job, JobQuerySet
from apps.suppliers.models import Reliance
from apps.versions.models import State, Version
from labunc.metrology.budget.curves import curve_of, with_own_curves
from labunc.metrology.budget.kinds import KINDS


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
    takes_responses: bool = False  # which are read back from a calibration line or curve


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

    @property
    def sheet(self) -> Worksheet:
        return Worksheet.read(self.worksheet)

    @property
    def outputs(self) -> list[str]:
        """Empty for a draft, as is `sample_inputs`."""
        return [output["name"] for output in self.document["outputs"]] if self.document else []

    @property
    def sample_inputs(self) -> list[SampleInput]:
        inputs = with_own_curves(self.document["inputs"]) if self.document else []
        return [_sample_input(item) for item in inputs if item.get("per_sample")]

    @property
    def is_simulated(self) -> bool:
        return self.method == Method.MONTE_CARLO

    @property
    def sweep_jobs(self) -> JobQuerySet:
        return Job.objects.filter(batch__in=self.comparisons.values("batch"))

    def by_method(self, document: dict[str, Any], result: dict[str, Any]) -> dict[str, Any]:
        """Before approval, a Monte Carlo budget has the result of its latest run, if any."""
        is_open = self.is_simulated and self.state != State.APPROVED
        return (self.simulated_result(document) if is_open else None) or result

    def simulated_result(self, document: Mapping[str, Any]) -> dict[str, Any] | None:
        run = self.simulations.finished().on(document).last()
        return run.result if run else None

    def lacks_run(self, result: Mapping[str, Any]) -> bool:
        return self.is_simulated and "monte_carlo" not in next(iter(result["outputs"].values()))


class BudgetReliance(Reliance):
    kind = "budgets"

    dependant = models.ForeignKey(BudgetVersion, models.CASCADE, related_name="reliances")


def _sample_input(item: Mapping[str, Any]) -> SampleInput:
    listed: dict[str, Any] = next(
        (c for c in item["components"] if KINDS[c["kind"]].gives_value), {}
    )
    unit = listed.get("unit") or item.get("unit", "")
    takes_responses = curve_of(item) is not None
    if takes_responses:
        unit = listed.get("response_unit") or ""
    description = item.get("title") or item.get("description", "")
    return SampleInput(item["name"], description, unit, bool(listed), takes_responses)
