"""Start and cancel a budget's simulations. The workers' side is in `apps.budgets.tasks`."""

from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.budgets.figures import figures_of
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.digests import digest_of, substance_of
from apps.budgets.monte_carlo.models import Comparison, MonteCarloRun
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.jobs.calculations import seeded
from apps.jobs.models import UNFINISHED, Job
from apps.versions import drafts
from apps.versions.models import State
from labunc.metrology.budget.document import Coverage, MonteCarlo
from labunc.notices import N_, Refusal

RUN, POINT = "budgets.run", "budgets.point"


@exclusive()
def start(actor: User, version: BudgetVersion) -> MonteCarloRun:
    """Run the stored budget, unless such a run is under way."""
    document = _document(actor, version)
    if under_way := version.runs.on(document).filter(job__state__in=UNFINISHED).first():
        return under_way
    job = jobs.enqueue(actor, RUN, seeded(document))
    settings = job.payload["monte_carlo"]
    run = version.runs.create(
        series=version.series,
        job=job,
        digest=digest_of(document),
        substance=substance_of(document),
        digits=MonteCarlo(**settings).digits,
    )
    audit.record(actor, N_("Monte Carlo started"), version, after=settings | {"digest": run.digest})
    return run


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
    if Job.objects.unfinished().filter(batch__in=version.comparisons.values("batch")).exists():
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


@exclusive()
def cancel(actor: User, version: BudgetVersion, job: Job | None) -> None:
    """Stop a run or a sweep of this version, given its job, if that has not ended meanwhile."""
    require(actor, DRAFTERS)
    if job and job.batch_jobs.unfinished().exists():
        jobs.cancel(actor, job)
        audit.record(actor, N_("Monte Carlo cancelled"), version)


def _document(actor: User, version: BudgetVersion) -> dict[str, Any]:
    require(actor, DRAFTERS)
    drafts.expect(version, State.DRAFT, State.IN_REVIEW, State.APPROVED)
    return figures_of(version).document
