"""Have a worksheet's inputs supplied from the records that their origins name."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from apps.budgets.worksheet.rows import Rows, arrange
from apps.budgets.worksheet.schema import Input, Worksheet
from apps.suppliers.curves import SuppliedCurve, supply_curve
from apps.suppliers.interface import Basis, Need, Occasion
from apps.suppliers.registry import supplier_of
from apps.suppliers.standards import standard_supplier
from labunc.metrology.budget import Source
from labunc.notices import N_, Notice, Refusal


@dataclass
class Taken:
    """`sources` are what `flatten` takes, and `bases` the records that give them directly."""

    sources: dict[str, Source] = field(default_factory=dict)
    bases: list[Basis[Any]] = field(default_factory=list)
    curves: dict[str, SuppliedCurve] = field(default_factory=dict)  # by origin
    errors: list[Notice] = field(default_factory=list)


def named_in(sheet: Worksheet) -> list[str]:
    """The origins of the inputs in use, and those that their components rest on."""
    try:
        rows = arrange(sheet).inputs.values() if any(row.origins for row in sheet.inputs) else []
    except Refusal:  # The draft is past the limits.
        return []
    return [origin for row in rows for origin in row.origins]


def resolve(rows: Rows) -> Taken:
    """For new work, which may take only from what is current."""
    taken, chain = Taken(), _Chain(Occasion.today())
    for index, row in rows.inputs.items():
        if not row.origin:
            _take_curves(row, f"inputs.{index}", taken)
            continue
        if standard_supplier(row.origin):  # It stays an input: see `standards`.
            continue
        path = f"inputs.{index}.origin"
        try:
            source, basis = chain.supply(row.origin, row.name)
            basis.supplier.require_current(basis)
        except Refusal as refusal:
            taken.errors += refusal.under(path).notices
            continue
        taken.bases.append(basis)
        taken.sources[row.name] = source
        taken.errors = taken.errors or chain.two_versions(path)
    return taken


def _take_curves(row: Input, path: str, taken: Taken) -> None:
    for number, component in enumerate(row.components):
        if not (origin := component.recorded_curve) or origin in taken.curves:
            continue
        place = f"{path}.components.{number}.curve_origin"
        try:
            curve = supply_curve(origin)
            curve.basis.supplier.require_current(curve.basis)
        except Refusal as refusal:
            taken.errors += refusal.under(place).notices
            continue
        taken.curves[origin] = curve
        taken.bases.append(curve.basis)


class _Chain:
    """Follows origins through other budgets, and supplies each budget's own inputs once."""

    def __init__(self, occasion: Occasion) -> None:
        self.occasion = occasion
        self.inner_sources: dict[str, dict[str, Source]] = {}
        self.reached: dict[Any, Basis[Any]] = {}

    def supply(self, origin: str, name: str) -> tuple[Source, Basis[Any]]:
        if (supplier := supplier_of(origin)) is None:
            raise Refusal.of("invalid_value", N_("An input cannot be taken from there."))
        supply = supplier.supply(origin, Need(name, self.occasion))
        key = supply.source.key
        self.reached[supply.basis.record] = supply.basis
        if key not in self.inner_sources:
            self.inner_sources[key] = {
                inner: self.supply(inner_origin, f"{key}__{inner}")[0]
                for inner, inner_origin in supply.origins.items()
                if not standard_supplier(inner_origin)
            }
        return replace(supply.source, sources=self.inner_sources[key]), supply.basis

    def two_versions(self, path: str) -> list[Notice]:
        """They would count as independent, although they share most of their inputs."""
        template = N_(
            "The inputs rest on two versions of %(code)s, so what they share would be lost. "
            "First revise the budget that takes from the older one."
        )
        codes = Counter(record.code for record in self.reached)
        return [
            Notice.of("not_current", template, field=path, code=code)
            for code, count in codes.items()
            if count > 1
        ]
