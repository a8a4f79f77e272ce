"""Units that are written out, such as kilometres or pound_force. Pint knows their sizes.

Pint is never left to guess at a prefix or a plural, for it reads cfm as a centifermi.
"""

from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from labunc.metrology.units.symbols import TEMPERATURE, Doubt, Kind, Symbol
from labunc.metrology.units.vocabulary import PREFIXES, SYMBOLS

_SHORTEST_NAME = 4
_FACTORS = {
    text: factor
    for symbol, (name, factor) in PREFIXES.items()
    for text in (symbol, name)
    if len(text) > 2 or text in "nμumckMG"
}
# Everyday words, and measures that differ from one country or trade to another.
_UNSURE_WORDS = (
    "point dot pica hand link chain rod pole perch section league fifth shot cup pint quart gill "
    "bag stone quarter barrel bushel peck dram grade circle shake gamma lambda "
    "gravity rads pond candle blob decade century month teaspoon tablespoon fluid_ounce "
    "hundredweight therm quad jute"
)
_UNSURE = frozenset(_UNSURE_WORDS.split())
# What Pint defines otherwise than the vocabulary does, or without its kind.
_IN_VOCABULARY = {
    **{"turn": "r", "radian": "rad", "degree": "°", "arcminute": "′", "arcsecond": "″"},
    **{"hertz": "Hz", "becquerel": "Bq", "curie": "Ci", "gray": "Gy", "sievert": "Sv"},
    **{"watt": "W", "percent": "%", "permille": "‰", "decibel": "dB", "neper": "Np"},
    **{"gallon": "gal", "horsepower": "hp", "calorie": "cal", "ton": "ton"},
    **{"gauss": "G", "oersted": "Oe", "maxwell": "Mx"},
}


@lru_cache(maxsize=4096)
def named(word: str) -> Symbol | None:
    """A short symbol that only Pint knows is read with a doubt."""
    if not word.lstrip("°").isidentifier():
        return None
    if word in _defined():
        return _symbol(word, word, 1.0)
    spelt = word.lower() if word[1:].islower() or word.isupper() else word
    for prefix, factor in {"": 1.0, **_FACTORS}.items():
        text = word if 0 < len(prefix) < 3 else spelt
        stem = text.removeprefix(prefix) if text.startswith(prefix) else ""
        for name in (stem, stem.removesuffix("s")):
            is_long = len(name) >= _SHORTEST_NAME or (len(prefix) > 2 and len(name) == 3)
            if is_long and name in _defined() and not (prefix and name in _UNSURE):
                return _symbol(word, name, factor)
    return None


def _symbol(word: str, name: str, factor: float) -> Symbol | None:
    registry = _registry()
    full_name = registry.get_name(name)
    if full_name in _IN_VOCABULARY and not name.endswith("_ton"):
        known = SYMBOLS[_IN_VOCABULARY[full_name]]
        doubt = None if "_" in name else known.doubt
        return known._replace(text=word, scale=factor * known.scale, doubt=doubt, dsi="")
    unit = registry.Unit(registry.UnitsContainer({full_name: 1}))
    zero, one = (registry.Quantity(x, unit).to_base_units() for x in (0.0, 1.0))
    dimension = frozenset((base, Fraction(n)) for base, n in unit.dimensionality.items())
    if zero.magnitude and dimension != TEMPERATURE:
        return None  # logarithmic: no factor converts it
    scale = factor * float(one.magnitude - zero.magnitude)
    if scale <= 0:
        return None
    doubt = None
    if name in _UNSURE or (len(name) < _SHORTEST_NAME and name != full_name and "_" not in name):
        coherent = f"{one.units:~P}"
        doubt = Doubt(word, f"{scale:.7g} {coherent}".strip(), coherent or "1")
    kind = Kind.ANGLE if "radian" in str(one.units) and not dimension else Kind.PLAIN
    return Symbol(word, scale, dimension, kind, float(zero.magnitude), doubt=doubt)


@cache
def _registry() -> Any:
    import pint  # takes over half a second, which the usual units should not cost

    return pint.UnitRegistry()


@cache
def _defined() -> frozenset[str]:
    """Taken before any look-up, because Pint adds each name that it guesses."""
    return frozenset(_registry()) - {"alpha", "sigma", "zeta"}
