"""From the cells of a row to what was measured."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.core.fields import digest_of
from apps.reports.models import Report
from apps.reports.results import cells
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.tables import Row, Table
from labunc.metrology import calculate
from labunc.metrology.budget import for_sample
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
class Measurement:
    """Beside a bound or a word, `applied` is what the row's readings give, if they compute."""

    outcome: Stated | cells.Bound | str
    unit: str
    applied: AppliedBudget | None = None


@dataclass(frozen=True)
class Measurer:
    """What the rows of one table share. A refusal's field is relative to the row."""

    table: Table
    budget: BudgetVersion | None
    simulations: Simulations

    def measure(self, row: Row) -> Measurement:
        return self._by_budget(self.budget, row) if self.budget else self._as_stated(row)

    def _as_stated(self, row: Row) -> Measurement:
        typed = cells.result(row.value)
        if row.given_inputs:
            raise cells.fault("inputs", N_("Readings need a budget."))
        if not isinstance(typed, float):
            _refuse_uncertainty(row)
            return Measurement(typed, row.unit)
        U, k = cells.number(row.U, "U"), cells.number(row.k, "k")
        if U <= 0:
            raise cells.fault("U", N_("A result needs an uncertainty above zero."))
        return Measurement(Stated.as_given(typed, U, k, self.table.level_percent / 100), row.unit)

    def _by_budget(self, budget: BudgetVersion, row: Row) -> Measurement:
        output = self.table.output or budget.outputs[0]
        if row.value != "":
            return self._instead_of_a_number(budget, row, output)
        if (row.U, row.k, row.unit) != ("", "", ""):
            raise cells.fault("U", N_("The budget gives U, k and the unit. Leave them empty."))
        document = _sample_document(budget, row)
        try:
            if budget.is_simulated:
                # The seed follows from the row, so the same readings always give the same figures.
                seed = int(digest_of(document)[:12], 16)
                settings = budget.document.get("monte_carlo") or {}
                document["monte_carlo"] = {"trials": TRIALS, **settings, "seed": seed}
                result = self.simulations.result_of(document)
                stated = Stated.by_monte_carlo(result["outputs"][output])
            else:
                result = calculate(document)
                stated = Stated.by_first_order(result["outputs"][output])
        except Refusal as refusal:
            raise Refusal(replace(notice, field="") for notice in refusal.notices) from None
        applied = AppliedBudget(document, result, output)
        return Measurement(stated, applied.reported.unit, applied)

    def _instead_of_a_number(self, budget: BudgetVersion, row: Row, output: str) -> Measurement:
        typed = cells.result(row.value)
        if isinstance(typed, float):
            raise cells.fault("value", N_("The budget computes the number. Leave this empty."))
        _refuse_uncertainty(row)
        if row.given_inputs:
            # A sample without a peak has only some of its readings. The checks point that out.
            with suppress(Refusal):
                document = _sample_document(budget, row)
                applied = AppliedBudget(document, calculate(document), output)
                return Measurement(typed, applied.reported.unit, applied)
        return Measurement(typed, budget.result["outputs"][output]["unit"] or "")


def _sample_document(budget: BudgetVersion, row: Row) -> dict[str, Any]:
    with cells.at("inputs"):
        measured = {name: cells.readings(cell, name) for name, cell in row.given_inputs.items()}
        document = for_sample(budget.document, measured)
    document.pop("monte_carlo", None)
    return document


def _refuse_uncertainty(row: Row) -> None:
    if row.U != "":
        raise cells.fault("U", N_("A result that is not a number carries no uncertainty."))
