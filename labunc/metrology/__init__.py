"""All the mathematics. Imports neither Django nor Celery."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from labunc.notices import N_, Refusal

__all__ = ["Refusal", "calculate"]

# Imported on demand, so that a small calculation does not wait for the others' libraries.
_SUBJECTS = {
    "budget": "budget",
    "readings": "readings",
    "line_fit": "line_fit",
    "curve": "curve",
    "precision": "studies.precision",
    "sampling": "studies.sampling",
    "detection_limits": "studies.detection_limits",
    "scores": "studies.scores",
    "crm_check": "crm_check",
    "decision": "decision",
    "inventory": "inventory",
}


def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    """Return the result of a calculation document, or raise `Refusal`."""
    kind = document.get("type") if isinstance(document, Mapping) else None
    if not isinstance(kind, str) or kind not in _SUBJECTS:
        raise Refusal.of(
            "invalid_value",
            N_("A document is an object whose type is one of: %(types)s."),
            field="type",
            types=", ".join(_SUBJECTS),
        )
    return import_module(f"{__name__}.{_SUBJECTS[kind]}").calculate(document)
