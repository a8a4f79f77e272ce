"""Starting a batch, its details and its items."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.db.models import F

from apps.accounts.models import User
from apps.audit import services as audit
from apps.batches import register
from apps.batches.files.reading import too_many_items
from apps.batches.models import DRAFT, MOST_ITEMS, Batch, BatchItem
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.customers.models import Customer
from apps.decisions.characteristics import folded
from apps.decisions.models import Agreement
from apps.equipment.models import Item
from apps.jobs import services as jobs
from apps.procedures.models import ProcedureVersion
from apps.versions import drafts
from apps.versions.models import State
from labunc.notices import N_, Refusal


@exclusive()
def start(actor: User, procedure: ProcedureVersion, **details: Any) -> Batch:
    require(actor, DRAFTERS)
    if not procedure.is_current:
        message = N_("%(label)s is not the approved, current version. Choose one that is.")
        raise Refusal.of("invalid_value", message, field="procedure", label=procedure.label)
    batch = Batch.objects.create(procedure=procedure, author=actor, **details)
    audit.record(actor, N_("created"), batch, after=audit.values_of(batch, ["procedure", *details]))
    return batch


@exclusive()
def update(actor: User, batch: Batch, **details: Any) -> Batch:
    expect_open(actor, batch)
    if audit.update(actor, N_("edited"), batch, details):
        redraft(actor, batch, batch.items.editable())
    return batch


@exclusive()
def add_items(
    actor: User, batch: Batch, identities: Sequence[str], customer: Customer | None
) -> list[BatchItem]:
    """Each is a serial or sample number, or the code of a customer's instrument in the register."""
    expect_open(actor, batch)
    taken = set(map(folded, batch.items.values_list("identity", flat=True)))
    if len(taken) + len(identities) > MOST_ITEMS:
        raise Refusal([too_many_items().under("items")])
    items = [_named(batch, identity, customer) for identity in identities]
    for item in items:
        if folded(item.identity) in taken:
            message = N_("%(identity)s is in this batch already.")
            raise Refusal.of("invalid_value", message, field="items", identity=item.identity)
        taken.add(folded(item.identity))
        item.touch(actor)
    BatchItem.objects.bulk_create(items)
    audit.record(actor, N_("items added"), batch, after={"items": [i.identity for i in items]})
    enqueue(actor, batch, DRAFT)
    return items


def identity_of(text: str) -> str:
    """The serial number, where the text is a code in the register."""
    known = Item.objects.with_code(text).exclude(owner=None).first()
    return (known.serial or known.code) if known else text


def _named(batch: Batch, identity: str, customer: Customer | None) -> BatchItem:
    known = Item.objects.with_code(identity).exclude(owner=None).first()
    if known and (customer is None or known.owner == customer):
        identity = identity_of(identity)
        return BatchItem(batch=batch, identity=identity, customer=known.owner, equipment=known)
    if customer is None:
        message = N_("Choose the customer: %(identity)s is no code in the equipment register.")
        raise Refusal.of("missing", message, field="customer", identity=identity)
    return BatchItem(batch=batch, identity=identity, customer=customer)


@exclusive()
def update_item(actor: User, item: BatchItem, **details: Any) -> BatchItem:
    expect_editable(actor, item)
    identity = details.get("identity", item.identity)
    others = item.batch.items.exclude(pk=item.pk).values_list("identity", flat=True)
    if folded(identity) in map(folded, others):
        message = N_("%(identity)s is in this batch already.")
        raise Refusal.of("invalid_value", message, field="identity", identity=identity)
    if (identity, details.get("customer", item.customer)) != (item.identity, item.customer):
        details = {"equipment": None, "agreement": None} | details
    if audit.update(actor, N_("edited"), item, details):
        redraft(actor, item.batch, [item])
    return item


@exclusive()
def name_customer(actor: User, batch: Batch, items: Collection[int], customer: Customer) -> Batch:
    """Say whose these items are, by their ids."""
    return _answer(actor, batch, batch.items.filter(pk__in=items, customer=None), customer=customer)


