from typing import Any

from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from apps.accounts.models import User
from apps.accounts.services import tokens
from apps.audit import services as audit
from apps.core.access import ADMINISTRATORS, STAFF, Role, require
from apps.core.mail import send_mail
from apps.core.transactions import exclusive
from labunc.notices import N_, Refusal

PROFILE_FIELDS = ["name", "email", "position", "roles", "language", "access_until"]


@exclusive()
def create_first_administrator(password: str, **profile: Any) -> User:
    if User.objects.exists():
        raise Refusal.of("already_set_up", N_("This laboratory has been set up already."))
    person = _create(None, roles=[Role.ADMINISTRATOR], **profile)
    set_password(person, password)
    return person


@exclusive()
def invite(actor: User, **profile: Any) -> User:
    """Create a person without a password. `password_path` is where they choose one."""
    require(actor, ADMINISTRATORS)
    person = _create(actor, **profile)
    send_mail([person], "accounts/mail/invitation.txt", password_path(person), inviter=actor)
    return person


@exclusive()
def update(actor: User, person: User, **profile: Any) -> User:
    require(actor, ADMINISTRATORS)
    person.refresh_from_db()
    changed = User(pk=person.pk, **audit.values_of(person, PROFILE_FIELDS) | profile)
    if (Role.CUSTOMER in changed.roles) != (Role.CUSTOMER in person.roles):
        message = N_("A customer's contact cannot hold another role.")
        raise Refusal.of("invalid_value", message, field="roles")
    if person == actor and (Role.ADMINISTRATOR not in changed.roles or changed.access_until):
        raise _own_access()
    _check(changed)
    audit.update(actor, N_("changed"), person, audit.values_of(changed, PROFILE_FIELDS))
    return person


@exclusive()
def deactivate(actor: User, person: User, reason: str) -> User:
    """End the person's access, sessions and tokens. Their records stay."""
    require(actor, ADMINISTRATORS)
    if person == actor:
        raise _own_access()
    if audit.update(actor, N_("deactivated"), person, {"is_active": False}, reason):
        # Sessions and links are signed with the password's hash, so none outlives this.
        person.set_unusable_password()
        person.save(update_fields=["password"])
        for token in person.tokens.usable():
            tokens.revoke(actor, token)
    return person


@exclusive()
def reactivate(actor: User, person: User) -> User:
    require(actor, ADMINISTRATORS)
    audit.update(actor, N_("reactivated"), person, {"is_active": True})
    return person


@exclusive()
def issue_password_link(actor: User, person: User) -> str:
    require(actor, ADMINISTRATORS)
    if not person.has_access:
        raise Refusal.of("no_access", N_("This person has no access. Restore it first."))
    audit.record(actor, N_("password link issued"), person)
    path = password_path(person)
    send_mail([person], "accounts/mail/password.txt", path)
    return path


def request_password_link(email: str) -> None:
    """Write to the address if it is a person's, without telling the caller whether it is."""
    people = User.objects.filter(email=email.lower())
    for person in (person for person in people if person.has_access):
        send_mail([person], "accounts/mail/password.txt", password_path(person))


@exclusive()
def set_password(person: User, password: str) -> None:
    person.set_password(password)
    person.save(update_fields=["password"])
    audit.record(person, N_("password set"), person)


def set_language(person: User, language: str) -> None:
    User.objects.filter(pk=person.pk).update(language=language)


def password_path(person: User) -> str:
    """A link that works once, for three days."""
    uid = urlsafe_base64_encode(str(person.pk).encode())
    return reverse("accounts:set_password", args=[uid, default_token_generator.make_token(person)])


def _create(actor: User | None, **profile: Any) -> User:
    person = User(**profile)
    _check(person)
    person.set_unusable_password()
    person.save()
    audit.record(actor, N_("invited"), person, after=audit.values_of(person, PROFILE_FIELDS))
    return person


def _check(person: User) -> None:
    person.email = person.email.lower()
    if User.objects.filter(email=person.email).exclude(pk=person.pk).exists():
        message = N_("Someone has this address already.")
        raise Refusal.of("invalid_value", message, field="email")
    if len(person.roles) > 1 and not set(person.roles) <= STAFF:
        message = N_("An assessor or a customer cannot hold another role.")
        raise Refusal.of("invalid_value", message, field="roles")
    if Role.ASSESSOR in person.roles and not person.access_until:
        message = N_("An assessor's access needs a last day.")
        raise Refusal.of("invalid_value", message, field="access_until")


def _own_access() -> Refusal:
    # This also keeps the laboratory from being left without an administrator.
    return Refusal.of("own_access", N_("Only another administrator can end your own access."))
