"""Database triggers that refuse to change or remove a frozen record."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import connections, transaction

from apps.core.models import Frozen

_MESSAGE = "labunc: a frozen record cannot be changed or removed"
_POSTGRESQL_FUNCTION = f"""
CREATE OR REPLACE FUNCTION labunc_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE EXCEPTION '{_MESSAGE}' USING ERRCODE = 'integrity_constraint_violation'; END $$
"""
_POSTGRESQL_TRIGGERS = r"""
SELECT tgtype, substring(pg_get_triggerdef(t.oid) FROM 'WHEN \({1,2}(.*[^)])\)+ EXECUTE')
FROM pg_trigger t JOIN pg_proc p ON p.oid = tgfoid
WHERE tgrelid = %s::regclass AND tgenabled IN ('O', 'A') AND tgattr = '' AND prosrc = %s
"""
_ROW, _TABLE = 27, 34  # tgtype: before each row's UPDATE or DELETE, and before TRUNCATE


def frozen_models() -> list[type[Frozen]]:
    return [model for model in apps.get_models() if issubclass(model, Frozen)]


def install_triggers(using: str = "default", **_signal: Any) -> None:
    connection = connections[using]
    statements = _sqlite if connection.vendor == "sqlite" else _postgresql
    tables = connection.introspection.table_names()
    with transaction.atomic(using), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(_POSTGRESQL_FUNCTION)
        for model in frozen_models():
            if model._meta.db_table in tables:
                for statement in statements(model._meta.db_table, _condition(model)):
                    cursor.execute(statement)


def unguarded_tables() -> Iterator[str]:
    """The tables of frozen records whose triggers are no longer as they were installed."""
    connection = connections["default"]
    with connection.cursor() as cursor:
        for model in frozen_models():
            table, state = model._meta.db_table, model.frozen_in_state
            if connection.vendor == "sqlite":
                cursor.execute("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
                expected = {s for s in _sqlite(table, _condition(model)) if s.startswith("CREATE")}
                is_guarded = expected <= {sql for (sql,) in cursor.fetchall()}
            else:
                cursor.execute(_POSTGRESQL_TRIGGERS, [table, _POSTGRESQL_FUNCTION.split("$$")[1]])
                when = f"(old.state)::text = '{state}'::text" if state else "true"
                is_guarded = {(_ROW, when), (_TABLE, None)} <= set(cursor.fetchall())
            if not is_guarded:
                yield table


def _condition(model: type[Frozen]) -> str:
    return f"OLD.state = '{model.frozen_in_state}'" if model.frozen_in_state else "TRUE"


def _sqlite(table: str, frozen: str) -> Iterator[str]:
    # INSERT OR REPLACE removes the old row without firing the DELETE trigger.
    replaces = f"EXISTS (SELECT 1 FROM {table} AS OLD WHERE OLD.id = NEW.id AND {frozen})"
    for event, condition in (("update", frozen), ("delete", frozen), ("insert", replaces)):
        yield f"DROP TRIGGER IF EXISTS {table}_frozen_{event}"
        yield (
            f"CREATE TRIGGER {table}_frozen_{event} BEFORE {event} ON {table} WHEN {condition} "
            f"BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END"
        )


def _postgresql(table: str, frozen: str) -> Iterator[str]:
    yield (
        f"CREATE OR REPLACE TRIGGER frozen_row BEFORE UPDATE OR DELETE ON {table} "
        f"FOR EACH ROW WHEN ({frozen}) EXECUTE FUNCTION labunc_refuse()"
    )
    yield (
        f"CREATE OR REPLACE TRIGGER frozen_table BEFORE TRUNCATE ON {table} "
        "EXECUTE FUNCTION labunc_refuse()"
    )
