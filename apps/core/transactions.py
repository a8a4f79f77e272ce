"""The transaction in which every state change runs."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_WRITE_LOCK = 17025


@contextmanager
def exclusive() -> Iterator[None]:
    """One writer at a time, on both databases. Also a decorator: `@exclusive()`.

    The audit chain has to be written in sequence in any case. Taking its lock first means that
    what a service reads inside stays true until it commits, and that no two can deadlock.
    SQLite's immediate transactions do the same by themselves. Keep slow work outside.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        yield
