from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.accounts.models import User
from apps.accounts.services import totp


class Command(BaseCommand):
    help = "Switch off a person's two-step sign-in, when no administrator can."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email")

    def handle(self, email: str, **options: Any) -> None:
        person = User.objects.filter(email=email.lower()).first()
        if person is None:
            raise CommandError(f"Nobody has the address {email}.")
        totp.reset(None, person)
        self.stdout.write(f"{person} can now sign in with the password alone.")
