"""The life of a job: enqueued on commit, claimed once, recovered when its worker dies."""

import logging
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from kombu.exceptions import OperationalError

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, STAFF, require
from apps.core.transactions import exclusive
from apps.jobs.models import Job, Queue, silence_limit
from apps.jobs.runs import KINDS, Run, Superseded
from labunc.celery import app
from labunc.notices import N_, Notice, Refusal

TASK = "labunc.run_job"
MOST_ATTEMPTS = 3
MOST_RUNS = 5  # unfinished simulations of one person; a batch counts as one

logger = logging.getLogger(__name__)
# The attempts under way in this process, whose heartbeat its worker keeps.
active_runs: set[Run] = set()


def enqueue(owner: User | None, kind: str, payload: dict[str, Any]) -> Job:
    return enqueue_batch(owner, kind, [payload])[0]


@exclusive()
def enqueue_batch(owner: User | None, kind: str, payloads: Iterable[dict[str, Any]]) -> list[Job]:
    """Jobs for any workers to share, which have one progress bar and are cancelled together."""
    queue, batch = KINDS[kind].queue, uuid.uuid4()
    waiting = Job.objects.unfinished().filter(owner=owner, queue=queue).order_by()
    is_limited = owner is not None and queue == Queue.SIMULATIONS
    if is_limited and waiting.values("batch").distinct().count() >= MOST_RUNS:
        message = N_(
            "You have %(most)s simulations waiting or running, which is the most for one person. "
            "Wait for one to end, or cancel one."
        )
        raise Refusal.of("too_many_runs", message, most=MOST_RUNS)
    jobs = Job.objects.bulk_create(
        Job(owner=owner, kind=kind, queue=queue, batch=batch, payload=p) for p in payloads
    )
    transaction.on_commit(partial(send, *jobs))
    return jobs


def send(*jobs: Job) -> None:
    """Gives up at the broker's first failure, so that a request waits for one at most."""
    try:
        for job in jobs:
            app.send_task(TASK, [str(job.pk)], queue=job.queue)
    except OperationalError as error:
        logger.warning("The broker is away (%s); the work will be sent again", error)


@exclusive()
def cancel(actor: User, job: Job) -> bool:
    """Stop the job and its batch, and say whether any was unfinished. The caller records it."""
    require(actor, DRAFTERS)
    return bool(job.batch_jobs.unfinished().update(state=Job.State.CANCELLED))


@exclusive()
def cancel_own(actor: User, job: Job) -> Job:
    """Stop a job that the actor started, unless it issues a document."""
    require(actor, STAFF)
    if job.owner != actor or job.queue != Queue.SIMULATIONS:
        raise PermissionDenied
    if job.batch_jobs.unfinished().update(state=Job.State.CANCELLED):
        audit.record(actor, N_("job cancelled"), job)
    job.refresh_from_db()
    return job


def execute(job_id: str) -> None:
    """Do the job, unless another delivery of the same message has claimed it."""
    with exclusive():
        claimed = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).update(
            state=Job.State.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()
        )
        if not claimed:
            return
        run = Run(Job.objects.get(pk=job_id))
    active_runs.add(run)
    try:
        with suppress(Superseded):
            result = KINDS[run.job.kind].work(run)
            run.update(state=Job.State.DONE, progress=1, result=result)
    except Refusal as refusal:
        _fail(run, refusal.notices)
    except Exception:
        if run.update():  # else the worker is stopping, and has handed the job back
            logger.exception("%s failed", run.job)
            _retry(run)
    finally:
        active_runs.discard(run)


def run_queued() -> None:
    """Do all waiting jobs in this thread, for a command that has no worker beside it."""
    while job := Job.objects.filter(state=Job.State.QUEUED).first():
        execute(str(job.pk))


def recover() -> None:
    """Take back the jobs of dead workers, and send again those whose message may be lost."""
    silent = Job.objects.unfinished().filter(touched_at__lt=silence_limit()).defer("payload")
    if not silent.exists():
        return
    with exclusive():
        unheard = silent.filter(state=Job.State.QUEUED)
        transaction.on_commit(partial(send, *unheard))
        unheard.update(touched_at=timezone.now())
        for job in silent:
            _retry(Run(job))


def _retry(run: Run) -> None:
    if run.job.attempts >= MOST_ATTEMPTS:
        message = N_("The work broke off %(n)s times and was given up. The server's log says why.")
        _fail(run, [Notice.of("gave_up", message, n=MOST_ATTEMPTS)])
    elif run.update(state=Job.State.QUEUED, progress=0):
        transaction.on_commit(partial(send, run.job))


@exclusive()
def _fail(run: Run, notices: list[Notice]) -> None:
    run.job.errors = [notice.as_stored() for notice in notices]
    kind = KINDS.get(run.job.kind)
    if run.update(state=Job.State.FAILED, errors=run.job.errors) and kind and kind.on_failure:
        kind.on_failure(run.job)
