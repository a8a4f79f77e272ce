"""From a check's entries to its results: where each u_m comes from, and the engine's verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any, Self

from django.utils import timezone
from pydantic import Field, StrictStr, model_validator

from apps.budgets.supplier import BudgetSupplier
from apps.crms.properties import MOST_PROPERTIES
from apps.crms.supplier import CrmSupplier
from apps.trueness.models import Chart, Check
from apps.versions.models import State, Version
from labunc.metrology import calculate
from labunc.metrology.budget.kinds import SampleSize, Title, UnitText
from labunc.metrology.density import Density, with_advice_on_density
from labunc.metrology.readings import Sample
from labunc.metrology.rounding import significant
from labunc.metrology.schema import Count, NonNegative, Number, Positive, Schema, parse
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Notice, Refusal

Json = dict[str, Any]
MOST_READINGS = 1000
# For each source: the fields of an entry that can give u_m, and what to say when none does.
GIVEN_BY = {
    "budget": (("budget", "u"), N_("Choose a budget, or type its standard uncertainty.")),
    "reproducibility": (
        ("chart", "s_reproducibility"),
        N_("Choose a control chart, or type the standard deviation."),
    ),
    "outside_study": (("s_reproducibility",), N_("Type the study's standard deviation.")),
    "repeatability": ((), ""),
}
ORIGINS = ("budget", "u", "chart", "s_reproducibility")
# A budget's result that is further than this share from the mean is at another level.
_SAME_LEVEL = 0.25


class Entry(Schema):
    """One analyte. Its typed figures are all in `unit`, by default the certificate's."""

    property: Title
    readings: Annotated[list[Number], Field(min_length=1, max_length=MOST_READINGS)] | None = None
    mean: Number | None = None
    s: NonNegative | None = None
    n: SampleSize | None = None
    unit: UnitText | None = None
    budget: Annotated[StrictStr, Field(max_length=200)] | None = None
    u: Positive | None = None
    chart: Annotated[Count, Field(gt=0, lt=2**63)] | None = None
    s_reproducibility: Positive | None = None

    @model_validator(mode="after")
    def _readings_or_summary(self) -> Self:
        summary = {name for name in ("mean", "s", "n") if getattr(self, name) is not None}
        if summary if self.readings else not summary >= {"mean", "n"}:
            message = N_("Give either the readings, or their mean with s and n.")
            raise Refusal.of("invalid_value", message, field="readings")
        return self

    def statistics(self) -> Json:
        """A single reading has no `s`."""
        if not self.readings:
            return {"mean": self.mean, "s": self.s if self.n != 1 else None, "n": self.n}
        sample, n = Sample.of(self.readings), len(self.readings)
        return {"mean": sample.mean, "s": sample.s if n > 1 else None, "n": n}


class _Content(Schema):
    entries: Annotated[list[Entry], Field(min_length=1, max_length=MOST_PROPERTIES)]
    density: Density | None = None


@dataclass(frozen=True)
class _Uncertainty:
    """`measured` is its part of the engine's document, and `origin` the record that gave it."""

    measured: Json
    origin: str = ""
    warnings: list[Notice] = field(default_factory=list)


def evaluate(check: Check) -> list[Json]:
    """A result for each entry, or a `Refusal` with the causes of all that have none."""
    content = parse(_Content, {"entries": check.entries, "density": check.density})
    entries = content.entries
    results, causes, names = [], list(_faults(check, entries)), [e.property for e in entries]
    for index, entry in enumerate(entries if check.certificate.state == State.APPROVED else []):
        try:
            if names.index(entry.property) != index:
                raise Refusal.of(
                    "invalid_value", N_("%(name)s is defined twice."), name=entry.property
                )
            results.append(_result(check, entry, content.density))
        except Refusal as refusal:
            causes += refusal.under(f"entries.{index}").notices
    if causes:
        raise Refusal(causes)
    return results


def require_current(check: Check) -> None:
    """A check may go on only while the versions that it takes from are those in use."""
    used = filter(None, (BudgetSupplier.find(entry.get("budget") or "") for entry in check.entries))
    versions: list[Version] = [check.certificate, *(budget for budget, _output in used)]
    for version in versions:
        if not version.is_current:
            message = N_("%(label)s has been superseded or retired. Choose a current version.")
            raise Refusal.of("not_current", message, label=version.label)


def in_unit(size: float, given: str | None, wanted: str | None) -> float:
    """Unlike a budget, this takes a missing unit for an omission: 5 is not 5·10⁹ µg/kg."""
    if bool(given) != bool(wanted):
        message = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
        raise Refusal.of("unit_mismatch", message, given=given or "", wanted=wanted or "")
    return convert_difference(size, given or None, wanted or None)


def u_of_output(output: Json, unit: str | None) -> float:
    """The standard uncertainty of a budget's output, in `unit`."""
    return in_unit(output.get("monte_carlo", {}).get("u") or output["u"], output["unit"], unit)


