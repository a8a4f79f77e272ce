"""Migration operations. Released migrations use these, so what they do must not change."""

from typing import Any

from django.db import migrations


def unfreeze(editor: Any, table: str) -> None:
    """Let a data migration fill a new column of frozen rows. Migrating puts the trigger back."""
    if editor.connection.vendor == "postgresql":
        editor.execute(f"DROP TRIGGER IF EXISTS frozen_row ON {table}")
    else:
        editor.execute(f"DROP TRIGGER IF EXISTS {table}_frozen_update")


def search_index(table: str, *columns: str) -> migrations.RunPython:
    """On PostgreSQL, a trigram index that serves `icontains` on these columns."""

    def create(_apps: Any, editor: Any) -> None:
        if editor.connection.vendor == "postgresql":
            keys = ", ".join(f"UPPER({column}::text) gin_trgm_ops" for column in columns)
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            editor.execute(f"CREATE INDEX {table}_search ON {table} USING gin ({keys})")

    def drop(_apps: Any, editor: Any) -> None:
        editor.execute(f"DROP INDEX IF EXISTS {table}_search")

    return migrations.RunPython(create, drop)
