from collections.abc import Iterable
from typing import Any

from django.db import models
from django.utils import timezone

from apps.audit.models import Event
from apps.core.access import Actor
from apps.core.transactions import exclusive


@exclusive()
def record(
    actor: Actor | None,
    action: str,
    subject: models.Model,
    *,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    reason: str = "",
) -> Event:
    """Append an event. `action` is a past participle marked with `N_`; no actor is the system."""
    last_id, last_hash = Event.objects.values_list("id", "hash").first() or (0, "")
    event = Event(
        id=last_id + 1,
        at=timezone.now(),
        actor_id=actor.pk if actor else None,
        actor_name=actor.name if actor else "labunc",
        action=action,
        subject_type=subject._meta.label_lower,
        subject_id=str(subject.pk),
        subject_name=str(subject)[:300],
        before=before or {},
        after=after or {},
        reason=reason,
        previous_hash=last_hash,
    )
    event.hash = event.expected_hash()
    event.save(force_insert=True)
    return event


def values_of(subject: models.Model, fields: Iterable[str]) -> dict[str, Any]:
    """The given fields as an event keeps them: a related record by its id."""
    return {name: subject.serializable_value(name) for name in fields}


def update(
    actor: Actor, action: str, subject: models.Model, fields: dict[str, Any], reason: str = ""
) -> bool:
    """Save `fields` on `subject` and record those that differ. Says whether any did."""
    before = values_of(type(subject)._default_manager.get(pk=subject.pk), fields)
    for name, value in fields.items():
        setattr(subject, name, value)
    after = {name: new for name, new in values_of(subject, fields).items() if new != before[name]}
    if after:
        subject.save(update_fields=list(after))
        before = {name: before[name] for name in after}
        record(actor, action, subject, before=before, after=after, reason=reason)
    return bool(after)


def first_broken_link() -> int | None:
    """The number of the first event that was altered or removed, if any was."""
    previous = ""
    for number, event in enumerate(Event.objects.order_by("id").iterator(), 1):
        if (event.id, event.previous_hash, event.hash) != (number, previous, event.expected_hash()):
            return number
        previous = event.hash
    return None
