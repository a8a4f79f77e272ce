"""From approved checks to a budget: a draft by Nordtest TR 537, or a correction for recovery."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import services as audit
from apps.budgets import services as budgets
from apps.budgets.models import BudgetVersion
from apps.budgets.starters.parts import budget, part, quantity
from apps.budgets.worksheet.from_document import from_document
from apps.budgets.worksheet.numbers import as_text
from apps.budgets.worksheet.rows import arrange
from apps.budgets.worksheet.schema import MOST_RESTED_ON, Component, Input, Result, Worksheet
from apps.core.transactions import exclusive
from apps.crms.supplier import origin_of
from apps.trueness.evaluation import Json, in_unit
from apps.trueness.models import Baseline, Chart, Check
from apps.trueness.supplier import ChartSupplier
from apps.versions import drafts
from apps.versions.models import State
from labunc.metrology.control_chart import FEWEST_IN_BASELINE
from labunc.metrology.model import names
from labunc.metrology.nordtest import Comparison, bias_terms
from labunc.metrology.readings import Sample
from labunc.metrology.rounding import significant
from labunc.notices import N_, Refusal

MOST_MATERIALS = MOST_RESTED_ON
LATEST_CHECKS = 200
_MOST_OFFERED = 5


@dataclass(frozen=True)
class CheckedValue:
    """One analyte's result in a check."""

    check: Check
    property: str

    def __str__(self) -> str:
        return f"{self.check.label}: {self.property}, {self.check.certificate.product_code}"

    @cached_property
    def origin(self) -> str:
        return origin_of(self.check.certificate, self.property)

    @cached_property
    def row(self) -> Json:
        return self.check.result_for(self.property)

    @cached_property
    def result(self) -> Json:
        return self.row["result"]

    @cached_property
    def standard_error(self) -> float:
        """s/√n of the readings; where they have no s, the check's u_m."""
        s = self.row["s"]
        return s / math.sqrt(self.row["n"]) if s else self.result["u_measured"]

    @cached_property
    def u_density(self) -> float:
        return self.result.get("u_density", 0)

    def comparison(self, unit: str | None) -> Comparison:
        found, factor = self.result, in_unit(1, self.result["unit"], unit)
        # The density is the CRM's, so its uncertainty goes with that of the certified value.
        u_certified = math.hypot(found["u_certified"], self.u_density)
        figures = found["certified"], found["difference"], self.standard_error, u_certified
        return Comparison(*(figure * factor for figure in figures))


def checked_values_for(chart: Chart) -> list[CheckedValue]:
    """The latest approved checks of a chart's method and analyte, which can give the bias."""
    checks = Check.objects.approved().filter(method__iexact=chart.method)
    found = (
        CheckedValue(check, row["certified"]["name"])
        for check in checks.select_related("certificate")[:LATEST_CHECKS]
        for row in check.results
        if row["certified"]["name"].casefold() == chart.analyte.casefold()
    )
    return list(islice(found, _MOST_OFFERED))


@exclusive()
def draft_nordtest(
    actor: User,
    name: str,
    findings: Sequence[CheckedValue],
    *,
    relative: bool = True,
    chart: Chart | None = None,
    s_reproducibility: float | None = None,
) -> BudgetVersion:
    """`s_reproducibility` is in percent if `relative`, else in the first finding's unit."""
    _expect_usable(findings)
    first = findings[0]
    unit, title = first.result["unit"], first.property
    if relative:
        comparisons = [found.comparison(found.result["unit"]).relative() for found in findings]
    else:
        comparisons = [found.comparison(unit) for found in findings]
    terms = [
        _reproducibility(chart, s_reproducibility, unit, relative),
        *_bias(comparisons, "; ".join(map(str, findings))),
    ]
    components = (
        part("normal", title=term, u=_short(u), source=source, relative=relative)
        for term, u, source in terms
    )
    level = _short(first.result["measured"])
    document = budget(
        ["y = x"],
        {"name": "y", "title": title, "unit": unit},
        quantity("x", _("Result for the sample"), level, unit, *components, per_sample=True),
    )
    worksheet = from_document(document | {"coverage": {"k": 2}}).stored()
    for component in worksheet["inputs"][0]["components"][1:]:  # the terms of the bias
        component["rests_on"] = [finding.origin for finding in findings]
    if chart:
        worksheet["inputs"][0]["components"][0]["rests_on"] = [ChartSupplier.origin_of(chart)]
    return _noted(actor, budgets.create(actor, name=name, worksheet=worksheet), findings)


@exclusive()
def add_recovery(
    actor: User, finding: CheckedValue, draft: BudgetVersion, output: str
) -> BudgetVersion:
    """Report `output` divided by the recovery. The certified value comes in by reference."""
    _expect_usable([finding])
    drafts.expect(draft, State.DRAFT)
    if not finding.result["measured"] * finding.result["certified"] > 0:
        message = N_("A recovery needs a mean and a certified value of the same sign.")
        raise Refusal.of("invalid_value", message)
    worksheet = _corrected(draft.sheet, output, finding).stored()
    return _noted(actor, drafts.save(actor, draft, draft.revision, worksheet=worksheet), [finding])


