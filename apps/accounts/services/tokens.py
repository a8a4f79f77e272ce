import secrets
from datetime import timedelta

from django.utils import timezone

from apps.accounts.models import Token, User
from apps.audit import services as audit
from apps.core.access import ADMINISTRATORS, EVERYONE, require
from apps.core.transactions import exclusive
from labunc.notices import N_


@exclusive()
def create(actor: User, *, name: str, days: int) -> str:
    """Make a token for the actor, and return its secret, which is not kept."""
    require(actor, EVERYONE)
    secret = f"labunc_{secrets.token_urlsafe(32)}"
    expires_at = timezone.now() + timedelta(days=days)
    token = Token.objects.create(
        owner=actor, name=name, digest=Token.digest_of(secret), expires_at=expires_at
    )
    audit.record(actor, N_("created"), token, after={"expires_at": expires_at})
    return secret


@exclusive()
def revoke(actor: User, token: Token) -> None:
    require(actor, EVERYONE if token.owner == actor else ADMINISTRATORS)
    audit.update(actor, N_("revoked"), token, {"revoked_at": timezone.now()})
