import errno
import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from uuid import UUID
from zipfile import ZipFile

import pytest
from allauth.mfa.models import Authenticator
from django.core.management import CommandError
from django.db import connection

from apps.accounts.models import User
from apps.audit.models import Event
from apps.core.triggers import unguarded_tables
from apps.customers import services as customers
from apps.customers.models import Customer
from apps.operations import archive, tables
from apps.operations.backup import back_up
from apps.operations.restore import restore

pytestmark = pytest.mark.usefixtures("committing")


def as_sqlite_has_it(value):
    if isinstance(value, datetime):
        return str(value.replace(tzinfo=None))  # which is UTC
    if isinstance(value, UUID):
        return value.hex
    return value.isoformat() if hasattr(value, "isoformat") else value


def assert_same_rows(original):
    """By plain SQL, so that nothing of the backup's own way of reading is trusted."""
    with closing(sqlite3.connect(original)) as source, connection.cursor() as target:
        names = source.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        for table in {name for (name,) in names} - {"sqlite_sequence", "django_migrations"}:
            for _, column, *_ in source.execute(f"PRAGMA table_info({table})").fetchall():
                key = source.execute("SELECT name FROM pragma_table_info(?) WHERE pk", [table])
                query = f'SELECT "{key.fetchone()[0]}", "{column}" FROM {table}'
                target.execute(query)
                is_jsonb = target.description[1][1] == 3802  # which PostgreSQL respells
                found = dict(map(as_sqlite_has_it, row) for row in target.fetchall())
                expected = dict(source.execute(query))
                if is_jsonb:
                    found, expected = (
                        {k: v and json.loads(v) for k, v in rows.items()}
                        for rows in (found, expected)
                    )
                assert found == expected, query


def rewritten(path, change):
    """A backup whose digest is right, after `change(entries, manifest)`."""
    with ZipFile(path) as original:
        entries = {name: original.read(name) for name in original.namelist()}
    manifest = json.loads(entries.pop(archive.MANIFEST))
    del manifest["sha256"]
    change(entries, manifest)
    with archive.writing(path) as writer:
        for name, content in entries.items():
            writer.add_file(name, content)
        writer.finish(manifest)


@pytest.fixture
def backup(example_backup, tmp_path):
    (path := tmp_path / "copy.zip").write_bytes(example_backup.read_bytes())
    return path


def test_every_value_survives_from_sqlite_and_then_from_this_database(
    example_backup, restore_anew, command, tmp_path
):
    original = example_backup.with_name("labunc.sqlite3")
    assert "Restored the backup of" in command("restore", example_backup)
    assert_same_rows(original)

    back_up(tmp_path / "again.zip")
    restore_anew(tmp_path / "again.zip")
    assert_same_rows(original)
    assert "All is intact" in command("verify")
    with pytest.raises(CommandError, match="not empty"):
        restore(example_backup)


def test_a_document_keeps_its_spelling_and_no_id_is_given_twice(cast, restore_anew, sql, tmp_path):
    document = '{"b":1.10,  "a":1E2,"c":"\\u00b5 µ\u2028\\u0000"}\r\n'
    sql("INSERT INTO core_submission VALUES ('k', %s, '2026-01-02 03:04:05.000006')", document)
    deleted = Customer.objects.create(name="Gone").pk
    Customer.objects.filter(pk=deleted).delete()
    back_up(tmp_path / "backup.zip")
    restore_anew(tmp_path / "backup.zip")
    [(text, at)] = sql('SELECT answer, "at" FROM core_submission')
    assert (text, as_sqlite_has_it(at)) == (document, "2026-01-02 03:04:05.000006")
    assert customers.create(cast.admin, name="Next", address="Here").pk == deleted + 1


