"""A real server on SQLite is killed, or runs out of room, in the middle of a change."""

import re
import resource
import shutil
import sqlite3
import subprocess
from contextlib import closing, contextmanager

import psycopg
import pytest
import requests
from django.db import OperationalError

from tests.processes import labunc, running, wait_for
from tests.services.installation import Installation

# The audit event is the last thing that an issue writes. This keeps the transaction there.
STALL = """
CREATE TRIGGER stall AFTER INSERT ON audit_event WHEN NEW.action = 'issued' BEGIN
SELECT count(*) FROM auth_permission a, auth_permission b, auth_permission c, auth_permission d,
    auth_permission e, auth_permission f;
END
"""


@pytest.fixture(scope="module")
def seeded(tmp_path_factory):
    return Installation(tmp_path_factory.mktemp("seeded"))


def query(data, statement):
    with closing(sqlite3.connect(data / "labunc.sqlite3", timeout=2)) as database:
        return database.execute(statement).fetchall()


def counts(data, *tables):
    return [query(data, f"SELECT count(*) FROM {table}")[0][0] for table in tables]


def test_a_server_killed_during_an_issue_leaves_no_trace_and_then_issues_once(seeded, tmp_path):
    lab, data = seeded, shutil.copytree(seeded.data_dir, tmp_path / "data")
    traces = ("core_storedfile", "core_counter", "audit_event WHERE action = 'issued'")
    path = f"reports/{lab.seeded['report']}/"

    def is_stalled():
        try:
            query(data, "BEGIN IMMEDIATE")
        except sqlite3.OperationalError:
            return True

    query(data, STALL)
    with running(data, "serve", "--port", "0", **lab.variables) as lab.server:
        lab.api(f"{path}issue/", {"revision": lab.api(path)["revision"]})
        wait_for(is_stalled, "the issue to reach its last write")
    assert counts(data, *traces) == [0, 0, 0]
    assert query(data, "SELECT number, pdf_id FROM reports_report") == [(None, None)]
    assert query(data, "SELECT state FROM jobs_job") == [("running",)]

    query(data, "DROP TRIGGER stall")
    with running(data, "serve", "--port", "0", **lab.variables) as lab.server:
        wait_for(lambda: lab.api(path)["state"] == "issued", "the certificate")
        assert lab.api(path)["number"].endswith("-0001")
    assert counts(data, *traces) == [1, 1, 1]
    assert "1 stored files (1 also against the trail)" in labunc(data, "verify").stdout


@pytest.fixture
def disk(tmp_path):
    """A small tmpfs where one may be mounted, and a plain folder elsewhere."""
    (folder := tmp_path / "disk").mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", "size=32m", "tmpfs", folder], capture_output=True)
    yield folder
    if folder.is_mount():
        subprocess.run(["umount", folder], check=True)


@contextmanager
def leaving_room(disk, server, room):
    if disk.is_mount():
        (disk / "ballast").write_bytes(bytes(shutil.disk_usage(disk).free - room))
        yield
        (disk / "ballast").unlink()
    else:
        # The kernel then refuses a write past this place in any file, as a full disk would.
        _, unlimited = resource.prlimit(server.popen.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.popen.pid, resource.RLIMIT_FSIZE, (room, unlimited))
        yield
        resource.prlimit(server.popen.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))


def test_an_upload_to_a_full_disk_is_explained_leaves_nothing_and_works_later(seeded, disk):
    data = shutil.copytree(seeded.data_dir, disk / "data")
    tables = ("core_storedfile", "crms_certificateversion", "audit_event", "core_counter")
    before = counts(data, *tables)
    with running(data, "serve", "--port", "0", TMPDIR=str(disk)) as server:
        browser, url = requests.Session(), f"{server.url}/reference-materials/new/"
        browser.trust_env = False
        browser.cookies["sessionid"] = seeded.seeded["session"]
        hidden = re.findall(
            r'name="(csrfmiddlewaretoken|once)" value="(\w+)"', browser.get(url).text
        )
        form = dict(hidden) | {"name": "Pork fat", "producer": "Fictional", "product_code": "F-1"}

        def upload(size):
            pdf = {"upload": ("certificate.pdf", b"%PDF-" + bytes(size))}
            return browser.post(url, form, files=pdf, allow_redirects=False, timeout=30)

        # Room runs out in the database, in waitress's copy of the request, and in Django's.
        for size, room in ((450_000, 200_000), (4_000_000, 200_000), (4_000_000, 6_000_000)):
            if room < size or disk.is_mount():
                with leaving_room(disk, server, room):
                    answer = upload(size)
                    assert (answer.status_code, "disk is full" in answer.text) == (507, True)
                    assert browser.get(f"{server.url}/reports/").status_code == 200
                assert counts(data, *tables) == before
        assert upload(4_000_000).status_code == 302
    assert counts(data, *tables)[:2] == [1, 1]
    assert query(data, "PRAGMA integrity_check") == [("ok",)]
    assert labunc(data, "verify").returncode == 0


@pytest.mark.parametrize(
    ("cause", "status"), [(psycopg.errors.DiskFull, 507), (psycopg.errors.AdminShutdown, 500)]
)
def test_postgresqls_full_disk_is_explained_in_the_api(cast, api, monkeypatch, cause, status):
    def fail(*arguments, **options):
        raise OperationalError from cause()

    monkeypatch.setattr("apps.audit.services.record", fail)
    client = api(cast.admin)
    client.raise_request_exception = False
    answer = client.post("/api/v1/customers/", {"name": "New", "address": "Here"})
    assert (answer.status_code, "disk_full" in answer.text) == (status, status == 507)
    assert client.get("/api/v1/customers/").json()["count"] == 2
