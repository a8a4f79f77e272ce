"""Fill an empty installation from a backup."""

from pathlib import Path
from zipfile import ZipFile

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.management.commands import migrate
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from apps.accounts.models import User
from apps.accounts.services import totp
from apps.core.transactions import exclusive
from apps.operations import archive, database, tables
from apps.operations.backup import key_fingerprint
from apps.rechecks.services import start_if_upgraded


def restore(path: Path, *, new_key: bool = False) -> archive.Manifest:
    """Build the schema as it was, load the rows, and migrate forward: all in one transaction."""
    _expect_empty()  # before the minutes that checking a large file takes
    with archive.reading(path) as (content, manifest):
        migrations = [(app, name) for app, name in manifest["migrations"]]
        database.refuse_newer(migrations, f"This backup, made by labunc {manifest['version']},")
        is_other_key = manifest["key_fingerprint"] != key_fingerprint()
        if is_other_key and not new_key:
            _expect_no_second_factors(manifest)
        try:
            # SQLite changes a schema within a transaction only if this was done before it.
            with connection.constraint_checks_disabled(), exclusive():
                _expect_empty()
                _drop_tables()
                _apply(migrations)
                _load(content, manifest, database.models_after(migrations))
                call_command(_Forward(), verbosity=0)
                start_if_upgraded()
                if is_other_key:
                    for person in User.objects.all():
                        totp.reset(None, person)
        except DatabaseError as error:
            raise CommandError(f"Nothing was restored: {error}") from None
    return manifest


class _Forward(migrate.Command):
    """Django's own `migrate`: the backup before this upgrade is the one being restored."""

    def migration_progress_callback(self, action: str, *args: object, **kwargs: object) -> None:
        # PostgreSQL alters no table whose deferred checks are still waiting for the commit.
        if action == "apply_start" and connection.vendor == "postgresql":
            connection.check_constraints()


def _expect_empty() -> None:
    if table := database.first_table_with_records():
        raise CommandError(
            f"This installation is not empty ({table} has records), and a restore overwrites "
            "nothing. Set LABUNC_DATA_DIR to an empty folder, or DATABASE_URL to an empty database."
        )


def _expect_no_second_factors(manifest: archive.Manifest) -> None:
    if manifest["tables"].get(Authenticator._meta.db_table, {}).get("rows"):
        raise CommandError(
            "Two-step sign-in in this backup is encrypted with another secret key. Copy the old "
            f"installation's secret-key into {settings.DATA_DIR}, or set its LABUNC_SECRET_KEY. "
            "If the key is lost, restore with --new-key: everyone then sets it up again."
        )


def _drop_tables() -> None:
    """Those of an installation that was started, but never set up."""
    applied = database.applied_migrations()
    database.refuse_newer(applied, "The database")
    cascade = "" if connection.vendor == "sqlite" else "CASCADE"
    with connection.cursor() as cursor:
        for table in (*database.models_after(applied), "django_migrations"):
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)} {cascade}")


def _apply(migrations: list[database.Key]) -> None:
    executor = MigrationExecutor(connection)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [step for step in everything if (step[0].app_label, step[0].name) in migrations]
    executor.migrate(None, plan)


def _load(content: ZipFile, manifest: archive.Manifest, models: dict[str, database.Model]) -> None:
    # References are checked at the end, so the order of tables and of rows does not matter.
    # This first check leaves them all deferred, even those that a migration made immediate.
    connection.check_constraints()
    for table, described in manifest["tables"].items():
        try:
            tables.load(content, models[table], described)
        except KeyError as error:
            message = f"Nothing was restored: {table} does not fit its migrations ({error})."
            raise CommandError(message) from None
        except DatabaseError as error:
            raise CommandError(f"Nothing was restored: {table} was refused: {error}") from None
    connection.check_constraints()
