"""No Docker engine is needed: what docker-compose.yml names is started as plain processes.

Only the places differ. Hosts are the loopback, ports are free ones, /data is a scratch folder, and
the database is one of the tests' own.
"""

import hashlib
import json
import os
import re
import secrets
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import requests
import yaml
from django.utils import timezone

from tests.processes import LABUNC, wait_for
from tests.reports.job import READINGS
from tests.services.installation import SHORT, document, undisturbed
from tests.support import pdf_pages

ROOT = Path(__file__).parents[2]
COMPOSE, DOCKERFILE, EXAMPLE = (
    (ROOT / name).read_text() for name in ("docker-compose.yml", "Dockerfile", ".env.example")
)
SECRETS = ("LABUNC_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")
URL = "https://labunc.lab.example"


def services_of(text, variables):
    """As Compose reads them: the YAML first, and then the variables in its values."""

    def value(found):
        name, kind, default = found.groups()
        assert variables.get(name) or kind == "-", f"{name} is required"
        return variables.get(name) or default

    services = json.dumps(yaml.safe_load(text)["services"])
    return json.loads(re.sub(r"\$\{(\w+):([-?])([^}]*)}", value, services))


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return str(free.getsockname()[1])


class Stack(ExitStack):
    def __init__(self, folder, database_url):
        super().__init__()
        self.folder, self.port, database = folder, free_port(), urlsplit(database_url)
        places = {"8000": self.port, "6379": free_port(), "5432": str(database.port or 5432)}
        places |= dict.fromkeys(("0.0.0.0", "172.30.25.1"), "127.0.0.1")
        places |= {"@redis": "@127.0.0.1", "--host, 127.0.0.1": f"--host, {database.hostname}"}
        text = re.sub("|".join(map(re.escape, places)), lambda found: places[found[0]], COMPOSE)
        variables = {name: f"x{secrets.token_hex(32)}" for name in SECRETS}
        variables |= {"LABUNC_URL": URL, "LABUNC_TIME_ZONE": "Asia/Seoul"}
        self.services = services_of(text, variables)
        self._places = {"DATABASE_URL": database_url, "LABUNC_DATA_DIR": str(folder)}
        self._processes = {}

    def _options(self, name):
        image = dict(
            pair.split("=") for pair in re.search("^ENV (.*)", DOCKERFILE, re.M)[1].split()
        )
        path = {"PATH": f"{Path(LABUNC).parent}:{os.environ['PATH']}", "HOME": str(self.folder)}
        env = image | self.services[name]["environment"] | self._places | path
        return {"env": env, "cwd": self.folder, "text": True}

    def run(self, name, *command):
        """As `docker compose run`."""
        return subprocess.run(command, capture_output=True, timeout=120, **self._options(name))

    def is_healthy(self, name):
        kind, *command = self.services[name]["healthcheck"]["test"]
        assert kind == "CMD"
        return self.run(name, *command).returncode == 0

    def wait_until(self, name, condition):
        processes = self.up(name)
        if condition == "service_healthy":
            wait_for(lambda: self.is_healthy(name), f"{name} to be healthy")
        else:
            assert [process.wait(120) for process in processes] == [0]

    def up(self, name):
        """Start a service, once those that it depends on are as it asks."""
        if name not in self._processes:
            service, self._processes[name] = self.services[name], []
            for needed, how in service.get("depends_on", {}).items():
                self.wait_until(needed, how["condition"])
            replicas = service.get("deploy", {}).get("replicas", 1) if "command" in service else 0
            for _ in range(int(replicas)):
                process = subprocess.Popen(service["command"], **self._options(name))
                self._processes[name].append(self.enter_context(process))
                self.callback(process.kill)
        return self._processes[name]


