"""Two-step sign-in. django-allauth sets it up and checks the codes."""

from typing import Any

from allauth.mfa import signals
from allauth.mfa.models import Authenticator
from django.dispatch import receiver

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import ADMINISTRATORS, require
from apps.core.transactions import exclusive
from labunc.notices import N_


@exclusive()
def reset(actor: User | None, person: User) -> User:
    """For a lost phone. Without an actor, it is done on the server's command line."""
    if actor:
        require(actor, ADMINISTRATORS)
    if Authenticator.objects.filter(user=person).delete()[0]:
        audit.record(actor, N_("two-step sign-in switched off"), person)
    return person


# Signals, since these two changes are made inside the library.
@receiver(signals.authenticator_added)
def _added(user: User, **_signal: Any) -> None:
    audit.record(user, N_("two-step sign-in switched on"), user)


@receiver(signals.authenticator_removed)
def _removed(user: User, **_signal: Any) -> None:
    audit.record(user, N_("two-step sign-in switched off"), user)
