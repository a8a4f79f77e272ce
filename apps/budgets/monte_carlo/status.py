"""Where a budget stands with Monte Carlo, for its pages and its PDF."""

from typing import Any

from apps.budgets.display.names import Names
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.models import MonteCarloRun


def status(version: BudgetVersion, document: Any) -> dict[str, Any]:
    """`run` is the finished run to show, `attempt` a later one without a result."""
    finished, last = version.simulations.finished(), version.simulations.last()
    current = finished.on(document).last()
    run = current or finished.last()
    failure = MonteCarloRun.objects.standing_failure(version.series, document)
    return {
        "run": run,
        "is_stale": bool(run and not current),
        "attempt": last if last and not last.trials else None,
        "failure": failure,
        "failures": list(map(Names(document).warning, failure.failures)) if failure else [],
        "is_failure_stale": bool(failure and not failure.has_figures_of(document)),
    }
