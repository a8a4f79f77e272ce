"""All the tables of a report: what they print, what is wrong, and what a reviewer should see."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.models import MonteCarloRun
from apps.laboratory.models import Laboratory, ScopeItem
from apps.reports.presentation import point_name
from apps.reports.results.rows import Json, Outcome, Rows, digest_of
from apps.reports.results.tables import Table, read_tables
from apps.versions.models import State
from labunc.notices import N_, Notice, Refusal

if TYPE_CHECKING:
    from apps.reports.models import Report

NOT_SIMULATED = "not_simulated"


@dataclass
class Evaluation:
    """`pending` holds, by digest, the documents that still wait for Monte Carlo."""

    tables: list[Json] = field(default_factory=list)
    annex: list[Json] = field(default_factory=list)
    problems: list[Notice] = field(default_factory=list)
    remarks: list[Notice] = field(default_factory=list)
    pending: dict[str, Json] = field(default_factory=dict)


def evaluate(report: "Report", laboratory: Laboratory, only: int | None = None) -> Evaluation:
    """Of all tables, or `only` of the one with that index."""
    found = Evaluation()
    simulations = dict(report.simulations.values_list("digest", "result"))

    def simulated(document: Json) -> Json:
        digest = digest_of(document)
        if digest not in simulations:
            found.pending[digest] = document
            raise Refusal.of(NOT_SIMULATED, N_("Monte Carlo has not been run for this result."))
        return simulations[digest]

    for index, table in enumerate(read_tables(report.tables)):
        if only not in (None, index):
            continue
        approved = BudgetVersion.objects.filter(state=State.APPROVED)
        rows = Rows(
            table,
            laboratory,
            report.is_calibration,
            approved.filter(pk=table.budget).first() if table.budget else None,
            ScopeItem.objects.filter(pk=table.scope).first() if table.scope else None,
            report.agreement,
            simulated,
        )
        _add_table(found, f"tables.{index}", rows, is_amendment=report.amends_id is not None)
    if only is None and not found.problems:
        found.problems += _not_measured_again(found.tables)
    return found


def _not_measured_again(tables: list[Json]) -> Iterator[Notice]:
    """The item's verdict leaves out the results before adjustment, so none may hide a failure."""
    judged = [
        (index, table["stage"], row, (row["characteristic"], row["label"], _nominal(row)))
        for index, table in enumerate(tables)
        for row in table["rows"]
        if "verdict" in row
    ]
    as_left = {point for _, stage, _, point in judged if stage != "before"}
    for index, _, row, point in judged:
        if row["verdict"] != "pass" and point not in as_left:
            message = N_("%(point)s did not pass before adjustment. Give its result after it.")
            yield Notice.of("missing", message, field=f"tables.{index}", point=point_name(row))


def _nominal(row: Json) -> float | None:
    return float(row["nominal"]) if row["nominal"] else None


def _add_table(found: Evaluation, path: str, rows: Rows, *, is_amendment: bool) -> None:
    table, budget, outcomes = rows.table, rows.budget, []
    faults = list(_faults(rows, is_amendment))
    found.problems += [fault.under(path) for fault in faults]
    found.remarks += [remark.under(path) for remark in _remarks(rows)]
    is_computable = not any(fault.field in ("budget", "output") for fault in faults)
    for index, row in enumerate(table.rows if is_computable else []):
        try:
            outcome = rows.evaluate(row)
        except Refusal as refusal:
            found.problems += refusal.under(f"{path}.rows.{index}").notices
            continue
        outcomes.append(outcome)
        warnings = [
            *(outcome.result or {}).get("warnings", []),
            *(outcome.printed.get("decision") or {}).get("warnings", []),
        ]
        found.remarks += [Notice.from_warning(w).under(f"{path}.rows.{index}") for w in warnings]
    found.tables.append(
        {
            **table.model_dump(include={"title", "stage", "origin"}),
            "budget": budget and {"id": budget.pk, "label": budget.label, "name": budget.name},
            "uncertainty_source": "" if budget else table.uncertainty_source,
            "rows": [outcome.printed for outcome in outcomes],
        }
    )
    if budget and (computed := [outcome for outcome in outcomes if outcome.result]):
        found.annex.append(_annex(table, budget, computed))


def _faults(rows: Rows, is_amendment: bool) -> Iterator[Notice]:
    table, budget = rows.table, rows.budget
    has_numbers = any(row.U != "" for row in table.rows)
    checks = [
        (not table.rows, "rows", N_("This table has no results. Enter some, or remove it.")),
        (table.budget and not budget, "budget", N_("There is no such approved budget.")),
        (
            budget and table.output and table.output not in budget.outputs,
            "output",
            N_("The budget has no such output."),
        ),
        (
            budget and not table.output and len(budget.outputs) > 1,
            "output",
            N_("The budget has several outputs. Say which one is meant."),
        ),
        (
            budget and not is_amendment and budget.retirement,
            "budget",
            N_("This budget has been retired. Use another."),
        ),
        (
            not table.budget and has_numbers and not table.uncertainty_source,
            "uncertainty_source",
            N_("Say where the stated uncertainty comes from."),
        ),
        (table.scope and not rows.scope, "scope", N_("There is no such entry in the scope.")),
        (
            table.is_judged and not rows.agreement,
            "characteristic",
            N_("A statement of conformity needs an agreement. Choose one, or do not judge these."),
        ),
    ]
    for is_wrong, name, message in checks:
        if is_wrong:
            yield Notice.of("invalid_value", message, field=name)


def _remarks(rows: Rows) -> Iterator[Notice]:
    if rows.laboratory.accreditation_number and not (rows.scope or rows.table.origin):
        message = N_("No entry of the scope is chosen, so these results are marked as outside it.")
        yield Notice.of("outside_scope", message)
    if rows.budget and not rows.budget.is_current:
        message = N_("%(label)s is no longer the current version of its budget.")
        yield Notice.of("superseded_budget", message, label=rows.budget.label)
    if rows.budget and _fails_its_check(rows.budget):
        message = N_(
            "Monte Carlo did not confirm the uncertainty of %(label)s, so U may be wrong. "
            "See that budget's Monte Carlo page."
        )
        yield Notice.of("unconfirmed_budget", message, label=rows.budget.label)
    if rows.budget and not rows.budget.sample_inputs:
        message = N_(
            "%(label)s marks no input as measured anew, so this is the budget's own result. "
            "Check that its readings are those of this item."
        )
        yield Notice.of("fixed_budget", message, label=rows.budget.label)


def _fails_its_check(budget: BudgetVersion) -> bool:
    """Also where the check was run only after the approval."""
    failure = MonteCarloRun.objects.standing_failure(budget.series, budget.document)
    return not budget.is_simulated and failure is not None


def _annex(table: Table, budget: BudgetVersion, computed: list[Outcome]) -> Json:
    """The budget at the point whose uncertainty is the largest."""
    widest = max(computed, key=lambda row: row.printed["interval"][1] - row.printed["interval"][0])
    return {
        "label": budget.label,
        "name": budget.name,
        "output": table.output or budget.outputs[0],
        "point": widest.printed,
        "is_widest_of_many": len(computed) > 1,
        "document": widest.document,
        "result": widest.result,
    }
