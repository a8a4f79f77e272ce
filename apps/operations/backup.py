"""Write the whole database to one file."""

from pathlib import Path

from django.conf import settings
from django.core.management import CommandError
from django.db import DatabaseError
from django.utils import timezone
from django.utils.crypto import salted_hmac

from apps.operations import archive, database, tables
from labunc import __version__


def back_up(path: Path) -> archive.Manifest:
    with database.snapshot():
        migrations = database.applied_migrations()
        database.refuse_newer(migrations, "The database")
        if not (migrations and database.first_table_with_records()):
            raise CommandError(
                f"There is nothing to back up (data in {settings.DATA_DIR}). "
                "Set LABUNC_DATA_DIR or DATABASE_URL as the server has them."
            )
        manifest: archive.Manifest = {
            "version": __version__,
            "made_at": timezone.now().isoformat(timespec="seconds"),
            "key_fingerprint": key_fingerprint(),
            "migrations": migrations,
            "tables": {},
        }
        with archive.writing(path) as writer:
            for table, model in database.models_after(migrations).items():
                if table not in database.TRANSIENT:
                    manifest["tables"][table] = _save(writer, model)
            writer.finish(manifest)
    return manifest


def key_fingerprint() -> str:
    """Tells one secret key from another.

    The key itself stays out: with it and the password hashes, whoever found a backup could make
    password links for the live installation.
    """
    return salted_hmac("labunc.backup", "", algorithm="sha256").hexdigest()[:16]


def _save(writer: archive.Writer, model: database.Model) -> archive.Manifest:
    try:
        return tables.save(writer, model)
    except DatabaseError as error:
        message = f"Cannot read {model._meta.db_table}: {error}. No backup was made."
        raise CommandError(message) from None
