"""Store what a budget or a report rests on, and find what rests on a record."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.suppliers.interface import Basis
from apps.suppliers.models import Reliance
from apps.suppliers.registry import SUPPLIERS


def store(dependant: Any, bases: Iterable[Basis[Any]]) -> None:
    links = dependant.reliances
    links.all().delete()
    links.bulk_create(
        links.model(
            dependant=dependant, supplier=b.supplier.key, series=b.series, record=b.record.pk
        )
        for b in bases
    )


def record_ids(dependant: Any) -> dict[str, list[int]]:
    """By the key of their supplier."""
    ids = defaultdict(list)
    for reliance in dependant.reliances.all():
        ids[reliance.supplier].append(reliance.record)
    return ids


def stored_bases(dependant: Any) -> list[Basis[Any]]:
    ids = record_ids(dependant)
    return [basis for key, each in SUPPLIERS.items() if ids[key] for basis in each.load(ids[key])]


def resting_on(supplier: str, series: int, kind: str, user: User) -> QuerySet[Any]:
    """The "budgets" or "reports" that rest on any record of a series, newest first."""
    link: Any = Reliance.kinds[kind]
    model = link.dependant.field.related_model
    ids = link.objects.filter(supplier=supplier, series=series).values("dependant")
    visible = model.objects.filter(pk__in=ids).visible_to(user)
    return visible.defer(*model.documents()).order_by("-pk")