def _faults(check: Check, entries: list[Entry]) -> Iterator[Notice]:
    if check.certificate.state != State.APPROVED:
        message = N_("This certificate has not been approved yet.")
        yield Notice.of("invalid_value", message, field="certificate")
    if check.measured_on > timezone.localdate():
        day = str(check.measured_on)
        yield Notice.of(
            "invalid_value", N_("%(day)s has not come yet."), field="measured_on", day=day
        )
    if not check.evidence and any(entry.u or entry.s_reproducibility for entry in entries):
        message = N_(
            "Say where the typed uncertainty comes from. For an outside study, also say how the "
            "laboratory has shown that it performs as the participants did."
        )
        yield Notice.of("missing", message, field="evidence")


def _result(check: Check, entry: Entry, density: Density | None) -> Json:
    item = check.certificate.certified(entry.property)
    unit, statistics = entry.unit or item.unit, entry.statistics()
    try:
        conversion = density.conversion(unit, item.unit) if density else None
        factor = conversion.factor if conversion else in_unit(1, unit, item.unit)
    except Refusal as refusal:
        raise with_advice_on_density(refusal, unit, item.unit).under("unit") from None
    found = _uncertainty(check, entry, statistics, unit)
    measured = {"value": statistics["mean"], **found.measured, "unit": unit, "source": check.source}
    document = {"type": "crm_check", "certified": item.as_certified(), "measured": measured}
    if density and conversion:
        document["density"] = density.model_dump(exclude_none=True)
    result, warnings = calculate(document), list(found.warnings)
    if check.certificate.had_expired_on(check.measured_on):
        message = N_("The certificate had expired when the material was measured.")
        warnings.append(Notice.of("expired_certificate", message))
    return {
        "certified": item.stored(),
        "readings": entry.readings,
        "n": statistics["n"],
        "s": statistics["s"] and statistics["s"] * factor,
        "origin": found.origin,
        "document": document,
        "result": result,
        "warnings": [*result["warnings"], *(notice.as_warning() for notice in warnings)],
    }


def _uncertainty(check: Check, entry: Entry, statistics: Json, unit: str | None) -> _Uncertainty:
    allowed, missing = GIVEN_BY[check.source]
    given = [name for name in ORIGINS if getattr(entry, name)]
    if foreign := [name for name in given if name not in allowed]:
        message = N_("This does not go with the chosen source of the uncertainty.")
        raise Refusal.of("invalid_value", message, field=foreign[0])
    if allowed and len(given) != 1:
        message = N_("Choose or type it, but not both.") if given else missing
        raise Refusal.of("invalid_value", message, field=allowed[0])
    if entry.budget:
        return _of_budget(check, entry.budget, statistics["mean"], unit)
    if entry.chart:
        return _of_chart(entry.chart, statistics["n"], unit)
    if entry.u:
        return _Uncertainty({"u": entry.u})
    s = entry.s_reproducibility or statistics["s"]
    if s is None:
        message = N_("The scatter of the readings needs at least two of them, or s with n.")
        raise Refusal.of("invalid_value", message, field="readings" if entry.readings else "s")
    return _Uncertainty({"s": s, "n": statistics["n"]})


def _of_budget(check: Check, origin: str, mean: float, unit: str | None) -> _Uncertainty:
    try:
        found = BudgetSupplier.find(origin)
        if found is None:
            raise Refusal.of("invalid_value", N_("There is no approved budget with this result."))
        budget, name = found
        output = budget.result["outputs"][name]
        u = u_of_output(output, unit)
        level = convert_value(output["value"], output["unit"] or None, unit or None)
    except Refusal as refusal:
        raise refusal.under("budget") from None
    warnings = []
    if abs(level - mean) > max(_SAME_LEVEL * abs(mean), 2 * u):
        message = N_(
            "%(label)s was evaluated at %(level)s, far from this mean. Its uncertainty may not "
            "hold here."
        )
        shown = f"{significant(level, 3)} {unit or ''}".strip()
        warnings.append(Notice.of("other_level", message, label=budget.label, level=shown))
    if budget.reliances.filter(supplier=CrmSupplier.key, series=check.certificate.series).exists():
        message = N_("%(label)s rests on this same CRM, so the check is not independent of it.")
        warnings.append(Notice.of("not_independent", message, label=budget.label))
    return _Uncertainty({"u": u}, f"{budget}: {name}", warnings)


def _of_chart(pk: int, n: int, unit: str | None) -> _Uncertainty:
    chart = Chart.objects.filter(pk=pk).first()
    if chart is None:
        raise Refusal.of("invalid_value", N_("There is no such control chart."), field="chart")
    baseline = chart.required_baseline()
    try:
        s = in_unit(baseline.s, chart.unit, unit)
    except Refusal as refusal:
        raise refusal.under("chart") from None
    warnings = []
    if baseline.is_target:
        message = N_(
            "The chart's s is a target, and was not measured. If the method is more precise than "
            "that, a bias can go unnoticed."
        )
        warnings.append(Notice.of("target_limits", message))
    return _Uncertainty({"s": s, "n": n}, str(baseline), warnings)
