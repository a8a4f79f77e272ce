"""What the example procedures are put together with."""

from typing import Any

from apps.budgets.services import create_from_document
from apps.decisions.models import Source, SpecificationVersion
from apps.home.example.people import Cast
from apps.laboratory.services import save_scope_item
from apps.procedures import services
from apps.procedures.plan import Plan, Wording
from apps.reports.results.tables import PrintedColumn
from apps.versions import services as versions


def draft_budget(cast: Cast, name: str, document: dict[str, Any], **origins: str) -> int:
    return create_from_document(cast.analyst, name, document, origins).pk


def draft_specification(
    cast: Cast, name: str, kind: Source, reference: str, characteristics: list[dict[str, Any]]
) -> SpecificationVersion:
    draft = SpecificationVersion(
        name=name, source_kind=kind, source_reference=reference, characteristics=characteristics
    )
    return versions.create(cast.analyst, draft)


def scope(cast: Cast, name: str, unit: str, low: float, high: float, cmc: float) -> int:
    ranges = [{"low": low, "high": high, "constant": cmc}]
    return save_scope_item(cast.manager, None, name=name, unit=unit, ranges=ranges).pk


def columns(*chosen: str) -> list[PrintedColumn]:
    """Each is "key", "key:name of a quantity" or "key:name:heading"."""
    parts = (zip(("key", "name", "heading"), each.split(":"), strict=False) for each in chosen)
    return [PrintedColumn(**dict(part)) for part in parts]


def calibration(item: str, method: str) -> Wording:
    return Wording(
        item=item,
        item_condition="No damage; in working order",
        method=method,
        conditions="(23 ± 2) °C, (45 ± 15) % relative humidity",
    )


def approve(cast: Cast, name: str, wording: Wording, plan: Plan, **content: Any) -> None:
    """With its budgets and its specification, under one signature."""
    draft = services.create(cast.analyst, name=name, wording=wording, plan=plan, **content)
    services.submit(cast.analyst, draft)
    versions.approve(cast.manager, draft, draft.revision)
