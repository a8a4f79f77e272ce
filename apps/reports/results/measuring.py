"""From the cells of a row to what was measured."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.core.fields import digest_of
from apps.reports.models import Report
from apps.reports.results import cells, typed
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.measurement import Measurement
from apps.reports.results.quantification import is_unquantified, parts_of, with_loq
from apps.reports.results.references import References
from apps.reports.results.standards import BudgetStandards
from apps.reports.results.tables import Readings, Row, Table
from labunc.metrology import calculate
from labunc.metrology.budget import for_sample
from labunc.metrology.budget.curves import with_standards
from labunc.metrology.stated import Stated
from labunc.notices import N_, Refusal

NOT_SIMULATED = "not_simulated"
TRIALS = 10**6


class Simulations:
    """A report's Monte Carlo results. `pending` has the documents that lack one, by digest."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.pending: dict[str, dict[str, Any]] = {}

    def result_of(self, document: dict[str, Any]) -> dict[str, Any]:
        digest = digest_of(document)
        if digest not in self._results:
            self.pending[digest] = document
            raise Refusal.of(NOT_SIMULATED, N_("Monte Carlo has not been run for this result."))
        return self._results[digest]

    @cached_property
    def _results(self) -> dict[str, dict[str, Any]]:
        return dict(self.report.simulations.finished().values_list("digest", "result"))


@dataclass(frozen=True)
class Measurer:
    """What the rows of one table share. A refusal's field is relative to the row."""

    table: Table
    budget: BudgetVersion | None
    standards: BudgetStandards
    simulations: Simulations
    references: References

    def measure(self, row: Row) -> Measurement:
        if row.omitted:
            return self._not_measured(row)
        if self.budget is None:
            return with_loq(self.table, row, typed.measure(self.table, row))
        row = self._with_bound_moved(row)
        if row.value != "":
            return with_loq(self.table, row, self._instead_of_a_number(self.budget, row))
        if (row.U, row.k, row.unit) != ("", "", ""):
            raise cells.fault("U", N_("The budget gives U, k and the unit. Leave them empty."))
        parts = parts_of(self.table, row)
        if parts.are_all_under:
            loq = float(f"{math.fsum(parts.unquantified.values()):.12g}")
            return Measurement(cells.Bound("<", loq), self._unit, loq=loq, is_under_loq=True)
        stated, applied = self._apply(self.budget, row, dict.fromkeys(parts.unquantified, 0.0))
        at_most = (
            self._apply(self.budget, row, parts.unquantified)[0] if parts.unquantified else None
        )
        digits = _typed_digits(row, stated)
        measurement = Measurement(stated, applied.reported.unit, applied, digits, at_most=at_most)
        return with_loq(self.table, row, measurement)

    @cached_property
    def _output(self) -> str:
        return self.table.output or (self.budget.outputs[0] if self.budget else "")

    @cached_property
    def _unit(self) -> str:
        return self.budget.result["outputs"][self._output]["unit"] or "" if self.budget else ""

    @cached_property
    def _input_units(self) -> dict[str, str]:
        return {item.name: item.unit for item in self.budget.sample_inputs} if self.budget else {}

    def _not_measured(self, row: Row) -> Measurement:
        """A reason must not hide a result, which might be one that fails."""
        inputs = self.budget.sample_inputs if self.budget else []
        has_all_inputs = bool(inputs) and all(item.name in row.given_inputs for item in inputs)
        if has_all_inputs or (row.value, row.readings) != ("", ""):
            message = N_("This point has a result, and a reason for having none. Remove one.")
            raise cells.fault("omitted", message)
        return Measurement("", self._unit or row.unit)

    def _with_bound_moved(self, row: Row) -> Row:
        """An instrument writes "N.D." where the reading would be."""
        if row.loq == "" or row.part_loqs or row.value != "":
            return row
        for name, cell in row.given_inputs.items():
            if is_unquantified(self.table, cell):
                return row.model_copy(update={"value": cell, "inputs": row.inputs | {name: ""}})
        return row

    def _apply(
        self, budget: BudgetVersion, row: Row, parts: Mapping[str, float]
    ) -> tuple[Stated, AppliedBudget]:
        document, taken = self.standards.supply(self._document(budget, row, parts), row)
        try:
            if budget.is_simulated:
                # The seed follows from the row, so the same readings always give the same figures.
                seed = int(digest_of(document)[:12], 16)
                settings = budget.document.get("monte_carlo") or {}
                document["monte_carlo"] = {"trials": TRIALS, **settings, "seed": seed}
                result = self.simulations.result_of(document)
                stated = Stated.by_monte_carlo(result["outputs"][self._output])
            else:
                result = calculate(document)
                stated = Stated.by_first_order(result["outputs"][self._output])
        except Refusal as refusal:
            raise Refusal(replace(notice, field="") for notice in refusal.notices) from None
        return stated, AppliedBudget(document, result, self._output, taken)

    def _instead_of_a_number(self, budget: BudgetVersion, row: Row) -> Measurement:
        outcome = cells.result(row.value)
        if isinstance(outcome, float):
            raise cells.fault("value", N_("The budget computes the number. Leave this empty."))
        typed.refuse_uncertainty(row)
        applied = None
        if row.given_inputs:
            # A sample without a peak has only some of its readings. The checks point that out.
            with suppress(Refusal):
                document, taken = self.standards.supply(self._document(budget, row, {}), row)
                applied = AppliedBudget(document, calculate(document), self._output, taken)
        return Measurement(outcome, self._unit, applied, cells.as_text(row.value))

    def _document(
        self, budget: BudgetVersion, row: Row, parts: Mapping[str, float]
    ) -> dict[str, Any]:
        """`parts` take the place of what those inputs' cells hold."""
        with cells.at("inputs"):
            measured = {
                name: [parts[name]] if name in parts else self._readings(name, cell)
                for name, cell in row.given_inputs.items()
            }
            document = for_sample(budget.document, measured)
            for name, standards in row.standards.items():
                document = with_standards(document, name, standards.x, standards.y)
        document.pop("monte_carlo", None)
        return document

    def _readings(self, name: str, cell: Readings) -> list[float]:
        if not (isinstance(cell, str) and cell.startswith("=")):
            return cells.readings(cell, name)
        with cells.at(name):
            unit = self._input_units.get(name, "")
            return [self.references.value_of(cell[1:].strip(), self.table.stage, unit)]


def _typed_digits(row: Row, stated: Stated) -> str:
    """A budget that only gives a typed result its uncertainty leaves that result's digits alone."""
    given = list(row.given_inputs.values())
    digits = cells.typed_digits(given[0]) if len(given) == 1 else ""
    return digits if digits and float(digits) == stated.value else ""
