"""Fill in the inputs that a budget takes from standards, for one day and one point."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, Self

from apps.budgets.models import BudgetVersion
from apps.budgets.supplier import BudgetSupplier
from apps.budgets.worksheet.rows import Rows, arrange
from apps.suppliers.interface import Occasion
from apps.suppliers.standards import Figures, Lookup, Role, standard_supplier
from apps.suppliers.versioned import source_key
from labunc.metrology.budget import document as engine
from labunc.metrology.budget.inputs import value_of
from labunc.metrology.finite import finite_result
from labunc.metrology.model.lexer import canonical
from labunc.metrology.schema import parse
from labunc.metrology.standards import Point
from labunc.metrology.units import convert_difference, convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Refusal

Document = dict[str, Any]


@dataclass
class StandardInputs:
    """Those of a budget and of the budgets behind it, by their names in its flat document.

    `declared` are the pairs of inputs whose correlation an author has stated.
    """

    origins: dict[str, str] = field(default_factory=dict)
    declared: set[frozenset[str]] = field(default_factory=set)

    @classmethod
    def of(cls, rows: Rows) -> Self:
        inputs, waiting = cls(), [("", rows)]
        for prefix, own in waiting:
            for pair in own.sheet.correlations:
                inputs.declared.add(_pair(prefix + pair.a.strip(), prefix + pair.b.strip()))
            for row in own.inputs.values():
                if standard_supplier(row.origin):
                    inputs.origins[prefix + row.name] = row.origin
                elif named := BudgetSupplier.find(row.origin):
                    inner = f"{source_key(named[0])}__"
                    if all(inner != seen for seen, _rows in waiting):
                        waiting.append((inner, arrange(named[0].sheet)))
        return inputs

    @classmethod
    def of_version(cls, budget: BudgetVersion) -> Self:
        return cls.of(arrange(budget.sheet))

    @property
    def take_members(self) -> bool:
        suppliers = ((standard_supplier(origin), origin) for origin in self.origins.values())
        return any(supplier and supplier.takes_members(origin) for supplier, origin in suppliers)

    def roles(self) -> Iterator[Role]:
        for origin in self.origins.values():
            if (supplier := standard_supplier(origin)) and (role := supplier.role(origin)):
                yield role


@dataclass(frozen=True)
class Filled:
    """`figures` are what the standards gave, by the name of the input."""

    document: Document
    figures: dict[str, Figures]


class Standards:
    """The standards as they stood on one occasion. Each is read once, however many rows ask."""

    def __init__(self, occasion: Occasion) -> None:
        self.occasion = occasion
        self._lookups: dict[str, Lookup | Refusal] = {}

    def fill(
        self, document: Document, inputs: StandardInputs, members: Sequence[str] = ()
    ) -> Filled:
        """A refusal's field is `inputs.<index>.origin` or `inputs.<index>.at`."""
        if not inputs.origins:
            return Filled(document, {})
        items, taken = list(document["inputs"]), {}
        for index, item in enumerate(items):
            if origin := inputs.origins.get(item["name"]):
                try:
                    figures = self._figures(origin, item, document, inputs, tuple(members))
                    items[index], taken[item["name"]] = _with_figures(item, figures), figures
                except Refusal as refusal:
                    placed = (replace(n, field=n.field or "origin") for n in refusal.notices)
                    raise Refusal(placed).under(f"inputs.{index}") from None
        return Filled(document | {"inputs": items}, taken)

    def _figures(
        self,
        origin: str,
        item: Document,
        document: Document,
        inputs: StandardInputs,
        members: tuple[str, ...],
    ) -> Figures:
        lookup = self._lookup(origin)
        try:
            giver = _giver(item["at"], document, inputs) if item.get("at") else None
            figures = lookup(_point(giver, document, members) if giver else None)
            if figures.part == "value" and giver and giver.components:
                message = N_(
                    "The uncertainty of %(name)s would be lost in a certified value. Take the "
                    "correction, and add it to %(name)s in the model."
                )
                raise Refusal.of("invalid_value", message, name=giver.name)
        except Refusal as refusal:
            raise Refusal(replace(notice, field="at") for notice in refusal.notices) from None
        return figures

    def _lookup(self, origin: str) -> Lookup:
        if origin not in self._lookups:
            supplier = standard_supplier(origin)
            assert supplier is not None
            try:
                self._lookups[origin] = supplier.lookup(origin, self.occasion)
            except Refusal as refusal:
                self._lookups[origin] = refusal
        if isinstance(lookup := self._lookups[origin], Refusal):
            raise Refusal(lookup.notices)
        return lookup


def correlated(filled: Filled, inputs: StandardInputs) -> Document:
    """With r = 1 between the inputs that share one error, unless an author has said otherwise."""
    if len(filled.figures) < 2:
        return filled.document
    pairs = {_pair(*names): names for names in combinations(filled.figures, 2)}
    free = {pair: names for pair, names in pairs.items() if pair not in inputs.declared}
    # Those of the budget's own point may not hold at this one.
    kept = [c for c in filled.document.get("correlations", []) if _pair(*c["between"]) not in free]
    shared = {name: f.shared_error for name, f in filled.figures.items() if f.U or f.half_width}
    alike = [[a, b] for a, b in free.values() if shared.get(a) and shared[a] == shared.get(b)]
    return filled.document | {"correlations": [{"between": each, "r": 1} for each in alike] + kept}


def _pair(a: str, b: str) -> frozenset[str]:
    return frozenset((canonical(a), canonical(b)))


def _giver(name: str, document: Document, inputs: StandardInputs) -> engine.Input:
    """The input whose value is the point."""
    for item in document["inputs"]:
        is_entered = "components" in item and item["name"] not in inputs.origins
        if is_entered and canonical(item["name"]) == canonical(name):
            return parse(engine.Input, item)
    message = N_("The point must be an input that is entered in this budget, and %(name)s is not.")
    raise Refusal.of("invalid_value", message, name=name)


def _point(giver: engine.Input, document: Document, members: tuple[str, ...]) -> Point:
    converts = document.get("units") != "labels" and not giver.unit_is_label
    return Point(finite_result(value_of)(giver, converts), giver.unit or "", members)


def _with_figures(item: Document, figures: Figures) -> Document:
    """In the input's own unit, if it has one."""
    unit = item.get("unit") or figures.unit
    is_value = figures.part == "value"
    value = (convert_value if is_value else convert_difference)(figures.value, figures.unit, unit)
    factor = convert_difference(1.0, figures.unit, unit)
    source = {"source": f"{figures.standard}, {figures.record}: {figures.point.label}"}
    components: list[Document] = []
    if figures.U is not None:
        components = [{"kind": "certificate", "U": figures.U * factor, "k": figures.k, **source}]
    elif figures.half_width is not None:
        components = [{"kind": "rectangular", "half_width": figures.half_width * factor, **source}]
    filled = item | {"value": value, "components": components} | ({"unit": unit} if unit else {})
    is_difference = not is_value and read_unit(unit).is_temperature
    return filled | ({"temperature": "difference"} if is_difference else {})
