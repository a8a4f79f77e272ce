from datetime import date

from apps.accounts.models import Authorisation, Revocation, User
from apps.audit import services as audit
from apps.core.access import ADMINISTRATORS, MANAGERS, require
from apps.core.transactions import exclusive
from labunc.notices import N_, Refusal


@exclusive()
def grant(
    actor: User, person: User, *, valid_from: date, basis: str, valid_until: date | None = None
) -> Authorisation:
    require(actor, ADMINISTRATORS)
    if not person.has_role(MANAGERS):
        raise Refusal.of("invalid_value", N_("Only a technical manager can be authorised."))
    if valid_until and valid_until < valid_from:
        message = N_("The last day is before the first.")
        raise Refusal.of("invalid_value", message, field="valid_until")
    authorisation = Authorisation.objects.create(
        person=person, valid_from=valid_from, valid_until=valid_until, basis=basis, granted_by=actor
    )
    period = {"valid_from": valid_from, "valid_until": valid_until}
    audit.record(actor, N_("authorised to state conformity"), person, after=period, reason=basis)
    return authorisation


@exclusive()
def revoke(actor: User, authorisation: Authorisation, reason: str) -> Authorisation:
    require(actor, ADMINISTRATORS)
    if Revocation.objects.filter(authorisation=authorisation).exists():
        raise Refusal.of("conflict", N_("This authorisation has been revoked already."))
    Revocation.objects.create(authorisation=authorisation, reason=reason, revoked_by=actor)
    period = audit.values_of(authorisation, ["valid_from", "valid_until"])
    person = authorisation.person
    audit.record(actor, N_("authorisation revoked"), person, before=period, reason=reason)
    return authorisation
