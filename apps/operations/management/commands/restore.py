from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from apps.operations.restore import restore


class Command(BaseCommand):
    help = "Fill an empty installation from a backup of this or any earlier release."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--new-key",
            action="store_true",
            help="the old secret key is lost: switch off everyone's two-step sign-in",
        )

    def handle(self, file: Path, new_key: bool, **options: Any) -> None:
        manifest = restore(file, new_key=new_key)
        self.stdout.write(
            f"Restored the backup of {manifest['made_at']} (labunc {manifest['version']}). "
            "Check it with `labunc verify`."
        )