def test_the_file_fits_the_compose_schema():
    check = [Path(LABUNC).with_name("check-jsonschema"), "--builtin-schema", "vendor.compose-spec"]
    done = subprocess.run([*check, ROOT / "docker-compose.yml"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_no_secret_has_a_default_and_the_files_agree():
    for name in SECRETS:
        assert set(re.findall(rf"\$\{{{name}(..)", COMPOSE)) == {":?"}
        assert f"\n{name}=\n" in EXAMPLE
    used = set(re.findall(r"\$\{(\w+)", COMPOSE))
    assert used == set(re.findall(r"^(?:# )?([A-Z_]+)=", EXAMPLE, re.M))
    services = services_of(COMPOSE, {name: name for name in used})
    given, postgres = services["web"]["environment"], services["postgres"]["environment"]
    address = "postgres://{POSTGRES_USER}:{POSTGRES_PASSWORD}@postgres:5432/{POSTGRES_DB}"
    assert given["DATABASE_URL"] == address.format(**postgres)
    migrated = {"condition": "service_completed_successfully"}
    assert services["worker"]["depends_on"]["migrate"] == migrated
    assert [name for name, service in services.items() if "ports" in service] == ["web"]

    read = set(re.findall(r'env\.\w+\("(\w+)"', (ROOT / "labunc/settings.py").read_text()))
    assert read == {*given, "LABUNC_DATA_DIR"}
    manual = (ROOT / "docs/operations.md").read_text()
    assert [name for name in read if f"| `{name}` |" not in manual] == []

    assert int(re.findall(r"^USER (.*)", DOCKERFILE, re.M)[-1]) != 0
    packages = re.search(r"^packages=\((.*)\)", (ROOT / "scripts/setup").read_text(), re.M)[1]
    assert packages in DOCKERFILE


@pytest.fixture
def stack(tmp_path, database_url):
    with Stack(tmp_path, database_url) as started:
        yield started


def test_the_main_job_through_the_services(stack, example_backup, database_url):
    # The laboratory moves here from SQLite, with its approved budget and its agreement.
    stack.wait_until("migrate", "service_completed_successfully")
    moved = stack.run("migrate", "labunc", "restore", example_backup)
    assert moved.returncode == 0, moved.stderr
    [web] = stack.up("web")
    assert not stack.is_healthy("worker")
    stack.wait_until("web", "service_healthy")
    workers = stack.up("worker")

    tokens = {role: secrets.token_hex(16) for role in ("analyst", "manager")}
    with psycopg.connect(database_url) as database:
        for role, token in tokens.items():
            database.execute(
                "INSERT INTO accounts_token (owner_id, name, digest, created_at, expires_at) "
                "SELECT id, 'Test', %s, now(), now() + '1 hour' FROM accounts_user "
                "WHERE email = %s",
                [hashlib.sha256(token.encode()).hexdigest(), f"{role}@lab.example"],
            )
    proxy, address = requests.Session(), f"http://127.0.0.1:{stack.port}"
    proxy.trust_env = False
    proxy.headers.update({"Host": urlsplit(URL).netloc, "X-Forwarded-Proto": "https"})

    def api(path, body=None, role="analyst"):
        time.sleep(0.1)  # within the API's rate
        answer = proxy.request(
            "GET" if body is None else "POST",
            f"{address}/api/v1/{path}",
            json=body,
            headers={"Authorization": f"Bearer {tokens[role]}"},
            allow_redirects=False,
        )
        assert answer.status_code < 300, answer.text
        return answer.content if path.endswith("pdf/") else answer.json()

    plain = proxy.get(address, headers={"X-Forwarded-Proto": "http"}, allow_redirects=False)
    assert (plain.status_code, plain.headers["Location"]) == (301, f"{URL}/")

    [budget] = api("budgets/?name=Methane by one-point calibration&state=approved")["results"][-1:]
    [agreement] = api("agreements/?number=1")["results"]
    rows = [{"label": "Methane", "inputs": READINGS}]
    draft = {
        **dict.fromkeys(("item", "item_identity", "item_condition", "method", "conditions"), "Gas"),
        **dict.fromkeys(
            ("received_on", "work_began_on", "work_ended_on"), str(timezone.localdate())
        ),
        "customer": agreement["customer"],
        "agreement": agreement["id"],
        "tables": [{"budget": budget["id"], "characteristic": "Methane", "rows": rows}],
    }
    path = f"reports/{api('reports/', draft)['id']}/"
    api(f"{path}issue/", {"revision": api(f"{path}submit/", {})["revision"]}, "manager")
    job = f"jobs/{api('calculate/', document(SHORT))['id']}/"
    stack.wait_until("worker", "service_healthy")
    wait_for(lambda: api(path)["state"] == "issued" and api(job)["result"], "the workers")
    text = " ".join(pdf_pages(api(f"{path}pdf/")))
    assert all(said in text for said in ("4.424 0.068 2.11", "Conditional pass"))
    assert api(job)["result"]["outputs"] == undisturbed(SHORT)
    assert "All is intact" in stack.run("web", "labunc", "verify").stdout

    for process in (web, *workers):
        process.terminate()
    assert [process.wait(30) for process in (web, *workers)] == [0, 0, 0]
    assert not stack.is_healthy("web")
