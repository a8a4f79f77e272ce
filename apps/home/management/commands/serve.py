import signal
from argparse import ArgumentParser
from typing import Any
from urllib.parse import urlsplit

import waitress
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from apps.home.first_start import setup_token
from apps.jobs.models import Queue
from apps.jobs.worker import Worker
from apps.laboratory.models import Laboratory
from apps.operations import full_disk
from apps.operations.proxy import BehindProxies

THREADS = 8
MOST_REQUEST_BYTES = 50 * 2**20


class Command(BaseCommand):
    help = (
        "Migrate the database and serve labunc, with a worker of its own unless REDIS_URL is set."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port")
        parser.add_argument(
            "--demo", action="store_true", help="load the example laboratory if there is none"
        )

    def handle(self, host: str, port: int, demo: bool, **options: Any) -> None:
        server = _listen(host, port)
        port = server.effective_port
        settings.SITE_URL = settings.SITE_URL or f"http://127.0.0.1:{port}"
        call_command("migrate", verbosity=0)
        if demo:
            call_command("demo", keep=True)
        worker = None if settings.REDIS_URL else Worker(Queue.values)
        if worker:
            worker.start()
        self.stdout.write(f"labunc is at {settings.SITE_URL}/ (data in {settings.DATA_DIR})")
        if not Laboratory.objects.exists():
            link = f"{settings.SITE_URL}{reverse('home:setup')}?token={setup_token()}"
            self.stdout.write(f"Create your laboratory with this one-time link:\n  {link}")
        self.stdout.flush()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        try:
            server.run()  # returns on Ctrl-C
        finally:
            if worker:
                worker.stop()


def _listen(host: str, port: int) -> Any:
    try:
        server: Any = waitress.create_server(
            BehindProxies(get_wsgi_application(), settings.TRUSTED_PROXIES),
            host="127.0.0.1" if host == "localhost" else host,
            port=port,
            threads=THREADS,
            max_request_body_size=MOST_REQUEST_BYTES,
            # With an https address, a proxy in front has done the TLS.
            url_scheme=urlsplit(settings.SITE_URL).scheme or "http",
            clear_untrusted_proxy_headers=False,  # BehindProxies knows which to trust
        )
    except (OSError, ValueError) as error:
        message = f"Cannot listen on {host}:{port} ({error}). Choose another with --port."
        raise CommandError(message) from None
    server.channel_class = full_disk.Channel
    return server
