from typing import Any

from django.contrib.auth.management.commands import changepassword

from apps.accounts.models import User
from apps.audit import services as audit
from labunc.notices import N_


class Command(changepassword.Command):
    """Takes the place of Django's, which would leave nothing in the audit trail."""

    help = "Set the password of the person with this e-mail address."

    def handle(self, *args: Any, **options: Any) -> Any:
        email = options["username"] = (options["username"] or "").lower()
        answer = super().handle(*args, **options)
        audit.record(None, N_("password set"), User.objects.get(email=email))
        return answer
