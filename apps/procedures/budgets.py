"""The budgets that a plan names. A draft is calculated, so that it serves like any other."""

from contextlib import suppress

from apps.budgets.figures import completed
from apps.budgets.models import BudgetVersion
from apps.procedures.plan import Plan
from labunc.notices import Refusal


def budgets_of(plan: Plan) -> dict[int, BudgetVersion]:
    """By id. A draft that has been discarded is missing."""
    budgets = BudgetVersion.objects.in_bulk(plan.budget_ids)
    return {pk: calculated(budget) for pk, budget in budgets.items()}


def budget_with(pk: int | None) -> BudgetVersion | None:
    budget = BudgetVersion.objects.filter(pk=pk or 0).first()
    return budget and calculated(budget)


def calculated(budget: BudgetVersion) -> BudgetVersion:
    """Not to be saved. An incomplete draft stays without a `document`."""
    if budget.document is None:
        with suppress(Refusal):
            calculation = completed(budget)
            budget.own_document = calculation.reading.document
            budget.document, budget.result = calculation.document, calculation.result
    return budget


def sources() -> dict[str, str]:
    """Where a table's results can come from, as "budget id:output", each described."""
    usable = BudgetVersion.objects.current() | BudgetVersion.objects.exclude(state="approved")
    described: dict[str, str] = {}
    for budget in map(calculated, usable.defer("own_document", "result").order_by("name", "pk")):
        described |= {f"{budget.pk}:{name}": source_name(budget, name) for name in budget.outputs}
    return described


def source_name(budget: BudgetVersion, output: str) -> str:
    name = f"{budget}: {output}" if len(budget.outputs) > 1 else str(budget)
    return f"{name} ({budget.get_state_display()})" if budget.is_editable else name


def quantities_of(budget: BudgetVersion) -> dict[str, str]:
    """The unit of each input and of each equation's result, by name."""
    if budget.document is None:
        return {}
    units = {name: each["unit"] for name, each in budget.result["inputs"].items()}
    units |= {each["name"]: each["unit"] for each in budget.result["equations"]}
    units |= {name: each["unit"] for name, each in budget.result["outputs"].items()}
    # A chain of budgets prefixes the names of those behind it.
    return {name: unit or "" for name, unit in units.items() if "__" not in name}


def result_unit(budget: BudgetVersion, output: str) -> str:
    return quantities_of(budget).get(output or next(iter(budget.outputs), ""), "")
