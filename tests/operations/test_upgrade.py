import shutil
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest
from allauth.account.models import EmailAddress
from django.core.management import CommandError
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from apps.operations.restore import restore
from tests.processes import labunc, running


def test_serve_backs_up_before_migrating_and_that_backup_restores_forward(
    committing, example_data, command, tmp_path
):
    # django-allauth's next four migrations change the schema and put addresses in lower case.
    data = shutil.copytree(example_data, tmp_path / "data")
    assert labunc(data, "migrate", "account", "0005").returncode == 0
    shutil.rmtree(data / "backups")
    with closing(sqlite3.connect(data / "labunc.sqlite3")) as old, old:
        columns = 'account_emailaddress (email, verified, "primary", user_id)'
        old.execute(f"INSERT INTO {columns} VALUES ('OLD@lab.example', 1, 1, 1)")

    with running(data, "serve", "--port", "0") as server:
        server.printed(r"(?s)Backing up to .*before upgrading.*labunc is at")
    [backup] = (data / "backups").iterdir()
    with ZipFile(backup) as content:
        assert b"OLD@lab.example" in content.read("tables/account_emailaddress.jsonl")

    restore(backup)
    assert EmailAddress.objects.get().email == "old@lab.example"
    assert "All is intact" in command("verify")
    assert "Backing up" not in command("migrate")


def test_the_database_of_a_newer_release_is_left_alone(db, command):
    MigrationRecorder(connection).record_applied("reports", "9999_later")
    with pytest.raises(CommandError, match=r"newer release.*reports\.9999_later"):
        command("migrate")
