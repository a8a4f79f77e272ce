from typing import Any

from django.conf import settings
from django.core.management.commands import migrate
from django.db import connection
from django.utils import timezone

from apps.operations import database
from apps.operations.backup import back_up
from apps.rechecks.services import start_if_upgraded
from labunc import __version__


class Command(migrate.Command):
    """Takes the place of Django's, so `serve` and `demo` come through here too."""

    help = "Bring the database up to this release. The embedded one is backed up first."

    def handle(self, *args: Any, **options: Any) -> None:
        applied = database.applied_migrations()
        database.refuse_newer(applied, "The database")
        if (
            connection.vendor == "sqlite"
            and not (options["plan"] or options["check_unapplied"])
            and (options["app_label"] or database.has_pending_migrations())
            and database.first_table_with_records()
        ):
            # Restarting a failed upgrade over and over neither fills the disk with backups nor
            # replaces the first one with that of a half-migrated database.
            name = f"before-{__version__}-{timezone.localdate()}-schema-{len(applied)}.zip"
            path = settings.DATA_DIR / "backups" / name
            path.parent.mkdir(mode=0o700, exist_ok=True)
            self.stdout.write(f"Backing up to {path} before upgrading the database...")
            back_up(path)
        super().handle(*args, **options)
        is_trial = options["plan"] or options["check_unapplied"]
        if not (is_trial or database.has_pending_migrations()) and start_if_upgraded():
            self.stdout.write("The software has changed. A worker will recheck the records.")
