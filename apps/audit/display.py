"""An event in the reader's language. Its subject's kind is stored as the label of a model."""

import json
from typing import Any

from django.apps import apps
from django.utils.text import capfirst
from django.utils.translation import gettext

from apps.audit.models import Event


def action_text(event: Event) -> str:
    return str(capfirst(gettext(event.action)))


def subject_kind(event: Event) -> str:
    return str(capfirst(apps.get_model(event.subject_type)._meta.verbose_name))


def changed_fields(event: Event) -> list[tuple[str, str, str]]:
    """(field, before, after), with nested documents opened down to the values that differ."""
    before, after = _leaves(event.before), _leaves(event.after)
    fields = apps.get_model(event.subject_type)._meta.fields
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
