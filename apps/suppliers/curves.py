"""Records that supply a whole curve. The budget reads it, with each sample's own responses."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from apps.suppliers import registry
from apps.suppliers.interface import Basis
from labunc.notices import N_, Refusal


@dataclass(frozen=True)
class SuppliedCurve:
    """`document` is a `curve` calculation document."""

    document: Mapping[str, Any]
    x_unit: str
    y_unit: str
    basis: Basis[Any]


class CurveSupplier:
    """What a `Supplier` adds if it has curves. Its `describe` and `bases` cover their origins."""

    def curve_choices(self) -> dict[str, str]:
        raise NotImplementedError

    def supply_curve(self, origin: str) -> SuppliedCurve | None:
        raise NotImplementedError


def curve_choices(in_use: Iterable[str] = ()) -> dict[str, str]:
    """What an editor offers: all that is current, and whatever its rows name already."""
    suppliers = [each for each in registry.SUPPLIERS.values() if isinstance(each, CurveSupplier)]
    offered = {origin: text for each in suppliers for origin, text in each.curve_choices().items()}
    return offered | {o: registry.describe(o) for o in in_use if o and o not in offered}


def supply_curve(origin: str) -> SuppliedCurve:
    supplier = registry.supplier_of(origin)
    curve = supplier.supply_curve(origin) if isinstance(supplier, CurveSupplier) else None
    if curve is None:
        raise Refusal.of("invalid_value", N_("There is no such approved curve."))
    return curve
