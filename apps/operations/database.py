"""The database as it stands, which before an upgrade is not as the models in the code say."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.management import CommandError
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Key = tuple[str, str]  # of a migration: app and name
Model = type[models.Model]

# Sign-ins and heartbeats mean nothing in another place or at another time.
TRANSIENT = {"django_session", "jobs_consumer"}
_FILLED_BY_MIGRATING = {
    "auth_permission",
    "django_content_type",
    "django_migrations",
    "rechecks_software",
}


@contextmanager
def snapshot() -> Iterator[None]:
    """Read one moment's state, for however long, while others go on writing."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
            try:
                yield
            finally:
                connection.rollback()
        else:
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield


def applied_migrations() -> list[Key]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def refuse_newer(migrations: Iterable[Key], what: str) -> None:
    if unknown := set(migrations) - MigrationLoader(None).disk_migrations.keys():
        raise CommandError(
            f"{what} is from a newer release of labunc: this one does not know the migration "
            f"{'.'.join(min(unknown))}. Install that release or a later one."
        )


def models_after(migrations: list[Key]) -> dict[str, Model]:
    """By table, many-to-many tables included."""
    if not migrations:
        return {}
    apps = MigrationLoader(None).project_state(migrations).apps
    found = apps.get_models(include_auto_created=True)
    return {m._meta.db_table: m for m in found if m._meta.managed and not m._meta.proxy}


def first_table_with_records() -> str | None:
    """None in an installation that is empty, whether or not it has been started."""
    tables = set(connection.introspection.table_names()) - TRANSIENT - _FILLED_BY_MIGRATING
    with connection.cursor() as cursor:
        for table in sorted(tables):
            cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
            if cursor.fetchone():
                return table
    return None


def last_id(model: Model) -> int | None:
    """The last id given out. That of a deleted draft is in the trail, and must not come again."""
    if (field := model._meta.auto_field) is None:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            sql = "SELECT max(seq) FROM sqlite_sequence WHERE name = %s"
            cursor.execute(sql, [model._meta.db_table])
        else:
            sql = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(sql, [connection.ops.quote_name(model._meta.db_table), field.column])
        given = cursor.fetchone()[0]
    highest = model._base_manager.aggregate(id=models.Max("pk"))["id"]
    return max(given or 0, highest or 0) or None


def set_last_id(model: Model, last: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last])
        else:
            sql = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(sql, [connection.ops.quote_name(table), model._meta.pk.column, last])
