"""Start a budget's simulations. The workers' side is in `apps.budgets.tasks`."""

from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.budgets.figures import figures_of
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.models import Comparison, MonteCarloRun, substance_of
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.jobs import simulations
from apps.jobs.calculations import seeded
from apps.versions import drafts
from apps.versions.models import State
from labunc.metrology.budget.document import Coverage, MonteCarlo
from labunc.notices import N_, Refusal

POINT = "budgets.point"


@exclusive()
def start(actor: User, version: BudgetVersion) -> MonteCarloRun:
    """Run the stored budget, unless such a run is under way."""
    document = _document(actor, version)
    digits = MonteCarlo(**document.get("monte_carlo") or {}).digits
    substance = substance_of(document)
    job = simulations.start(
        actor, version, [document], series=version.series, substance=substance, digits=digits
    )
    return version.simulations.get(job=job)


@exclusive()
def compare(
    actor: User,
    version: BudgetVersion,
    points: list[float],
    *,
    second_probability: float | None = None,
    **question: Any,
) -> Comparison:
    """Sweep by both methods. `question` has `output`, `vary`, `logarithmic` and `trials`."""
    document = _document(actor, version)
    if version.sweep_jobs.unfinished().exists():
        message = N_("A sweep of this budget is under way. Wait for it, or cancel it.")
        raise Refusal.of("conflict", message)
    own = document.get("coverage", {})
    question["coverages"] = [own]
    if second_probability and ("k" in own or second_probability != Coverage(**own).level):
        rule = {name: value for name, value in own.items() if name != "k"}
        question["coverages"].append(rule | {"probability": second_probability})
    # One seed for all points, so that the simulation's scatter does not roughen the curve.
    question["seed"] = seeded(document)["monte_carlo"]["seed"]
    batch = jobs.enqueue_batch(actor, POINT, [{"at": point} for point in points])[0].batch
    audit.record(actor, N_("sweep started"), version, after=question | {"points": points})
    return version.comparisons.create(document=document, question=question, batch=batch)


def _document(actor: User, version: BudgetVersion) -> dict[str, Any]:
    require(actor, DRAFTERS)
    drafts.expect(version, State.DRAFT, State.IN_REVIEW, State.APPROVED)
    return figures_of(version).document
