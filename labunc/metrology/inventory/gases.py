"""Warming potentials, and the way from a product of units to tonnes of a gas."""

import math
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.unit import ONE, Unit
from labunc.notices import N_, Refusal

UNIT = "t CO₂-eq"
CO2, EQUIVALENT = "CO2", "CO2-eq"
# Over 100 years, from the IPCC's second, fourth and fifth assessment reports.
GWP_SETS = {
    "SAR": {"CH4": 21.0, "N2O": 310.0},
    "AR4": {"CH4": 25.0, "N2O": 298.0},
    "AR5": {"CH4": 28.0, "N2O": 265.0},
}

# Settled here because Pint takes kt for a knot and the calorie for the thermochemical one, where
# energy statistics use the International Table's.
_PREFIXES = {"": 1.0, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12, "P": 1e15}
_PREFIXED = {
    "t": (1e3, "kg"),
    "g": (1e-3, "kg"),
    "J": (1.0, "J"),
    "Wh": (3600.0, "J"),
    "cal": (4.1868, "J"),
    "toe": (41.868e9, "J"),
}
_SIZES = {
    prefix + symbol: f"({factor * size!r} {base})"
    for prefix, factor in _PREFIXES.items()
    for symbol, (size, base) in _PREFIXED.items()
}
_SIZES |= dict.fromkeys(("tonne", "tonnes", "톤"), _SIZES["t"]) | {"TOE": _SIZES["toe"]}

# An amount and what it is of, as in tCO2, kg CH4, kg N2O-N and t CO2 eq; but not kg TJ⁻¹.
_AMOUNT_OF = re.compile(
    r"(?<![A-Za-z])([kMG]?t|[mkMGT]?g|tonnes?|톤|lb|N?m[3³])[ _·-]?"
    r"(?![MGTP]?(?:J|Wh|cal|L)(?![A-Za-z])|Nm|TOE)"
    r"([A-Z][A-Za-z0-9]*(?:[_-][A-Za-z0-9]+)*(?: e(?:q|quivalents?)?\b)?\.?)"
)
_WORD = re.compile(r"\{[^}]*\}|([A-Za-z톤]+)(-1)?")
_EQUIVALENT = re.compile(r"CO2E(Q|QUIVALENTS?)?")


class Mass(NamedTuple):
    """What one unit of a source's product is in tonnes, and of which gas, if the units say."""

    tonnes: float
    gas: str | None


@lru_cache(maxsize=1024)
def gas_key(name: str) -> str:
    """One spelling for CH₄ and ch4, for HFC-134a and HFC134A, and for CO2e and CO₂-eq."""
    key = re.sub(r"[\s_.-]", "", unicodedata.normalize("NFKC", name)).upper()
    return EQUIVALENT if _EQUIVALENT.fullmatch(key) else key


def potentials(gwp_set: str | None, others: Mapping[str, float]) -> dict[str, float]:
    """By `gas_key`. The inventory's own figures come before those of its set."""
    own: dict[str, float] = {}
    for name, gwp in others.items():
        key = gas_key(name)
        if key in own:
            raise Refusal.of("invalid_value", N_("%(name)s is defined twice."), name=name)
        if key in (CO2, EQUIVALENT) and gwp != 1:
            raise Refusal.of("invalid_value", N_("The warming potential of CO₂ is 1."))
        own[key] = gwp
    return {CO2: 1.0, EQUIVALENT: 1.0} | GWP_SETS.get(gwp_set or "", {}) | own


@lru_cache(maxsize=1024)
def read(text: str) -> Unit:
    """A substance is a dimension of its own, so that t C never passes for t CO2."""
    plain = "".join(c if c in "⁻⁰¹²³⁴⁵⁶⁷⁸⁹" else unicodedata.normalize("NFKC", c) for c in text)
    marked = _AMOUNT_OF.sub(lambda m: f"{m[1]} {{{gas_key(m[2])}}}", plain.replace("천", "1000 "))
    return read_unit(_WORD.sub(_sized, marked))


def _sized(word: re.Match[str]) -> str:
    return _SIZES[word[1]] + ("^-1" if word[2] else "") if word[1] in _SIZES else word[0]


@lru_cache(maxsize=4096)
def mass_of(units: tuple[str, ...]) -> Mass:
    """Refuses units whose product is not a mass, of one substance at most."""
    product = math.prod(map(read, units), start=ONE)
    rest = dict(product.dimension)
    named = [name for name, power in rest.items() if name.startswith("{") and power == 1][:1]
    if rest != dict.fromkeys(["[mass]", *named], 1):
        template = N_(
            "%(units)s does not give a mass of one gas. Check each unit, and that no parameter "
            "is missing."
        )
        raise Refusal.of("unit_mismatch", template, units=" × ".join(units))
    return Mass(float(f"{product.scale / 1000:.14g}"), named[0].strip("{}") if named else None)
