"""The life of a job: enqueued on commit, claimed once, recovered when its worker dies."""

import logging
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from kombu.exceptions import OperationalError

from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.jobs.models import Job, silence_limit
from apps.jobs.runs import KINDS, Run, Superseded
from labunc.celery import app
from labunc.notices import N_, Notice, Refusal

if TYPE_CHECKING:
    from apps.accounts.models import User

TASK = "labunc.run_job"
MOST_ATTEMPTS = 3

logger = logging.getLogger(__name__)
# The attempts under way in this process, whose heartbeat its worker keeps.
active_runs: set[Run] = set()


def enqueue(owner: "User", kind: str, payload: dict[str, Any]) -> Job:
    job = Job.objects.create(owner=owner, kind=kind, queue=KINDS[kind].queue, payload=payload)
    transaction.on_commit(partial(send, job))
    return job


def send(job: Job) -> None:
    try:
        app.send_task(TASK, [str(job.pk)], queue=job.queue)
    except OperationalError:
        logger.warning("The broker is away; %s will be sent again", job)


@exclusive()
def cancel(actor: "User", job: Job) -> None:
    """Stop the job. Its owner's service says who may, and records it."""
    require(actor, DRAFTERS)
    Job.objects.unfinished().filter(pk=job.pk).update(state=Job.State.CANCELLED)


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
        for job in silent:
            if job.state == Job.State.RUNNING:
                _retry(Run(job))
            else:
                Job.objects.filter(pk=job.pk).update(touched_at=timezone.now())
                transaction.on_commit(partial(send, job))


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