def _expect_usable(findings: Sequence[CheckedValue]) -> None:
    for finding in findings:
        drafts.expect(finding.check, State.APPROVED)
    materials = {(finding.check.certificate.series, finding.property) for finding in findings}
    if len(materials) < len(findings):
        message = N_("Choose only one check for each certified value.")
        raise Refusal.of("invalid_value", message, field="findings")


def _noted(actor: User, draft: BudgetVersion, findings: Sequence[CheckedValue]) -> BudgetVersion:
    for finding in findings:
        finding.check.budgets.add(draft)
        used = {"budget": draft.label, "property": finding.property}
        audit.record(actor, N_("used in a budget"), finding.check, after=used)
    return draft


def _short(number: float) -> float:
    """Ten digits lose nothing that counts, and fit the editor's fields."""
    return float(significant(number, 10))


def _reproducibility(
    chart: Chart | None, typed: float | None, unit: str | None, relative: bool
) -> tuple[str, float, str]:
    title = _("Within-laboratory reproducibility")
    if typed is not None and typed > 0 and not chart:
        return title, typed / 100 if relative else typed, ""
    if typed is not None or not chart:
        message = N_("Either choose a control chart, or type a standard deviation above zero.")
        raise Refusal.of("invalid_value", message, field="chart")
    baseline = _no_better_than_measured(chart.required_baseline())
    if baseline.is_target:
        title = _("Within-laboratory reproducibility, as a target")
    if relative and not baseline.centre:
        message = N_("A value of zero cannot have a relative uncertainty.")
        raise Refusal.of("invalid_value", message, field="chart")
    s = baseline.s / abs(baseline.centre) if relative else in_unit(baseline.s, chart.unit, unit)
    return title, s, str(baseline)


def _no_better_than_measured(baseline: Baseline) -> Baseline:
    """A target that the chart's own results do not meet would understate the uncertainty."""
    if not baseline.is_target:
        return baseline
    results = list(baseline.chart.counted.values_list("day", "value"))
    if len(results) < FEWEST_IN_BASELINE:
        return baseline
    sample = Sample.of([value for _day, value in results])
    if sample.s <= baseline.s:
        return baseline
    period = {"first_day": results[0][0], "last_day": results[-1][0], "n": len(results)}
    return Baseline(chart=baseline.chart, centre=baseline.centre, s=sample.s, **period)


def _bias(comparisons: list[Comparison], source: str) -> Iterator[tuple[str, float, str]]:
    terms = bias_terms(comparisons)
    if terms.standard_error is None:
        yield _("Root mean square of the biases"), terms.bias, source
    else:
        yield _("Bias"), terms.bias, source
        yield _("Scatter of the mean on the CRM"), terms.standard_error, source
    yield _("Uncertainty of the certified value"), terms.u_certified, source


def _corrected(sheet: Worksheet, output: str, finding: CheckedValue) -> Worksheet:
    rows = arrange(sheet)
    index = next((index for index, row in rows.outputs.items() if row.name == output), None)
    if index is None:
        raise Refusal.of("invalid_value", N_("The budget has no such output."), field="output")
    stem = output.removesuffix("_corr")
    added = mean, certified, recovery, corrected = (
        *(f"{prefix}_{stem}" for prefix in ("mean", "crm", "Rec")),
        f"{stem}_corr",
    )
    used = names([text for _start, text in sheet.equations])
    if taken := next((name for name in added if name in (*used.inputs, *used.defined)), None):
        message = N_("The budget uses the name %(name)s already. Is it corrected for recovery?")
        raise Refusal.of("invalid_value", message, field="output", name=taken)
    equations = [f"{recovery} = {mean} / {certified}", f"{corrected} = {output} / {recovery}"]
    results = list(rows.sheet.results)
    reported, results[index] = results[index], results[index].model_copy(update={"role": ""})
    new: dict[str, list[Any]] = {
        "inputs": [
            _mean_on_crm(mean, finding),
            Input(name=certified, title=_("Certified value"), origin=finding.origin),
        ],
        "results": [
            Result(name=recovery, title=_("Recovery")),
            reported.model_copy(update={"name": corrected, "role": ""}),
        ],
    }
    # Rows of these names may be left from an earlier correction.
    kept: dict[str, list[Any]] = {"inputs": rows.sheet.inputs, "results": results}
    parts = {key: [*(row for row in kept[key] if row.name not in added), *new[key]] for key in new}
    return sheet.model_copy(
        update={"model": "\n".join([sheet.model.rstrip(), *equations]), **parts}
    )


def _mean_on_crm(name: str, finding: CheckedValue) -> Input:
    s, n, source = finding.row["s"], finding.row["n"], str(finding)
    if s:
        scatter = Component(kind="summary", s=as_text(_short(s)), n=str(n), source=source)
    else:
        scatter = Component(kind="normal", u=as_text(_short(finding.standard_error)), source=source)
    components = [scatter]
    if finding.u_density:
        u = as_text(_short(finding.u_density))
        components.append(Component(kind="normal", title=_("Density"), u=u, source=source))
    return Input(
        name=name,
        title=_("Mean on the CRM"),
        value=as_text(_short(finding.result["measured"])),
        unit=finding.result["unit"] or "",
        components=components,
    )
