import signal
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from apps.jobs.models import Queue
from apps.jobs.worker import Worker


class Command(BaseCommand):
    help = "Do background work from Redis. Start as many as you need, on any hosts."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--queue", action="append", choices=Queue.values, help="only this queue (default: all)"
        )

    def handle(self, queue: list[str] | None, **options: Any) -> None:
        if not settings.REDIS_URL:
            raise CommandError("Set REDIS_URL. Without it, `labunc serve` runs its own worker.")
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        worker = Worker(queue or Queue.values)
        worker.start()
        self.stdout.write(f"Working on: {', '.join(queue or Queue.values)}")
        self.stdout.flush()
        try:
            with suppress(KeyboardInterrupt):
                worker.wait()
                raise CommandError("A consumer has stopped; see the log above.")
        finally:
            worker.stop()
