"""A PostgreSQL database and a Redis of the tests' own."""

import os
import secrets
import socket
import subprocess
from contextlib import suppress
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

from tests.processes import wait_for

pytest.register_assert_rewrite("tests.services.installation")


class Redis:
    """On a free port of the loopback. It saves nothing, so a restart loses the queue."""

    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.folder, self.url = folder, f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.popen = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_for(self._answers, "Redis", 30)

    def kill(self):
        self.popen.kill()
        self.popen.wait()

    def _answers(self):
        assert self.popen.poll() is None, "Redis did not start"
        with suppress(redis.ConnectionError):
            return self.client.ping()


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    server = Redis(tmp_path_factory.mktemp("redis"))
    server.start()
    yield server
    server.kill()


@pytest.fixture(scope="module")
def database_url():
    url = os.environ.get("TEST_POSTGRES_URL")
    if not url:
        pytest.fail("Set TEST_POSTGRES_URL, or run these through scripts/with-postgres.")
    name = f"labunc_faults_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield urlsplit(url)._replace(path=f"/{name}").geturl()
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")
