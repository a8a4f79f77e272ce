"""The names of greenhouse gases, and their warming potentials."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from labunc.notices import N_, Refusal

UNIT = "t CO₂-eq"
CO2, METHANE, NITROUS_OXIDE, EQUIVALENT = "CO2", "CH4", "N2O", "CO2-eq"
FOSSIL, NON_FOSSIL = "CH4 (fossil)", "CH4 (non-fossil)"
# Over 100 years, from the IPCC's assessment reports. AR6 gives methane in Table 7.SM.7 of its
# first volume, and methane of a known origin in Table 7.15.
GWP_SETS = {
    "SAR": {METHANE: 21.0, NITROUS_OXIDE: 310.0},
    "AR4": {METHANE: 25.0, NITROUS_OXIDE: 298.0},
    "AR5": {METHANE: 28.0, NITROUS_OXIDE: 265.0},
    "AR6": {METHANE: 27.9, NITROUS_OXIDE: 273.0, FOSSIL: 29.8, NON_FOSSIL: 27.0},
}

_NAMES = {
    CO2: "carbon dioxide|이산화탄소|탄산가스",
    METHANE: "methane|메탄|메테인|메탄가스",
    NITROUS_OXIDE: "nitrous oxide|dinitrogen monoxide|아산화질소|일산화이질소|산화이질소",
    "SF6": "sulphur hexafluoride|sulfur hexafluoride|육불화황|6불화황|육플루오린화황|육불화유황",
    "NF3": "nitrogen trifluoride|삼불화질소|3불화질소|삼플루오린화질소",
    "CF4": "tetrafluoromethane|사불화탄소|사플루오린화탄소",
    "C2F6": "hexafluoroethane|육불화에탄",
    "HFCS": "hydrofluorocarbons|수소불화탄소",
    "PFCS": "perfluorocarbons|과불화탄소",
    "C": "carbon|탄소",
    EQUIVALENT: "CO2e|CO2eq|CO2 equivalent|CO2 equivalents|CO2환산|이산화탄소 환산",
}
_ORIGINS = {FOSSIL: "fossil|화석", NON_FOSSIL: "non-fossil|biogenic|비화석|생물기원"}


def _folded(name: str) -> str:
    return re.sub(r"[\s_.,()-]", "", unicodedata.normalize("NFKC", name)).upper()


def _spellings() -> dict[str, str]:
    """A name may stand beside its formula, on either side: 메탄(CH4)."""
    keys: dict[str, str] = {}
    for key, names in _NAMES.items():
        for name in names.split("|"):
            keys |= dict.fromkeys(map(_folded, (name, name + key, key + name)), key)
    methanes = [METHANE, *(name for name, key in keys.items() if key == METHANE)]
    for key, origins in _ORIGINS.items():
        for origin in map(_folded, origins.split("|")):
            keys |= {text: key for name in methanes for text in (name + origin, origin + name)}
    return keys


_KEYS = _spellings()


@lru_cache(maxsize=1024)
def gas_key(name: str) -> str:
    """One spelling for CH₄, ch4 and 메탄, for HFC-134a and HFC134A, and for CO2e and CO₂-eq."""
    return _KEYS.get(_folded(name), _folded(name))


def molecule(key: str) -> str:
    """The gas, whatever its origin."""
    return METHANE if key in _ORIGINS else key


def potentials(gwp_set: str | None, others: Mapping[str, float]) -> dict[str, float]:
    """By `gas_key`. The inventory's own figures come before those of its set."""
    own: dict[str, float] = {}
    for name, gwp in others.items():
        key = gas_key(name)
        if own.get(key, gwp) != gwp:
            raise Refusal.of("invalid_value", N_("%(name)s is defined twice."), name=name)
        if key in (CO2, EQUIVALENT) and gwp != 1:
            raise Refusal.of("invalid_value", N_("The warming potential of CO₂ is 1."))
        own[key] = gwp
    return {CO2: 1.0, EQUIVALENT: 1.0} | GWP_SETS.get(gwp_set or "", {}) | own
