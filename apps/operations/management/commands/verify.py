from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from apps.operations import database
from apps.operations.verification import Verification


class Command(BaseCommand):
    help = "Check the audit chain, the stored files and the triggers. Changes nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--expect",
            metavar="HASH",
            default="",
            help="a last hash printed earlier, which must still be in the chain",
        )

    def handle(self, expect: str, **options: Any) -> None:
        verification, found = Verification(expect.lower()), 0
        with database.snapshot():
            if not database.applied_migrations():
                raise CommandError(f"There is no laboratory (data in {settings.DATA_DIR}).")
            if database.has_pending_migrations():
                raise CommandError("The database is of an earlier release. Run `labunc migrate`.")
            for finding in verification.findings():
                self.stdout.write(finding)
                found += 1
        self.stdout.write(
            f"Checked {verification.last_event:,} audit events, {verification.files:,} stored "
            f"files ({verification.attested_files:,} also against the trail) and the triggers.\n"
            f"Last hash, of event {verification.last_event}: {verification.last_hash}"
        )
        if found:
            raise CommandError(f"Signs of tampering or damage: {found}. They are listed above.")
        self.stdout.write("All is intact. Keep the last hash elsewhere, for --expect.")
