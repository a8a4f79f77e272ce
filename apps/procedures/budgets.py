"""The budgets that a plan names."""

from apps.budgets.models import BudgetVersion
from apps.procedures.plan import Plan


def budgets_of(plan: Plan) -> dict[int, BudgetVersion]:
    """By id. A draft that has been discarded is missing."""
    return BudgetVersion.objects.in_bulk(plan.budget_ids)
