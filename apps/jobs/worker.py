"""The worker: the same in `labunc worker` and inside `labunc serve`."""

import logging
import secrets
import socket
import threading
from collections.abc import Iterable

from django.conf import settings
from django.db import close_old_connections, connection
from django.utils import timezone

from apps.jobs import services
from apps.jobs.models import Consumer, Job, silence_limit
from labunc.celery import create_app

BEATS_PER_TIMEOUT = 6

logger = logging.getLogger(__name__)


class Worker:
    """A Celery consumer thread for each queue, and a supervisor that keeps the heartbeat.

    It needs no orderly end: what it leaves unfinished is recovered like the work of one killed.
    """

    def __init__(self, queues: Iterable[str]) -> None:
        self._name = f"{socket.gethostname()[:100]}.{secrets.token_hex(4)}"
        self._consumers = {
            queue: threading.Thread(target=self._consume, args=[queue], daemon=True)
            for queue in queues
        }
        self._stopped = threading.Event()
        self._supervisor = threading.Thread(target=self._supervise, daemon=True)

    def start(self) -> None:
        for consumer in self._consumers.values():
            consumer.start()
        self._beat()
        # Their messages may have gone with the last process's memory.
        services.send(*Job.objects.filter(state=Job.State.QUEUED).defer("payload"))
        self._supervisor.start()

    def wait(self) -> None:
        """Return when a consumer has ended, which none should."""
        while all(consumer.is_alive() for consumer in self._consumers.values()):
            self._stopped.wait(1)

    def stop(self) -> None:
        self._stopped.set()
        self._supervisor.join()
        Consumer.objects.filter(name__endswith=self._name).delete()
        for run in list(services.active_runs):
            # Being stopped is no fault of the job's: let the next worker's next beat send it.
            run.update(state=Job.State.QUEUED, progress=0, touched_at=silence_limit())

    def _consume(self, queue: str) -> None:
        # An application of its own, because the choice of queues belongs to the application.
        create_app().WorkController(
            hostname=f"{queue}@{self._name}",
            queues=[queue],
            pool_cls="solo",
            use_eventloop=False,
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        ).start()

    def _supervise(self) -> None:
        while not self._stopped.wait(settings.JOB_TIMEOUT / BEATS_PER_TIMEOUT):
            try:
                close_old_connections()
                self._beat()
                services.recover()
            except Exception:  # such as a database that is away; the heartbeat must outlive it
                logger.exception("The worker could not keep its heartbeat or recover jobs")
        connection.close()

    def _beat(self) -> None:
        for run in list(services.active_runs):
            run.update()
        for queue, consumer in self._consumers.items():
            if consumer.is_alive():
                Consumer(f"{queue}@{self._name}", queue, timezone.now()).save()
        Consumer.objects.filter(seen_at__lt=silence_limit()).delete()
