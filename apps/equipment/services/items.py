from datetime import date
from typing import Any

from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.models import Counter
from apps.core.transactions import exclusive
from apps.equipment import schedule
from apps.equipment.models import Item, LogEntry, Status
from labunc.notices import N_, Refusal

_CODES = "EQ"


@exclusive()
def create(actor: User, **details: Any) -> Item:
    """Without a code, it gets the next free one."""
    require(actor, DRAFTERS)
    item = Item(**details | {"code": details.get("code") or _next_code()})
    _check(item)
    item.save()
    audit.record(actor, N_("created"), item, after=audit.values_of(item, Item.details))
    return item


@exclusive()
def update(actor: User, item: Item, **details: Any) -> Item:
    require(actor, DRAFTERS)
    stored = Item.objects.get(pk=item.pk)
    changed = Item(pk=item.pk, **{name: getattr(stored, name) for name in Item.details} | details)
    if not changed.code:
        raise Refusal.of("missing", N_("This is required."), field="code")
    if stored.calibrated_on and changed.due_on != stored.due_on:
        message = N_("The due date follows the latest calibration, and cannot be typed.")
        raise Refusal.of("invalid_value", message, field="due_on")
    _check(changed)
    audit.update(actor, N_("changed"), stored, details)
    schedule.refresh(stored)
    return stored


@exclusive()
def log(actor: User, item: Item, kind: str, day: date, text: str) -> Item:
    """Add to the item's history. Only a manager puts an item back into service, or retires it."""
    require(actor, DRAFTERS)
    item.refresh_from_db()
    if day > timezone.localdate():
        raise Refusal.of("invalid_value", N_("This date is in the future."), field="day")
    before, after = {}, {"kind": kind, "day": day}
    if kind in Status.values:
        _check_change_of_status(actor, item, kind, day)
        before["status"] = item.status
        item.status = after["status"] = kind
        item.save(update_fields=["status"])
    LogEntry.objects.create(item=item, kind=kind, day=day, text=text, recorded_by=actor)
    audit.record(actor, N_("logged"), item, before=before, after=after, reason=text)
    return item


def _check_change_of_status(actor: User, item: Item, status: str, day: date) -> None:
    if status == item.status:
        raise Refusal.of("conflict", N_("That is its status already."), field="kind")
    if status != Status.OUT_OF_SERVICE and item.owner_id is None and not actor.has_role(MANAGERS):
        message = N_(
            "A technical manager puts the laboratory's equipment into service or retires it."
        )
        raise Refusal.of("not_authorised", message, field="kind")
    if later := item.log.filter(kind__in=Status.values, day__gt=day).last():
        message = N_("Its status last changed on %(day)s. This cannot be earlier.")
        raise Refusal.of("invalid_value", message, field="day", day=str(later.day))


def _check(item: Item) -> None:
    others = Item.objects.exclude(pk=item.pk or 0)
    if others.with_code(item.code).exists():
        raise Refusal.of("invalid_value", N_("An item has this code already."), field="code")
    alike = others.filter(owner=item.owner, serial=item.serial, maker=item.maker, model=item.model)
    if item.serial and item.model and (twin := alike.first()):
        message = N_("%(code)s has the same owner, model and serial number.")
        raise Refusal.of("invalid_value", message, field="serial", code=twin.code)


def _next_code() -> str:
    while Item.objects.with_code(code := f"{_CODES}-{Counter.take(_CODES):05d}").exists():
        continue
    return code
