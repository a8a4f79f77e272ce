"""A report's tables as they compute now, with the records that they rest on."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.utils import timezone

from apps.budgets.models import BudgetVersion
from apps.budgets.standards import StandardInputs, Standards
from apps.budgets.supplier import origin_of
from apps.decisions.characteristics import Characteristic
from apps.laboratory.models import Laboratory, ScopeItem
from apps.reports.models import Report
from apps.reports.results import functions
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.corrections import Corrections, corrections_of
from apps.reports.results.judging import Judge
from apps.reports.results.measuring import Measurer, Simulations
from apps.reports.results.references import References
from apps.reports.results.rows import ComputedRow, RowComputer
from apps.reports.results.standards import BudgetStandards
from apps.reports.results.tables import Table, read_tables
from apps.reports.snapshot import FittedCurve, UncertaintyLine
from apps.suppliers.interface import Basis, Occasion
from apps.suppliers.registry import bases_of, findings_on
from apps.suppliers.standards import Role, standard_supplier
from apps.versions.models import State
from labunc.findings import Finding
from labunc.notices import N_, Notice, Refusal


@dataclass(frozen=True)
class ComputedTable:
    """`rows` are those that could be computed, and `faults` say why the others could not."""

    path: str
    entered: Table
    budget: BudgetVersion | None
    scope: ScopeItem | None
    rows: list[ComputedRow]
    faults: list[Notice]
    curve: FittedCurve | None = None
    uncertainty_line: UncertaintyLine | None = None

    @cached_property
    def typical(self) -> AppliedBudget | None:
        """The budget with the readings that it was approved with."""
        if (budget := self.budget) is None:
            return None
        output = self.entered.output or budget.outputs[0]
        return AppliedBudget(budget.document, budget.result, output)


class Work:
    """Each part is computed when it is first asked for. With `only`, just that table is.

    With `corrections`, those are taken in place of any that the report carries.
    """

    def __init__(
        self,
        report: Report,
        only: int | None = None,
        corrections: Corrections | None = None,
    ) -> None:
        self.report, self.only, self._corrections = report, only, corrections
        self.entered = read_tables(report.tables)
        self.simulations, self.references = Simulations(report), References(self.entered)

    def take_records_of(self, other: "Work") -> None:
        """Spare the queries for whatever the other report rests on too, as its batch's do."""
        self.laboratory = other.laboratory
        if self._named_records() == other._named_records():
            self.budgets, self.scope = other.budgets, other.scope
            self.standards, self.bases = other.standards, other.bases
            self.findings_on_bases = other.findings_on_bases

    def _named_records(self) -> list[Any]:
        of_tables = [(table.budget, table.scope) for table in self.entered]
        of_report = [self.report.other_standards, self.report.procedure_id]
        return [of_tables, of_report, self.occasion, self.corrections]

    @cached_property
    def laboratory(self) -> Laboratory:
        return Laboratory.get()

    @cached_property
    def judge(self) -> Judge | None:
        agreement, specification = self.report.agreement, self.report.applied_specification
        if not (agreement and specification):
            return None
        return Judge(agreement, specification, self.laboratory.rounding, self.report.verdict_words)

    @property
    def characteristics(self) -> list[Characteristic]:
        return self.judge.characteristics if self.judge else []

    @cached_property
    def budgets(self) -> dict[int, BudgetVersion]:
        ids = {table.budget for table in self.entered if table.budget}
        return {budget.pk: self.corrections.applied_to(budget) for budget in self._approved(ids)}

    @cached_property
    def corrections(self) -> Corrections:
        return self._corrections or corrections_of(self.report)

    @cached_property
    def scope(self) -> dict[int, ScopeItem]:
        return ScopeItem.objects.in_bulk({table.scope for table in self.entered if table.scope})

    @cached_property
    def occasion(self) -> Occasion:
        report = self.report
        first_day = report.work_began_on or report.work_ended_on or timezone.localdate()
        vouched_at = report.amends.approved_at if report.amends else None
        last_day = report.work_ended_on or first_day
        substitutes = self.corrections.standards
        return Occasion(first_day, last_day, vouched_at, report.chosen_standards, substitutes)

    @cached_property
    def standards(self) -> Standards:
        return Standards(self.occasion)

    @cached_property
    def roles(self) -> dict[str, Role]:
        """The standards that its budgets name and for which there are others, by origin."""
        inputs = map(StandardInputs.of_version, self.budgets.values())
        return {role.origin: role for each in inputs for role in each.roles()}

    @cached_property
    def bases(self) -> list[Basis[Any]]:
        origins = (origin_of(budget, budget.outputs[0]) for budget in self.budgets.values())
        others = filter(standard_supplier, self.report.other_standards)
        followed = [f"procedure:{pk}:plan"] if (pk := self.report.procedure_id) else []
        return bases_of([*followed, *origins, *others], self.occasion)

    @cached_property
    def findings_on_bases(self) -> list[Finding]:
        return list(findings_on(self.bases, self.occasion))

    @cached_property
    def tables(self) -> list[ComputedTable]:
        chosen = (pair for pair in enumerate(self.entered) if self.only in (None, pair[0]))
        return [self._compute(f"tables.{index}", table) for index, table in chosen]

    def rows(self) -> Iterator[tuple[ComputedTable, ComputedRow]]:
        return ((table, row) for table in self.tables for row in table.rows)

    def unsimulated(self) -> dict[str, dict[str, Any]]:
        """The documents of the rows that wait for Monte Carlo, by digest."""
        return self.simulations.pending if self.tables else {}

    def _approved(self, ids: set[int]) -> Iterable[BudgetVersion]:
        return BudgetVersion.objects.filter(state=State.APPROVED, pk__in=ids)

    def _compute(self, path: str, table: Table) -> ComputedTable:
        budget = self.budgets.get(table.budget or 0)
        scope = self.scope.get(table.scope or 0)
        computed = ComputedTable(path, table, budget, scope, [], [])
        if fault := _unusable_budget(table, budget):
            computed.faults.append(fault.under(path))
            return computed
        standards = BudgetStandards(budget, self.standards)
        measurer = Measurer(table, budget, standards, self.simulations, self.references)
        computer = RowComputer(
            table, measurer, self.judge, scope, self.laboratory, self.report.is_calibration
        )
        for index, row in enumerate(table.rows):
            try:
                computed.rows.append(computer.compute(f"{path}.rows.{index}", row))
            except Refusal as refusal:
                computed.faults.extend(refusal.under(f"{path}.rows.{index}").notices)
        return computed if computed.faults else _with_functions(computed)


def _with_functions(table: ComputedTable) -> ComputedTable:
    fit, has_line = table.entered.fit, table.entered.with_uncertainty_line
    try:
        curve = functions.fitted_curve(fit, table.rows) if fit else None
        line = functions.uncertainty_line(table.rows) if has_line else None
    except Refusal as refusal:
        return replace(table, faults=refusal.under(table.path).notices)
    return replace(table, curve=curve, uncertainty_line=line)


def _unusable_budget(table: Table, budget: BudgetVersion | None) -> Notice | None:
    if budget is None:
        message = N_("There is no such approved budget.")
        return Notice.of("invalid_value", message, field="budget") if table.budget else None
    if table.output and table.output not in budget.outputs:
        return Notice.of("invalid_value", N_("The budget has no such output."), field="output")
    if not table.output and len(budget.outputs) > 1:
        message = N_("The budget has several outputs. Say which one is meant.")
        return Notice.of("invalid_value", message, field="output")
    return None
