"""One row, from its cells to its printed figures and its verdict."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from apps.decisions.characteristics import Characteristic
from apps.laboratory.models import Laboratory, ScopeItem
from apps.reports.results import cells, prefixes, printing, typed, verdicts
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.judging import Judge, Nominal
from apps.reports.results.limits import printed_limits
from apps.reports.results.measurement import Figure, Measurement
from apps.reports.results.measuring import Measurer
from apps.reports.results.tables import Row, Table
from apps.reports.snapshot import Result, given
from labunc.metrology.capability import Capability
from labunc.metrology.rounding import plain
from labunc.metrology.schema import parse
from labunc.metrology.stated import Stated
from labunc.metrology.units import convert_value
from labunc.notices import N_, Notice


@dataclass(frozen=True)
class ComputedRow:
    """`result` goes into the report. The rest is what the checks look at."""

    path: str
    entered: Row
    nominal: Nominal | None
    measurement: Measurement
    characteristic: Characteristic | None
    result: Result

    @property
    def applied(self) -> AppliedBudget | None:
        return self.measurement.applied

    def notice(self, code: str, template: str, /, cell: str = "", **values: Any) -> Notice:
        """A notice about this row, or about one of its cells."""
        return Notice(code, template, values, cell).under(self.path)


@dataclass(frozen=True)
class RowComputer:
    """What the rows of one table share. A refusal's field is relative to the row."""

    table: Table
    measurer: Measurer
    judge: Judge | None
    scope: ScopeItem | None
    laboratory: Laboratory
    is_calibration: bool

    def compute(self, path: str, row: Row) -> ComputedRow:
        if not row.label and row.nominal == "":
            raise cells.fault("label", N_("Name the point, or give its nominal value."))
        point = None if row.nominal == "" else cells.number(row.nominal, "nominal")
        judge = None if row.omitted else self.judge
        item = judge.characteristic_for(self.table, row) if judge else None
        if item and item.is_qualitative:
            measurement = typed.finding(row, item)
        else:
            measurement = self.measurer.measure(row)
        nominal_unit = self.table.nominal_unit or measurement.unit
        nominal = None if point is None else Nominal(point, nominal_unit)
        measurement = self._with_prefix(measurement)
        result = self._point(row, nominal, measurement.unit)
        if row.omitted:
            return ComputedRow(path, row, nominal, measurement, None, result)
        cmc, calculated = self._cmc(measurement, nominal), measurement.outcome
        if cmc and self.is_calibration and isinstance(calculated, Stated):
            stated = calculated.at_least(cmc, up=self.laboratory.rounds_up)
            measurement = replace(measurement, outcome=stated)
        figures = self._figures(row, measurement) | {"in_scope": cmc is not None}
        if isinstance(calculated, Stated):
            figures["raised_to_cmc"] = measurement.outcome is not calculated
        result = result.model_copy(update=figures)
        if judge and item:
            result = self._judged(judge, item, result, measurement, nominal)
        return ComputedRow(path, row, nominal, measurement, item, result)

    def _with_prefix(self, measurement: Measurement) -> Measurement:
        if not (self.table.fits_prefixes and isinstance(stated := measurement.outcome, Stated)):
            return measurement
        # An error takes the prefix of its U, so that it keeps it as it drifts from year to year.
        size = max(stated.above, abs(stated.value) / 100)
        return measurement.in_unit(prefixes.suited_to(size, measurement.unit))

    def _point(self, row: Row, nominal: Nominal | None, unit: str) -> Result:
        text = nominal_unit = ""
        if nominal:
            text = cells.as_typed(row.nominal, nominal.value)
            nominal_unit = printing.point_unit(self.table, row, nominal.unit)
            if nominal_unit != nominal.unit:
                text = plain(convert_value(nominal.value, nominal.unit, nominal_unit))
        return Result(
            label=row.label,
            nominal=text,
            nominal_unit=nominal_unit,
            unit=unit,
            in_scope=False,
            **given(range=row.range, method=row.method, measured_by=row.measured_by),
            **given(omitted=row.omitted),
        )

    def _figures(self, row: Row, measurement: Measurement) -> dict[str, Any]:
        outcome, applied = measurement.outcome, measurement.applied
        figures = given(loq=measurement.loq and plain(measurement.loq))
        if isinstance(outcome, Figure):
            readings = typed.readings_text(row) if self.table.statistic else ""
            return (
                figures
                | {"value": outcome.value, "figure": outcome.text}
                | given(readings=readings)
            )
        if measurement.is_under_loq:
            text = self.table.below_loq or f"< {figures['loq']}"
            return figures | {"text": text, "is_under_loq": True}
        if not isinstance(outcome, Stated):
            return figures | {"text": measurement.typed}
        # A rule that decides on the printed figures needs them rounded as it rounds them.
        digits = "" if self.judge and self.judge.decides_on == "printed" else measurement.typed
        return figures | {
            "value": outcome.value,
            "interval": (outcome.value - outcome.below, outcome.value + outcome.above),
            "probability": outcome.probability,
            "u": outcome.u,
            "k": outcome.k,
            "display": printing.display(outcome, row, digits, rounds_up=self.laboratory.rounds_up),
            **given(dominant=outcome.dominant and outcome.dominant["distribution"]),
            **given(quantities=applied and printing.quantities(self.table, row, applied)),
        }

    @staticmethod
    def _judged(
        judge: Judge,
        item: Characteristic,
        result: Result,
        measurement: Measurement,
        nominal: Nominal | None,
    ) -> Result:
        decision = verdicts.decide(judge, item, measurement, nominal, result.display)
        judged = {
            "characteristic": item.name,
            "verdict": decision.verdict if decision else "no_statement",
            "verdict_words": judge.verdict_words,
            "decision": decision,
            "limits": decision and printed_limits(decision, item),
        }
        return result.model_copy(update=judged)

    def _cmc(self, measurement: Measurement, nominal: Nominal | None) -> float | None:
        """None outside the scope."""
        if self.scope is None or not self.scope.is_accredited or self.table.origin:
            return None
        outcome, unit = measurement.outcome, measurement.unit
        if nominal:
            with cells.at("nominal" if self.table.budget or self.table.nominal_unit else "unit"):
                return self._capability.cmc(nominal.value, nominal.unit, unit)
        if isinstance(outcome, str) or self.table.statistic:
            return 0
        if isinstance(outcome, cells.Bound):
            # The laboratory vouches for the bound itself, so that has to lie within a range.
            return self._capability.cmc(outcome.limit, unit, unit) if unit else 0
        if self.is_calibration and self.scope.ranges:
            # An error of indication does not say where in the range it was found.
            message = N_("The CMC depends on the point. Give its nominal value.")
            raise cells.fault("nominal", message)
        return self._capability.cmc(outcome.value, unit, unit)

    @cached_property
    def _capability(self) -> Capability:
        return parse(
            Capability, {name: getattr(self.scope, name) for name in Capability.model_fields}
        )
