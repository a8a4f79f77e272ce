"""Settings as they were on an earlier day, from the audit trail."""

from copy import copy
from datetime import datetime
from typing import Any, Generic, TypeVar

from django.db import models

from apps.audit.models import Event

M = TypeVar("M", bound=models.Model)


class History(Generic[M]):
    def __init__(self, present: M) -> None:
        self.present = present
        fields = {field.name for field in present._meta.fields if not field.is_relation}
        self.edits: list[tuple[datetime, dict[str, Any]]] = [
            (at, {name: before[name] for name in before.keys() & fields})
            for at, before in Event.objects.about(present).values_list("at", "before")
        ]

    def at(self, moment: datetime) -> M:
        """A copy with each later edit undone, the latest first. It must not be saved."""
        earlier = copy(self.present)
        for edited_at, before in self.edits:
            if edited_at > moment:
                vars(earlier).update(before)
        return earlier
