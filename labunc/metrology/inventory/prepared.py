"""An inventory made ready to evaluate, by the two rules or by Monte Carlo."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.inventory import gases, masses
from labunc.metrology.inventory.document import Inventory, Parameter, Source
from labunc.metrology.inventory.parameters import Evaluated, evaluated
from labunc.metrology.schema import MOST_ERRORS, parse
from labunc.notices import N_, Notice, Refusal

T = TypeVar("T", Parameter, Source)
R = TypeVar("R")


class Emitter(NamedTuple):
    """A source. `mass` is that of its product, and None where there are no units."""

    given: Source
    parameters: list[Evaluated]
    shared: list[str]  # the factors among them, each as often as it is used
    own: list[Evaluated]
    gas: str | None
    gwp: float
    mass: masses.Mass | None
    emission: float


class Prepared(NamedTuple):
    document: Inventory
    factors: dict[str, Evaluated]
    sources: list[Emitter]


@finite_result
def prepare(document: Mapping[str, Any]) -> Prepared:
    inventory = parse(Inventory, document)
    try:
        gwps = gases.potentials(inventory.gwp_set, inventory.gwps)
    except Refusal as refusal:
        raise refusal.under("gwps") from None
    factors = {factor.name: factor for factor in _each("factors", inventory.factors, _factor)}
    sources = _each("sources", inventory.sources, lambda source: _emitter(source, factors, gwps))
    return Prepared(inventory, factors, sources)


def _each(field: str, items: Sequence[T], read: Callable[[T], R]) -> list[R]:
    """Read items that have distinct names, or refuse with the faults of all of them."""
    found, names, faults = [], set[str | None](), list[Notice]()
    for index, item in enumerate(items):
        try:
            if item.name and item.name in names:
                template = N_("%(name)s is defined twice.")
                raise Refusal.of("invalid_value", template, field="name", name=item.name)
            names.add(item.name)
            found.append(read(item))
        except Refusal as refusal:
            faults += refusal.under(f"{field}.{index}").notices
            if len(faults) >= MOST_ERRORS:
                break
    if faults:
        raise Refusal(faults)
    return found


def _factor(given: Parameter) -> Evaluated:
    if given.factor is not None:
        raise Refusal.of("invalid_value", N_("There is no such field."), field="factor")
    return evaluated(given)


def _parameter(given: Parameter, factors: dict[str, Evaluated]) -> Evaluated:
    if given.factor is None:
        return evaluated(given)
    if len(given.model_fields_set) > 1:
        template = N_("A shared factor has its value and uncertainty where it is defined.")
        raise Refusal.of("invalid_value", template, field="factor")
    if given.factor not in factors:
        template = N_("There is no shared factor “%(name)s”.")
        raise Refusal.of("unknown_name", template, field="factor", name=given.factor)
    return factors[given.factor]


def _emitter(source: Source, factors: dict[str, Evaluated], gwps: dict[str, float]) -> Emitter:
    parameters = _each("parameters", source.parameters, lambda given: _parameter(given, factors))
    shared = [given.factor for given in source.parameters if given.factor]
    own = [p for p, given in zip(parameters, source.parameters, strict=True) if not given.factor]
    units = tuple([p.given.unit for p in parameters])
    try:
        mass = masses.mass_of(units) if any(units) else None
    except Refusal as refusal:
        raise refusal.under("parameters") from None
    gas, gwp = _warming(source, mass and mass.gas, units, gwps)
    start = gwp * (mass.tonnes if mass else 1.0)
    emission = math.prod([p.value for p in parameters], start=start) + 0.0
    if not math.isfinite(emission):
        raise out_of_range()
    return Emitter(source, parameters, shared, own, gas, gwp, mass, emission)


def _warming(
    source: Source, of_units: str | None, units: Sequence[str | None], gwps: dict[str, float]
) -> tuple[str | None, float]:
    """The gas, as the source or its units name it, and the potential that is still to apply."""
    stated = gases.gas_key(source.gas) if source.gas else None
    if stated and of_units not in (None, gases.molecule(stated), gases.EQUIVALENT):
        template = N_("The units give a mass of %(given)s, but the source's gas is %(wanted)s.")
        values = {"given": of_units or "", "wanted": source.gas or ""}
        raise Refusal([Notice("unit_mismatch", template, values, "gas")])
    key = of_units if of_units == gases.EQUIVALENT else stated or of_units
    gas = source.gas or of_units
    if source.gwp is not None:
        if key in (gases.CO2, gases.EQUIVALENT) and source.gwp != 1:
            template = N_("This is a mass of %(gas)s already, so no warming potential applies.")
            raise Refusal.of("unit_mismatch", template, field="gwp", gas=key)
        return gas, source.gwp
    if key and key not in gwps:
        key = gases.molecule(key)  # the set does not tell fossil methane from other
    if key and key not in gwps:
        field = "gas" if stated else f"parameters.{masses.naming(units, of_units or key)}.unit"
        template = N_(
            "No warming potential is given for %(gas)s. Enter one, or add the parameter that "
            "converts it to a greenhouse gas, such as 44/12 from C to CO₂."
        )
        raise Refusal.of("unknown_gas", template, field=field, gas=gas or "")
    return gas, gwps[key or gases.CO2]
