"""Slips that give a figure, but probably a wrong one. A person must answer for each."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from labunc.metrology.inventory import masses
from labunc.metrology.inventory.gases import CO2, EQUIVALENT, METHANE, NITROUS_OXIDE, gas_key
from labunc.metrology.inventory.parameters import Evaluated
from labunc.metrology.inventory.prepared import Emitter
from labunc.metrology.units.symbols import MASS, Kind
from labunc.metrology.units.unit import collected
from labunc.notices import N_

TEMPLATES = {
    "no_emission_factor": N_(
        "These sources have no emission factor, so the amount itself is counted as the gas: "
        "%(names)s. Add the factor. If the amount is the gas, say so in its unit, as in t CO2."
    ),
    "ambiguous_unit": N_(
        "A unit has more than one meaning: %(names)s. Write one that has only one, such as g or L."
    ),
    "assumed_gas": N_(
        "These sources are counted as CO₂, though a name or a unit speaks of another gas: "
        "%(names)s. Give the gas."
    ),
    "potential_twice": N_(
        "A parameter looks like a warming potential, and the gas's own is applied as well: "
        "%(names)s. Remove the parameter."
    ),
    "implausible_fraction": N_(
        "An oxidation factor is over 100 %% or under 2 %%: %(names)s. Write 0.99 with no unit, or "
        "99 with the unit %%."
    ),
    "implausible_factor": N_(
        "A factor is about a thousand times larger or smaller than that of any fuel: %(names)s. "
        "Check its unit."
    ),
    "negative_twice": N_(
        "Two negative values make an emission of what may be a removal: %(names)s. Keep one sign."
    ),
}

# What a parameter with no class is taken for, by its name.
_NAMED = {
    "potential": r"\bGWP|warming potential|온난화 ?지수",
    "oxidation_factor": r"oxidation|oxidi[sz]ed|산화 ?계수|산화율",
    "calorific_value": r"calorific|heating value|\b[NG]CV\b|발열량|열량 ?계수",
    "density": r"density|밀도|비중",
    "emitted": r"emissions?$|emitted|CO[2₂]|배출량|이산화탄소",
}
_OTHER_GAS = re.compile(
    r"CH[4₄]|N[2₂]O|SF[6₆]|[HP]FC|methane|nitrous|메탄(?!올)|메테인|아산화질소|육불화황", re.I
)
# Ranges that hold the usual fuels, and the slips to look for. A product may well emit a few
# kilograms in a tonne.
_OF_FUELS = (
    ("t CO2/TJ", 30.0, 300.0, (1e-3, 1e3)),
    ("MJ/kg", 2.0, 150.0, (1e-3, 1e3)),
    ("MJ/L", 15.0, 50.0, (1e3,)),
    ("t CO2/t", 0.3, 4.0, (1e3,)),
)


class Slip(NamedTuple):
    """`field` is within the source, and `detail` follows the source's name."""

    code: str
    field: str
    detail: str = ""


def slips_of(source: Emitter) -> Iterator[Slip]:
    parameters = source.parameters
    roles = [_role(p.given.category, p.name) for p in parameters]
    if _lacks_factor(source, roles):
        yield Slip("no_emission_factor", "parameters.0.value")
    if source.mass and any(symbol.doubt for symbol, _ in source.mass.product.powers):
        yield from _two_meanings(source)
    if source.gas is None and source.given.gwp is None and "potential" not in roles:
        texts = [text for p in parameters for text in (p.name, p.given.unit or "")]
        if any(map(_OTHER_GAS.search, (source.given.name, *texts))):
            yield Slip("assumed_gas", "gas")
    negative = [index for index, parameter in enumerate(parameters) if parameter.value < 0]
    if len(negative) > 1:
        yield Slip("negative_twice", f"parameters.{negative[1]}.value")
    for index, (parameter, role) in enumerate(zip(parameters, roles, strict=True)):
        if code := _doubt_of(parameter, role, source.gwp):
            yield Slip(code, f"parameters.{index}.value", parameter.name)


@lru_cache(maxsize=4096)
def _role(category: str | None, name: str) -> str | None:
    named = next((role for role, words in _NAMED.items() if re.search(words, name, re.I)), None)
    return named if named == "potential" or category in (None, "other") else category


def _lacks_factor(source: Emitter, roles: list[str | None]) -> bool:
    """A refrigerant is counted by its own mass. A fuel is not."""
    if (source.mass and source.mass.gas) or source.given.gwp is not None:
        return False
    gas = gas_key(source.gas or CO2)
    is_activity = "activity" in roles
    if gas != CO2 and not (gas in (METHANE, NITROUS_OXIDE, EQUIVALENT) and is_activity):
        return False
    if not (source.mass or is_activity) or {"emission_factor", "emitted", "potential"} & set(roles):
        return False
    unclassed = [p for p, role in zip(source.parameters, roles, strict=True) if role is None]
    return len(roles) == 1 or not any(_may_be_factor(p.given.unit) for p in unclassed)


@lru_cache(maxsize=1024)
def _may_be_factor(unit: str | None) -> bool:
    """A plain number, or a mass per something."""
    terms = [term for term in masses.terms(unit) if term.symbol.kind is not Kind.NUMBER]
    return not terms or (terms[0].symbol.dimension == MASS and any(n < 0 for _, n in terms))


def _two_meanings(source: Emitter) -> Iterator[Slip]:
    assert source.mass
    powers = source.mass.product.powers
    for doubt, _ in collected((symbol.doubt, n) for symbol, n in powers if symbol.doubt):
        units = (masses.terms(parameter.given.unit) for parameter in source.parameters)
        index = next(n for n, terms in enumerate(units) if any(s.doubt == doubt for s, _ in terms))
        reading = f"{doubt.symbol} = {doubt.reading}"
        yield Slip("ambiguous_unit", f"parameters.{index}.unit", reading)


def _doubt_of(parameter: Evaluated, role: str | None, gwp: float) -> str | None:
    value, unit = abs(parameter.value), parameter.given.unit
    if role == "potential" and gwp != 1:
        return "potential_twice"
    if role == "oxidation_factor" and not masses.read(unit).dimension:
        fraction = value * masses.read(unit).scale
        # A landfill's is often 0.1.
        return "implausible_fraction" if fraction > 1 + 1e-9 or 0 < fraction < 0.02 else None
    if any(low <= value <= high for low, high in _suspect_ranges(unit)):
        return "implausible_factor"
    return None


@lru_cache(maxsize=1024)
def _suspect_ranges(unit: str | None) -> list[tuple[float, float]]:
    """Where a fuel's factor lands in this unit, if it was meant in one a thousand times off."""
    given = masses.read(unit)
    return [
        (low * factor, high * factor)
        for text, low, high, slips in _OF_FUELS
        if masses.read(text).dimension == given.dimension
        for factor in (slip * masses.read(text).factor_to(given) for slip in slips)
    ]
