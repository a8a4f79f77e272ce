import signal
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from apps.operations.backup import back_up


class Command(BaseCommand):
    help = "Write all records and files to FILE, a ZIP archive. labunc may be serving meanwhile."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)

    def handle(self, file: Path, **options: Any) -> None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it clears up
        tables = back_up(file)["tables"]
        self.stdout.write(
            f"Wrote {file}: {sum(table['rows'] for table in tables.values()):,} records, "
            f"{file.stat().st_size / 1e6:,.1f} MB.\n"
            "The secret key is not in it. Keep a copy of that in another place."
        )
