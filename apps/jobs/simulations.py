"""Start, cancel and calculate the Monte Carlo runs of a budget, a report or an inventory."""

from collections.abc import Callable, Iterable
from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.fields import digest_of
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.jobs.calculations import Json, seeded
from apps.jobs.models import Job, Simulation
from apps.jobs.runs import Run
from labunc.notices import N_


@exclusive()
def start(
    actor: User, record: Any, documents: Iterable[Json], trials: int = 0, **fields: Any
) -> Job:
    """The job that simulates the documents: a new one, unless they are all under way.

    `trials` is for documents that have no settings, and `fields` are those of a subclass.
    """
    require(actor, DRAFTERS)
    wanted = {digest_of(document): document for document in documents}
    under_way = [each for each in record.simulations.under_way() if each.digest in wanted]
    if under_way and {each.digest for each in under_way} == wanted.keys():
        return under_way[-1].job
    model, default = record.simulations.model, {"monte_carlo": {"trials": trials}} if trials else {}
    job = jobs.enqueue(actor, model.job_kind, {})
    new = model.objects.bulk_create(
        model(record=record, job=job, digest=digest, document=seeded(document | default), **fields)
        for digest, document in wanted.items()
    )
    settings = new[0].document["monte_carlo"] | {"digest": new[0].digest} if len(new) == 1 else {}
    audit.record(actor, N_("Monte Carlo started"), record, after=settings)
    return job


@exclusive()
def cancel(actor: User, record: Any, others: Iterable[Job] | None = None) -> None:
    """Stop the jobs of the record's simulations, or in their place these `others` of it."""
    require(actor, DRAFTERS)
    own = Job.objects.filter(pk__in=record.simulations.under_way().values("job"))
    if sum(jobs.cancel(actor, job) for job in (own if others is None else others)):
        audit.record(actor, N_("Monte Carlo cancelled"), record)


def calculate(
    run: Run, model: type[Simulation], engine: Callable[[Json, Callable[[float], None]], Json]
) -> list[Json]:
    """A worker's part. The results count once the job is done, and every attempt gives the same."""
    simulations = model.objects.filter(job=run.job)
    documents, results = dict(simulations.values_list("pk", "document")), list[Json]()
    for pk, document in documents.items():
        result = engine(document, lambda part: run.progress((len(results) + part) / len(documents)))
        simulations.filter(pk=pk).update(result=result)
        results.append(result)
    return results
