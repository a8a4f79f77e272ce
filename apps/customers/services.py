from typing import Any

from apps.accounts.models import User
from apps.accounts.services import people
from apps.audit import services as audit
from apps.core.access import STAFF, Role, require
from apps.core.transactions import exclusive
from apps.customers.models import Contact, Customer
from labunc.notices import N_, Refusal


@exclusive()
def create(actor: User, **details: Any) -> Customer:
    require(actor, STAFF)
    _check_name(details["name"], None)
    customer = Customer.objects.create(**details)
    audit.record(actor, N_("created"), customer, after=details)
    return customer


@exclusive()
def update(actor: User, customer: Customer, **details: Any) -> Customer:
    require(actor, STAFF)
    _check_name(details.get("name", customer.name), customer.pk)
    audit.update(actor, N_("changed"), customer, details)
    return customer


@exclusive()
def invite_contact(actor: User, customer: Customer, **profile: Any) -> User:
    person = people.invite(actor, roles=[Role.CUSTOMER], **profile)
    Contact.objects.create(person=person, customer=customer)
    audit.record(actor, N_("contact added"), customer, after={"contact": person.email})
    return person


def _check_name(name: str, own_pk: int | None) -> None:
    if Customer.objects.filter(name__iexact=name).exclude(pk=own_pk or 0).exists():
        raise Refusal.of("invalid_value", N_("A customer has this name already."), field="name")
