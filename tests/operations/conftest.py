import io
import shutil

import pytest
from django.core.management import call_command
from django.db import connection

from apps.operations.restore import restore
from tests.processes import labunc, made_once
from tests.services.conftest import database_url  # noqa: F401


@pytest.fixture(scope="session")
def example_backup(example_data):
    """The example laboratory's backup, beside the SQLite database from which it was made."""

    def back_up(data):
        made = labunc(shutil.copytree(example_data, data), "backup", str(data / "example.zip"))
        assert (made.returncode, made.stderr) == (0, "")

    return made_once("backed-up", back_up) / "example.zip"


@pytest.fixture
def restore_anew(committing):
    """Restore into a database that has no tables at all."""

    def restored(path, **options):
        cascade = "" if connection.vendor == "sqlite" else "CASCADE"
        with connection.constraint_checks_disabled(), connection.cursor() as cursor:
            for table in connection.introspection.table_names():
                cursor.execute(f'DROP TABLE "{table}" {cascade}')
        restore(path, **options)

    yield restored
    call_command("migrate", verbosity=0)


@pytest.fixture
def command():
    """`command("verify")` runs one in this process, and returns what it printed."""

    def run(*arguments):
        call_command(*map(str, arguments), stdout=(output := io.StringIO()))
        return output.getvalue()

    return run


@pytest.fixture
def sql():
    def execute(statement, *values):
        with connection.cursor() as cursor:
            cursor.execute(statement, values or None)
            return cursor.fetchall() if cursor.description else None

    return execute
