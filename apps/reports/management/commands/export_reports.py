from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError

from apps.core.downloads import file_name
from apps.reports.models import Report


class Command(BaseCommand):
    help = "Write the files of every issued report, as they were issued, into a folder."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("folder", type=Path, metavar="DIR")

    def handle(self, folder: Path, **options: Any) -> None:
        reports = Report.objects.issued().only("pdf", "dcc").select_related("pdf", "dcc")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            for report in reports.order_by("pk").iterator(chunk_size=20):
                for file in filter(None, (report.pdf, report.dcc)):
                    self.stdout.write(
                        str(_write(folder / file_name(file.name), bytes(file.content)))
                    )
        except OSError as error:
            raise CommandError(f"Cannot write to {folder}: {error}") from None
        except DatabaseError as error:
            raise CommandError(f"No laboratory's data in {settings.DATA_DIR}: {error}") from None


def _write(path: Path, content: bytes) -> Path:
    """Never over another file: "A/1" and "A-1" are two reports with one file name."""
    target, copy = path, 1
    while target.exists() and target.read_bytes() != content:
        copy += 1
        target = path.with_stem(f"{path.stem}({copy})")
    target.write_bytes(content)
    return target
