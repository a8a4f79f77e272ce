import hashlib
from datetime import UTC
from typing import Self

from django.db import models

from apps.core.access import READERS, Actor
from apps.core.fields import DocumentField, to_json
from apps.core.models import Frozen


class EventQuerySet(models.QuerySet["Event"]):
    def visible_to(self, user: Actor) -> Self:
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
