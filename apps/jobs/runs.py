"""What an app needs to define a kind of job, in its `tasks` module."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from apps.core.transactions import exclusive
from apps.jobs.models import Job, Queue

PROGRESS_INTERVAL = 0.3


class Superseded(Exception):
    """The job was cancelled or handed to another worker, so this attempt must write nothing."""


class Run:
    """One attempt at a job."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._reported = time.monotonic()

    def update(self, **fields: Any) -> bool:
        """Change the job if it still belongs to this attempt, and say whether it did."""
        return bool(self._mine().update(**{"touched_at": timezone.now(), **fields}))

    def progress(self, fraction: float) -> None:
        """Report progress, as often as is convenient. This is where a cancelled job stops."""
        if time.monotonic() - self._reported >= PROGRESS_INTERVAL:
            self._reported = time.monotonic()
            if not self.update(progress=fraction):
                raise Superseded

    @contextmanager
    def finishing(self, result: Any = None) -> Iterator[None]:
        """The transaction that writes the outcome. Of all attempts, only one ever commits it."""
        with exclusive():
            if not self.update(state=Job.State.DONE, progress=1, result=result):
                raise Superseded
            yield

    def _mine(self) -> QuerySet[Job]:
        job = self.job
        return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)


@dataclass(frozen=True)
class Kind:
    name: str
    queue: Queue
    work: Callable[[Run], Any]
    on_failure: Callable[[Job], None] | None


KINDS: dict[str, Kind] = {}


def job_kind(
    name: str, queue: Queue, on_failure: Callable[[Job], None] | None = None
) -> Callable[[Callable[[Run], Any]], Callable[[Run], Any]]:
    """Register a function as the work of the jobs called `name`.

    What it returns becomes the job's result, unless it has written its outcome within
    `run.finishing()`. A `Refusal` fails the job at once; any other error is tried again.
    `on_failure` runs in the transaction that marks the job as failed.
    """

    def register(work: Callable[[Run], Any]) -> Callable[[Run], Any]:
        KINDS[name] = Kind(name, queue, work, on_failure)
        return work

    return register
