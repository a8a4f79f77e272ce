from typing import Any

from apps.budgets.supplier import BudgetSupplier
from apps.rechecks.again.budgets import Budgets
from apps.rechecks.comparison import Amount, Change, Comparison, Printed
from apps.trueness.evaluation import in_unit, u_of_output
from apps.trueness.models import Baseline, Check
from apps.trueness.presentation import Outcome
from labunc.metrology import calculate

SIGNIFICANT, NOT_SIGNIFICANT = "significant", "not_significant"


def compare(check: Check, budgets: Budgets) -> Comparison:
    changes = []
    for entry, row in zip(check.entries, check.results, strict=True):
        document = row["document"]
        measured = document["measured"]
        measured = measured | _taken(check, entry, measured["unit"], budgets)
        was = _printed(row)
        now = _printed(row | {"result": calculate(document | {"measured": measured})})
        if was.verdict != now.verdict or not was.has_figure_of(now):
            changes.append(Change(name=entry["property"], was=was, now=now))
    return Comparison.of(len(check.results), changes)


def _taken(
    check: Check, entry: dict[str, Any], unit: str | None, budgets: Budgets
) -> dict[str, float]:
    """The uncertainty that a budget or a chart gave, since its unit had to be converted."""
    if named := BudgetSupplier.find(entry.get("budget") or ""):
        budget, name = named
        return {"u": u_of_output(budgets.again(budget.pk).result["outputs"][name], unit)}
    if chart := entry.get("chart"):
        # The figures were last computed on submission, and the limits may have moved since.
        origin = check.result_for(entry["property"])["origin"]
        baselines = Baseline.objects.filter(chart=chart, fixed_at__lte=check.approved_at)
        matching = [each for each in baselines.select_related("chart") if str(each) == origin]
        if len(matching) == 1:
            return {"s": in_unit(matching[0].s, matching[0].chart.unit, unit)}
    return {}


def _printed(row: dict[str, Any]) -> Printed:
    outcome = Outcome(row)
    result, U = outcome.result, outcome.result["U_difference"]
    return Printed(
        text=f"Δ = {outcome.difference}, U = {outcome.limit}",
        amount=Amount(value=result["difference"], below=U, above=U, unit=result["unit"] or ""),
        verdict=SIGNIFICANT if result["significant"] else NOT_SIGNIFICANT,
    )
