"""Look for changes that were made around labunc, straight in the database."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator

from django.apps import apps
from django.db.models import OneToOneField, TextField
from django.db.models.functions import Cast

from apps.audit.models import Event
from apps.core.models import StoredFile
from apps.core.triggers import unguarded_tables
from apps.operations.database import Model
from apps.operations.tables import FILES_AT_ONCE
from apps.reports.models import Report

_DOCUMENTS = ("before", "after")


class Verification:
    """`findings` does the work; the attributes then say how much was checked."""

    def __init__(self, kept_hash: str = "") -> None:
        self.last_event, self.last_hash, self.files, self.attested_files = 0, "", 0, 0
        self._unmet_hash = kept_hash
        # By kind of record and key in the event: the hash that the trail has for each record.
        self._attested: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
        # (name, hash), from the events of records that have several files.
        self._named: set[tuple[str, str]] = set()

    def findings(self) -> Iterator[str]:
        yield from self._chain()
        yield from self._files()
        for model, key, lookup in _places_of_files():
            yield from self._files_against_trail(model, key, lookup)
        for table in unguarded_tables():
            yield f"A trigger that guards the table {table} is missing, disabled or altered."

    def _chain(self) -> Iterator[str]:
        # As text, since what was tampered with need no longer be JSON.
        documents = {f"{name}_text": Cast(name, TextField()) for name in _DOCUMENTS}
        for event in (
            Event.objects.order_by("id").defer(*_DOCUMENTS).annotate(**documents).iterator()
        ):
            name = f"Audit event {event.id} ({event})"
            if event.id > self.last_event + 1:
                first, last = self.last_event + 1, event.id - 1
                gone = f"event {first} was" if first == last else f"events {first} to {last} were"
                yield f"Audit {gone} removed."
            elif event.previous_hash != self.last_hash:
                yield f"{name} does not follow event {self.last_event}: one of them was rewritten."
            if _is_intact(event):
                self._note_hashes(event)
            else:
                yield f"{name} was altered."
            self.last_event, self.last_hash = event.id, event.hash
        if self._unmet_hash:
            yield f"No audit event has the hash {self._unmet_hash}: the trail was cut or rewritten."

    def _note_hashes(self, event: Event) -> None:
        if event.hash == self._unmet_hash:
            self._unmet_hash = ""
        if event.after.keys() == {"name", "sha256"}:
            self._named.add((event.after["name"], event.after["sha256"]))
            return
        for key, value in event.after.items():
            if key.endswith("sha256"):
                self._attested[event.subject_type, key][event.subject_id] = value

    def _files(self) -> Iterator[str]:
        for file in StoredFile.objects.order_by("id").iterator(FILES_AT_ONCE):
            self.files += 1
            # SQLite lets text into a binary column.
            if isinstance(file.content, str) or (
                hashlib.sha256(file.content).hexdigest() != file.sha256
            ):
                yield f"Stored file {file.pk} ({file.name}) does not match its SHA-256."
            if (file.name, file.sha256) in self._named:
                self._named.remove((file.name, file.sha256))
                self.attested_files += 1
        for name, expected in sorted(self._named):
            yield f"The file {name} was replaced or removed; the audit trail has {expected}."

    def _files_against_trail(self, model: Model, key: str, lookup: str) -> Iterator[str]:
        attested = self._attested[model._meta.label_lower, key]
        kind = model._meta.model_name
        records = model._base_manager.filter(**{f"{lookup}__isnull": False}).order_by("pk")
        for pk, name, digest in records.values_list(
            "pk", f"{lookup}__name", f"{lookup}__sha256"
        ).iterator():
            if expected := attested.pop(str(pk), None):
                self.attested_files += 1
                if digest != expected:
                    yield f"The file {name} of {kind} {pk} is not the one in the audit trail."
            elif (model, lookup) == (Report, "pdf"):
                yield f"The audit trail does not hold the issue of {name} (report {pk})."
        for pk, expected in attested.items():
            if expected:  # else the trail records its removal
                yield (
                    f"The file of {kind} {pk} is gone; the audit trail has its SHA-256, {expected}."
                )


def _is_intact(event: Event) -> bool:
    try:
        for name in _DOCUMENTS:
            setattr(event, name, json.loads(getattr(event, f"{name}_text")))
        return event.hash == event.expected_hash()
    except (AttributeError, ValueError):  # a time or a document that can no longer be read
        return False


def _places_of_files() -> Iterator[tuple[Model, str, str]]:
    """(kind of record, key in its events, way to the file).

    An event holds the hash of its record's `pdf` as `sha256`, and of another file as `NAME_sha256`.
    The file may be on a one-to-one part of the record, such as an agreement's answer.
    """
    for model in apps.get_models():
        for file in (f for f in model._meta.fields if f.related_model is StoredFile):
            key = "sha256" if file.name == "pdf" else f"{file.name}_sha256"
            yield model, key, file.name
            for link in model._meta.fields:
                if isinstance(link, OneToOneField) and link.related_model is not model:
                    yield link.related_model, key, f"{link.related_query_name()}__{file.name}"
