"""What Monte Carlo asks of a budget before it is approved."""

from typing import Any

from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.models import MonteCarloRun
from labunc.notices import N_, Refusal


def result_to_keep(version: BudgetVersion) -> dict[str, Any]:
    """The result that the version in review is approved with, or a `Refusal`."""
    if version.simulations.on(version.document).under_way().exists():
        message = N_("Monte Carlo is running on this budget. Approve it when the run has ended.")
        raise Refusal.of("conflict", message)
    if version.is_simulated:
        return _simulated(version)
    failure = MonteCarloRun.objects.standing_failure(version.series, version.document)
    if failure and not version.approval_note.strip():
        message = N_(
            "The Monte Carlo check of this budget has failed. To approve it by the law of "
            "propagation, give a reason."
        )
        raise Refusal.of("reason_required", message, field="note")
    return version.result


def _simulated(version: BudgetVersion) -> dict[str, Any]:
    result = version.simulated_result(version.document)
    if result is None:
        message = N_(
            "This budget is evaluated by Monte Carlo. Run it on the budget as it is now, before "
            "approval."
        )
        raise Refusal.of("not_simulated", message)
    if any(warning["code"] == "few_trials" for warning in result["warnings"]):
        message = N_("The run has too few trials for reports to rest on. Set more in the editor.")
        raise Refusal.of("few_trials", message)
    return result
