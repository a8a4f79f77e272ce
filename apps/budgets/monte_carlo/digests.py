"""What ties a run to a document."""

from hashlib import sha256
from typing import Any

from apps.core.fields import to_json

_WITHOUT_BEARING = {"title", "description", "source", "per_sample", "rounding", "monte_carlo"}


def digest_of(document: Any) -> str:
    return sha256(to_json(document).encode()).hexdigest()


def substance_of(document: Any) -> str:
    """The same for documents that differ only in their wording, or in how they are simulated."""
    return digest_of(_bare(document))


def _bare(part: Any) -> Any:
    if isinstance(part, dict):
        return {key: _bare(part[key]) for key in sorted(part.keys() - _WITHOUT_BEARING)}
    return [_bare(item) for item in part] if isinstance(part, list) else part
