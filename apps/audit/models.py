import hashlib
import json
from datetime import UTC
from typing import TYPE_CHECKING, Any, Self

from django.apps import apps
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext

from apps.core.access import READERS
from apps.core.fields import DocumentField, to_json
from apps.core.models import Frozen

if TYPE_CHECKING:
    from apps.accounts.models import User


class EventQuerySet(models.QuerySet["Event"]):
    def visible_to(self, user: "User") -> Self:
        return self.all() if user.has_role(READERS) else self.none()

    def about(self, subject: models.Model) -> Self:
        return self.filter(subject_type=subject._meta.label_lower, subject_id=str(subject.pk))


class Event(Frozen):
    """Who did what to which record, when and why. Names are copied as they were at the time."""

    id = models.BigIntegerField(primary_key=True)  # the place in the chain, from 1 without gaps
    at = models.DateTimeField()
    actor_id = models.BigIntegerField(null=True)
    actor_name = models.CharField(max_length=200)
    action = models.CharField(max_length=100)
    subject_type = models.CharField(max_length=100)
    subject_id = models.CharField(max_length=40)
    subject_name = models.CharField(max_length=300)
    before = DocumentField()
    after = DocumentField()
    reason = models.TextField()
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    objects = EventQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.subject_name}: {self.action}"

    def expected_hash(self) -> str:
        content = [
            self.previous_hash,
            self.id,
            self.at.astimezone(UTC).isoformat(),
            self.actor_id,
            self.actor_name,
            self.action,
            self.subject_type,
            self.subject_id,
            self.subject_name,
            self.before,
            self.after,
            self.reason,
        ]
        return hashlib.sha256(to_json(content).encode()).hexdigest()

    @property
    def action_text(self) -> str:
        return str(capfirst(gettext(self.action)))

    @property
    def subject_kind(self) -> str:
        return str(capfirst(apps.get_model(self.subject_type)._meta.verbose_name))

    @property
    def changes(self) -> list[tuple[str, str, str]]:
        """(field, before, after), with nested documents opened down to the values that differ."""
        before, after = _leaves(self.before), _leaves(self.after)
        fields = apps.get_model(self.subject_type)._meta.fields
        labels = {field.name: str(capfirst(field.verbose_name)) for field in fields}
        rows = [(path, before.get(path, ""), after.get(path, "")) for path in before | after]
        return [(labels.get(path, path), old, new) for path, old, new in rows if old != new]


def _leaves(value: Any, path: str = "") -> dict[str, str]:
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        value = dict(enumerate(value, 1))
    if isinstance(value, dict):
        parts = (_leaves(item, f"{path}.{key}".lstrip(".")) for key, item in value.items())
        return {key: text for part in parts for key, text in part.items()}
    if value is None or isinstance(value, str):
        return {path: value or ""}
    return {path: json.dumps(value, ensure_ascii=False)}