def test_a_writer_neither_waits_for_a_backup_nor_gets_half_into_it(cast, monkeypatch, tmp_path):
    def write():
        with closing(connection):
            customers.create(cast.admin, name=f"Late {Event.objects.count()}", address="Here")

    def save_after_a_write(writer, model, save=tables.save):
        thread.submit(write).result(timeout=10)
        return save(writer, model)

    events = Event.objects.count()
    monkeypatch.setattr(tables, "save", save_after_a_write)
    with ThreadPoolExecutor(1) as thread:
        saved = back_up(tmp_path / "backup.zip")["tables"]
    assert (saved["customers_customer"]["rows"], saved["audit_event"]["rows"]) == (2, events)
    assert Customer.objects.count() == 2 + len(saved)


def test_a_failed_backup_leaves_the_earlier_one_and_nothing_else(cast, monkeypatch, tmp_path):
    def run_out_of_room(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    back_up(path := tmp_path / "backup.zip")
    earlier = path.read_bytes()
    assert path.stat().st_mode & 0o077 == 0
    monkeypatch.setattr(archive.Writer, "finish", run_out_of_room)
    with pytest.raises(CommandError, match=r"No space left on device\. No backup was made"):
        back_up(path)
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], earlier)

    path.write_text("Something else")
    with pytest.raises(CommandError, match="exists and is not a backup"):
        back_up(path)


def test_an_empty_installation_does_not_pass_for_a_backup(tmp_path):
    with pytest.raises(CommandError, match="nothing to back up"):
        back_up(tmp_path / "backup.zip")


def test_a_damaged_backup_is_refused(backup):
    whole = backup.read_bytes()
    middle = whole.index(b"%PDF-") + 1000
    flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :]
    with ZipFile(backup) as original, ZipFile(edited := backup.with_name("edited"), "w") as copy:
        for name in original.namelist():
            copy.writestr(name, original.read(name).replace(b"Ada Example", b"Eve Example"))
    for content, reason in (
        (b"", "not a zip file"),
        (whole[: len(whole) // 2], "not a zip file"),
        (flipped, "Bad CRC-32 for file 'files/core_storedfile/content/1'"),
        (edited.read_bytes(), "does not match its SHA-256"),
    ):
        backup.write_bytes(content)
        with pytest.raises(CommandError, match=f"is damaged, or is not a backup: .*{reason}"):
            restore(backup)
    with pytest.raises(CommandError, match="No such file"):
        restore(backup.with_name("missing"))


def test_a_backup_of_a_newer_release_is_refused(backup):
    rewritten(backup, lambda _, manifest: manifest["migrations"].append(["reports", "9999_later"]))
    with pytest.raises(CommandError, match=r"newer release.*reports\.9999_later"):
        restore(backup)
    rewritten(backup, lambda _, manifest: manifest.update(format=2, version="9.0"))
    with pytest.raises(CommandError, match=r"newer format, from labunc 9\.0"):
        restore(backup)


def test_a_restore_that_fails_at_the_end_leaves_the_installation_as_it_was(backup):
    before = connection.introspection.table_names()
    rewritten(backup, lambda entries, _: entries.update({"tables/customers_customer.jsonl": b""}))
    with pytest.raises(CommandError, match=r"(?s)Nothing was restored.*customers_customer"):
        restore(backup)
    assert connection.introspection.table_names() == before
    assert (User.objects.count(), Event.objects.count(), list(unguarded_tables())) == (0, 0, [])


def test_the_key_stays_out_and_two_step_sign_in_needs_it(cast, restore_anew, settings, tmp_path):
    Authenticator.objects.create(user=cast.manager, type="totp", data={"secret": "encrypted"})
    back_up(path := tmp_path / "backup.zip")
    with ZipFile(path) as content:
        assert not any(settings.SECRET_KEY.encode() in content.read(n) for n in content.namelist())
    restore_anew(path)
    assert Authenticator.objects.get().data == {"secret": "encrypted"}

    settings.SECRET_KEY = "another key"
    with pytest.raises(CommandError, match=r"another secret key.*--new-key"):
        restore_anew(path)
    restore(path, new_key=True)
    assert not Authenticator.objects.exists()
    assert str(Event.objects.first()) == "Max Manager: two-step sign-in switched off"
