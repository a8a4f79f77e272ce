import json
import socket
from argparse import ArgumentParser
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from apps.jobs.models import Consumer, silence_limit


class Command(BaseCommand):
    help = "Exit with 0 if this host's server or worker is well. For a container's health check."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("part", choices=["web", "worker"])
        parser.add_argument("--port", type=int, default=8000, help="the server's")

    def handle(self, part: str, port: int, **options: Any) -> None:
        try:
            problem = _problem_of_web(port) if part == "web" else _problem_of_worker()
        except (DatabaseError, HTTPException, OSError, ValueError) as error:
            problem = str(error)
        if problem:
            raise CommandError(f"Not healthy: {problem}")


def _problem_of_web(port: int) -> str:
    # Not by its status, which is also 503 when only the workers are away.
    with closing(HTTPConnection("127.0.0.1", port, timeout=10)) as server:
        server.request("GET", "/healthz")
        return "" if json.load(server.getresponse())["database"] else "the database is away."


def _problem_of_worker() -> str:
    of_this_host = Consumer.objects.filter(name__contains=f"@{socket.gethostname()[:100]}.")
    is_alive = of_this_host.filter(seen_at__gte=silence_limit()).exists()
    return "" if is_alive else "no worker on this host has a heartbeat."
