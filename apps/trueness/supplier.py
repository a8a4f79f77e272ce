"""What control charts and trueness checks say against the work that rests on them."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.budgets.supplier import BudgetSupplier
from apps.crms.models import CertificateVersion
from apps.suppliers.interface import Basis, Occasion, Supplier
from apps.suppliers.registry import basis_check, register
from apps.trueness.failures import holds_during
from apps.trueness.models import Baseline, Chart, Check
from labunc.findings import Finding, hold
from labunc.notices import N_, Notice


@register
class ChartSupplier(Supplier[Chart]):
    """A component whose figure came from a chart rests on `chart:<id>`."""

    key, heading = "chart", N_("Control charts")

    @classmethod
    def origin_of(cls, chart: Chart) -> str:
        return f"{cls.key}:{chart.pk}"

    def bases(self, origin: str, occasion: Occasion) -> list[Basis[Chart]]:
        match = re.fullmatch(f"{self.key}:([0-9]{{1,18}})", origin)
        return self.load([int(match[1])]) if match else []

    def load(self, record_ids: Iterable[int]) -> list[Basis[Chart]]:
        return [Basis(self, chart, chart.pk) for chart in Chart.objects.filter(pk__in=record_ids)]

    def findings(self, basis: Basis[Chart], occasion: Occasion) -> list[Finding]:
        return holds_during(basis.record, occasion)


@basis_check
def charts_named_as_sources(bases: list[Basis[Any]], occasion: Occasion) -> Iterator[Finding]:
    """A Nordtest budget of version 0.1.0 names its chart only in a component's source."""
    sources = {
        component.get("source")
        for budget in _records(bases, BudgetVersion)
        for item in budget.own_document["inputs"]
        for component in item.get("components", [])
    }
    if any(source and ", n = " in source for source in sources):
        baselines = Baseline.objects.select_related("chart")
        charts = {baseline.chart for baseline in baselines if str(baseline) in sources}
        for chart in charts - set(_records(bases, Chart)):
            yield from holds_during(chart, occasion)


@basis_check
def failed_trueness_checks(bases: list[Basis[Any]], occasion: Occasion) -> Iterator[Finding]:
    """A significant bias without an action, on a certified value or with a budget of this work."""
    budget_series = {budget.series for budget in _records(bases, BudgetVersion)}
    if not budget_series:
        return
    certified = {
        (basis.series, name)
        for basis in bases
        if isinstance(basis.record, CertificateVersion)
        for name in basis.parts
    }
    # A budget that was drafted from a check already allows for the bias that it found.
    checks = Check.objects.approved().without_action().exclude(budgets__series__in=budget_series)
    for check in checks.select_related("certificate"):
        for entry, row in zip(check.entries, check.results, strict=True):
            name, budget = entry["property"], BudgetSupplier.find(entry.get("budget") or "")
            is_of_this_work = (check.certificate.series, name) in certified or (
                budget and budget[0].series in budget_series
            )
            if row["result"]["significant"] and is_of_this_work:
                message = N_(
                    "The trueness check %(label)s found a significant bias for %(name)s, and no "
                    "action has been recorded."
                )
                notice = Notice.of("failed_trueness_check", message, label=check.label, name=name)
                yield hold(notice, check.get_absolute_url())


def _records(bases: list[Basis[Any]], model: type[Any]) -> list[Any]:
    return [basis.record for basis in bases if isinstance(basis.record, model)]
