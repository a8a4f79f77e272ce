"""What one unit symbol means. Pint is asked only about symbols that are not settled here."""

import math
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

Dimension = frozenset[tuple[str, Fraction]]


def _base(name: str) -> Dimension:
    return frozenset({(name, Fraction(1))})


TEMPERATURE = _base("[temperature]")


class Meaning(NamedTuple):
    """A reading x is x·scale + zero in SI units."""

    scale: float
    dimension: Dimension = frozenset()
    zero: float = 0.0


def _si(scale: float, *powers: int) -> Meaning:
    bases = ("[mass]", "[length]", "[time]", "[current]", "[substance]")
    return Meaning(
        scale, frozenset((b, Fraction(n)) for b, n in zip(bases, powers, strict=False) if n)
    )


# Pint takes over half a second to load, which the commonest units should not cost.
_PREFIXES = {"": 1.0, "M": 1e6, "k": 1e3, "d": 0.1, "c": 0.01, "m": 1e-3, "n": 1e-9}
_PREFIXES |= {"μ": 1e-6, "u": 1e-6}
_PREFIXED = {
    "rad": _si(1.0),
    "g": _si(1e-3, 1),
    "m": _si(1.0, 0, 1),
    "L": _si(1e-3, 0, 3),
    "l": _si(1e-3, 0, 3),
    "s": _si(1.0, 0, 0, 1),
    "Hz": _si(1.0, 0, 0, -1),
    "A": _si(1.0, 0, 0, 0, 1),
    "mol": _si(1.0, 0, 0, 0, 0, 1),
    "N": _si(1.0, 1, 1, -2),
    "Pa": _si(1.0, 1, -1, -2),
    "J": _si(1.0, 1, 2, -2),
    "W": _si(1.0, 1, 2, -3),
    "V": _si(1.0, 1, 2, -3, -1),
    "Ω": _si(1.0, 1, 2, -3, -2),
    "K": Meaning(1.0, TEMPERATURE),
}
COMMON = {
    prefix + symbol: unit._replace(scale=factor * unit.scale)
    for prefix, factor in _PREFIXES.items()
    for symbol, unit in _PREFIXED.items()
} | {"min": _si(60.0, 0, 0, 1), "h": _si(3600.0, 0, 0, 1)}

_SPELLINGS = {
    "% percent wt% vol% mol% at%": Meaning(1e-2),
    "dimensionless": Meaning(1.0),
    "‰": Meaning(1e-3),
    "ppm ppmv ppmw": Meaning(1e-6),
    "ppb ppbv ppbw": Meaning(1e-9),
    "° deg": Meaning(math.pi / 180),
    "′ '": Meaning(math.pi / 10_800),
    "′′ '' \"": Meaning(math.pi / 648_000),
    "°C": Meaning(1.0, TEMPERATURE, 273.15),
    "°F": Meaning(5 / 9, TEMPERATURE, 459.67 * 5 / 9),
    "°K": Meaning(1.0, TEMPERATURE),
    "m°C": Meaning(1e-3, TEMPERATURE),
    "Δ°C": Meaning(1.0, TEMPERATURE),
    "Δ°F": Meaning(5 / 9, TEMPERATURE),
}
_SETTLED = COMMON | {
    name: meaning for names, meaning in _SPELLINGS.items() for name in names.split()
}

# Pint would read a picohenry, a picopint, parsecs, carats, an exaampere or a short ton; a
# laboratory means something else, or one of several things.
_FALSE_FRIENDS = {"pH", "ppt", "pcs", "cts", "EA", "au", "mau", "ton", "tons", "mil", "mt", "rpm"}


@lru_cache(maxsize=4096)
def known(symbol: str) -> Meaning | None:
    if symbol in _SETTLED:
        return _SETTLED[symbol]
    if symbol in _FALSE_FRIENDS or not symbol.lstrip("°").isidentifier():
        return None
    registry = _registry()
    try:
        unit = registry.Unit(registry.UnitsContainer({registry.get_name(symbol): 1}))
        zero, one = (registry.Quantity(x, unit).to_base_units().magnitude for x in (0.0, 1.0))
    except (AttributeError, KeyError, TypeError, ValueError):  # the bases of Pint's errors
        return None
    dimension = frozenset((name, Fraction(n)) for name, n in unit.dimensionality.items())
    if zero and dimension != TEMPERATURE:
        return None  # logarithmic, like dB: no factor converts it
    return Meaning(float(one - zero), dimension, float(zero))


def meaning(symbol: str) -> Meaning:
    """A symbol that nobody knows (`NTU`, `a.u.`) is its own dimension."""
    return known(symbol) or Meaning(1.0, _base(symbol))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