@exclusive()
def choose_agreement(
    actor: User, batch: Batch, customer: Customer, agreement: Agreement | None
) -> Batch:
    """For all the customer's items. With none, they are reported without a statement."""
    if agreement and agreement.customer != customer:
        message = N_("%(code)s is not an agreement with this customer.")
        raise Refusal.of("invalid_value", message, field="agreement", code=agreement.code)
    items = batch.items.filter(customer=customer)
    return _answer(actor, batch, items, agreement=agreement, is_unjudged=agreement is None)


@exclusive()
def identify(actor: User, item: BatchItem, equipment: Item | None) -> BatchItem:
    """Say which instrument of the register it is. With none, it is added as a new one."""
    expect_editable(actor, item)
    if not register.is_wanted(item) or (equipment and equipment not in register.namesakes(item)):
        message = N_("Choose one of this customer's instruments with that serial number.")
        raise Refusal.of("invalid_value", message, field="equipment")
    return update_item(actor, item, equipment=equipment or register.added(actor, item))


def _answer(actor: User, batch: Batch, items: Any, **answer: Any) -> Batch:
    expect_open(actor, batch)
    if chosen := list(items.editable()):
        batch.items.filter(pk__in=[item.pk for item in chosen]).update(**answer)
        said = audit.values_of(BatchItem(**answer), answer)
        after = said | {"items": [item.identity for item in chosen]}
        audit.record(actor, N_("edited"), batch, after=after)
        redraft(actor, batch, chosen)
    return batch


@exclusive()
def remove_item(actor: User, item: BatchItem) -> Batch:
    """With its draft. The trail keeps its readings."""
    expect_editable(actor, item)
    before = {"identity": item.identity, "observed": item.observed}
    audit.record(actor, N_("item removed"), item.batch, before=before)
    if item.report:
        drafts.discard(actor, item.report)
    else:
        item.delete()
    return item.batch


@exclusive()
def discard(actor: User, batch: Batch, reason: str) -> Batch:
    """Its drafts go. Its files stay, and so do its controls on their charts."""
    expect_open(actor, batch)
    if batch.items.exclude(report=None).exclude(report__state=State.DRAFT).exists():
        message = N_("Some of its reports are in review or issued, so it cannot be discarded.")
        raise Refusal.of("conflict", message)
    for item in batch.items.all():
        remove_item(actor, item)
    batch.typings.all().delete()
    audit.update(actor, N_("discarded"), batch, {"is_discarded": True}, reason)
    return batch


@exclusive()
def check_again(actor: User, batch: Batch) -> Batch:
    """Take in what has changed around the batch, such as a new agreement."""
    expect_open(actor, batch)
    # Only one that lacks its agreement can come out otherwise, and so count as edited.
    waiting = batch.items.editable().filter(report__state=State.DRAFT, report__agreement=None)
    BatchItem.objects.filter(pk__in=waiting.values("pk")).update(revision=F("revision") + 1)
    return enqueue(actor, batch, DRAFT, checks_all=True)


def redraft(actor: User, batch: Batch, items: Iterable[BatchItem], *fields: str) -> None:
    """Save these `fields` of the items, and have a worker write their reports again."""
    changed = list(items)
    for item in changed:
        item.touch(actor)
    BatchItem.objects.bulk_update(changed, ["revision", "editor_ids", *fields], batch_size=50)
    enqueue(actor, batch, DRAFT)


def enqueue(actor: User, batch: Batch, kind: str, **payload: Any) -> Batch:
    batch.job = jobs.enqueue(actor, kind, {"batch": batch.pk, **payload})
    batch.save(update_fields=["job"])
    return batch


def expect_open(actor: User, batch: Batch) -> None:
    """Read the batch again, within the transaction."""
    require(actor, DRAFTERS)
    batch.refresh_from_db(fields=["is_discarded", "observed", "mapping", *Batch.details])
    if batch.is_discarded:
        raise Refusal.of("conflict", N_("This batch has been discarded."))


def expect_editable(actor: User, item: BatchItem) -> None:
    item.refresh_from_db()
    expect_open(actor, item.batch)
    if not item.is_editable:
        raise already_issued(item)


def already_issued(item: BatchItem) -> Refusal:
    message = N_("The report of %(identity)s has been signed. Amend it to change its results.")
    return Refusal.of("conflict", message, identity=item.identity)
