"""Searching for what someone typed."""

from django.db.models import Q

LEAST_INDEXED = 3  # characters: for fewer, a trigram index is of no help


def mentions(text: str, *fields: str) -> Q:
    """Matches the rows in which one of the fields holds `text`, in any case."""
    # Folding the case is most of a scan's time. Korean has no case, and many short words.
    is_plain_scan = len(text) < LEAST_INDEXED and text.lower() == text.upper()
    lookup = "contains" if is_plain_scan else "icontains"
    return Q.create([(f"{field}__{lookup}", text) for field in fields], Q.OR)
