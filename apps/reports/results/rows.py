"""One row, from its cells to its printed figures and its verdict."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from apps.decisions.characteristics import Characteristic
from apps.laboratory.models import Laboratory, ScopeItem
from apps.reports.results import cells
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.judging import Judge, Nominal
from apps.reports.results.limits import printed_limits
from apps.reports.results.measuring import Measurement, Measurer
from apps.reports.results.tables import Row, Table
from apps.reports.snapshot import Display, Result
from labunc.metrology.capability import Capability
from labunc.metrology.schema import parse
from labunc.metrology.stated import Stated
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
        measurement = self.measurer.measure(row)
        unit = measurement.unit
        nominal = None if point is None else Nominal(point, self.table.nominal_unit or unit)
        cmc = self._cmc(measurement, nominal)
        result = Result(
            label=row.label,
            nominal=cells.as_typed(row.nominal, nominal.value) if nominal else "",
            nominal_unit=nominal.unit if nominal else "",
            unit=unit,
            in_scope=cmc is not None,
        )
        if isinstance(stated := measurement.outcome, Stated):
            if cmc and self.is_calibration:
                stated = stated.at_least(cmc, up=self.laboratory.rounds_up)
            result = self._with_figures(result, stated, stated is not measurement.outcome)
            measurement = replace(measurement, outcome=stated)
        else:
            result = result.model_copy(update={"text": str(row.value).removeprefix("'")})
        item = self.judge.characteristic_for(self.table, row.label) if self.judge else None
        if self.judge and item:
            decision = self.judge.decide(item, measurement, nominal)
            judged = {
                "characteristic": item.name,
                "verdict": decision.verdict if decision else "no_statement",
                "decision": decision,
                "limits": decision and printed_limits(decision, item),
            }
            result = result.model_copy(update=judged)
        return ComputedRow(path, row, nominal, measurement, item, result)

    def _with_figures(self, result: Result, stated: Stated, is_raised: bool) -> Result:
        figures = {
            "raised_to_cmc": is_raised,
            "value": stated.value,
            "interval": (stated.value - stated.below, stated.value + stated.above),
            "probability": stated.probability,
            "u": stated.u,
            "k": stated.k,
            "dominant": stated.dominant["distribution"] if stated.dominant else "",
            "display": Display(**stated.display(up=self.laboratory.rounds_up)),
        }
        return result.model_copy(update=figures)

    def _cmc(self, measurement: Measurement, nominal: Nominal | None) -> float | None:
        """None outside the scope."""
        if self.scope is None or not self.scope.is_accredited or self.table.origin:
            return None
        outcome, unit = measurement.outcome, measurement.unit
        if nominal:
            with cells.at("nominal" if self.table.budget or self.table.nominal_unit else "unit"):
                return self._capability.cmc(nominal.value, nominal.unit, unit)
        if isinstance(outcome, str):
            return 0
        if isinstance(outcome, cells.Bound):
            return self._cmc_at_bound(outcome, unit)
        if self.is_calibration and self.scope.ranges:
            # An error of indication does not say where in the range it was found.
            message = N_("The CMC depends on the point. Give its nominal value.")
            raise cells.fault("nominal", message)
        return self._capability.cmc(outcome.value, unit, unit)

    def _cmc_at_bound(self, bound: cells.Bound, unit: str) -> float | None:
        """The laboratory vouches for the bound itself, so that has to lie within a range."""
        return self._capability.cmc(bound.limit, unit, unit) if unit else 0

    @cached_property
    def _capability(self) -> Capability:
        return parse(
            Capability, {name: getattr(self.scope, name) for name in Capability.model_fields}
        )
