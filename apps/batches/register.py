"""Finds the instruments of a batch in the equipment register."""

from apps.accounts.models import User
from apps.batches.models import BatchItem
from apps.decisions.characteristics import folded
from apps.equipment.models import Item
from apps.equipment.models.items import ItemQuerySet
from apps.equipment.services import items
from apps.reports.models import Kind


def namesakes(item: BatchItem) -> ItemQuerySet:
    """The customer's instruments that have its serial number."""
    return Item.objects.filter(owner=item.customer_id, serial__iexact=item.identity)


def is_wanted(item: BatchItem) -> bool:
    """Whether it is an instrument that is not yet tied to the register."""
    is_instrument = item.batch.procedure.kind == Kind.CALIBRATION
    return is_instrument and item.customer_id is not None and item.equipment_id is None


def found_or_added(actor: User, item: BatchItem) -> Item | None:
    """None where the register has that serial for what may be another kind of instrument."""
    if not (known := list(namesakes(item))):
        return added(actor, item)
    earlier = BatchItem.objects.filter(
        equipment__in=known, batch__procedure__series=item.batch.procedure.series
    )
    done_before = set(earlier.values_list("equipment", flat=True))
    same = [e for e in known if e.pk in done_before or folded(e.name) == folded(_name(item))]
    return same[0] if len(same) == 1 else None


def added(actor: User, item: BatchItem) -> Item:
    return items.create(actor, name=_name(item), serial=item.identity, owner=item.customer)


def _name(item: BatchItem) -> str:
    procedure = item.batch.procedure
    return (item.item or procedure.words.item or procedure.name)[:200]
