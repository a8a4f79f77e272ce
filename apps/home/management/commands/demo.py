import json
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.test.utils import override_settings

from apps.core.transactions import exclusive
from apps.home import example
from apps.laboratory.models import Laboratory


class Command(BaseCommand):
    help = "Load the example laboratory into an empty LABUNC_DATA_DIR, and print its sign-ins."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--keep", action="store_true", help="if it is there already, only print the sign-ins"
        )

    def handle(self, keep: bool, **options: Any) -> None:
        call_command("migrate", verbosity=0)
        kept = settings.DATA_DIR / "demo-sign-ins.json"
        if not Laboratory.objects.exists():
            self.stdout.write("Loading the example laboratory...")
            # All or nothing, and no mail to its fictional people.
            with exclusive(), override_settings(MAIL_ENABLED=False):
                sign_ins = example.load()
                kept.touch(mode=0o600)
                kept.write_text(json.dumps(sign_ins, indent=2))
        elif not (keep and kept.exists()):
            raise CommandError(
                f"There is a laboratory already (data in {settings.DATA_DIR}). "
                "Set LABUNC_DATA_DIR to an empty folder."
            )
        self.stdout.write("Sign in to the example laboratory as:")
        for role, sign_in in json.loads(kept.read_text()).items():
            self.stdout.write(f"  {role:<15} {sign_in['email']:<24} {sign_in['password']}")
