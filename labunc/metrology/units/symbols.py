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
_PREFIXES |= {"μ": 1e-6, "u": 1e-6, "G": 1e9, "p": 1e-12}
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
    "ohm": _si(1.0, 1, 2, -3, -2),
    "S": _si(1.0, -1, -2, 3, 2),
    "F": _si(1.0, -1, -2, 4, 2),
    "T": _si(1.0, 1, 0, -2, -1),
    "VA": _si(1.0, 1, 2, -3),
    "Wh": _si(3600.0, 1, 2, -2),
    "Bq": _si(1.0, 0, 0, -1),
    "Gy": _si(1.0, 0, 2, -2),
    "Sv": _si(1.0, 0, 2, -2),
    "bar": _si(1e5, 1, -1, -2),
    "K": Meaning(1.0, TEMPERATURE),
}
_HENRY = _si(1.0, 1, 2, -2, -2)
_MOLAR = _si(1e3, 0, -3, 0, 0, 1)
_OTHERS = {
    "min": _si(60.0, 0, 0, 1),
    "h": _si(3600.0, 0, 0, 1),
    "d": _si(86_400.0, 0, 0, 1),
    "t": _si(1e3, 1),
    "lb": _si(0.45359237, 1),
    "in": _si(0.0254, 0, 1),
    "ft": _si(0.3048, 0, 1),
    "Å": _si(1e-10, 0, 1),
    "cc": _si(1e-6, 0, 3),
    "kgf": _si(9.80665, 1, 1, -2),
    "hPa": _si(100.0, 1, -1, -2),
    "atm": _si(101_325.0, 1, -1, -2),
    "mmHg": _si(133.322387415, 1, -1, -2),
    "psi": _si(0.45359237 * 9.80665 / 0.0254**2, 1, -1, -2),
    "kcal": _si(4184.0, 1, 2, -2),
    "arcmin": _si(math.pi / 10_800),
    "arcsec": _si(math.pi / 648_000),
} | {
    prefix + symbol: unit._replace(scale=_PREFIXES[prefix] * unit.scale)
    for prefix in ("", "m", "μ", "u")
    for symbol, unit in (("H", _HENRY), ("M", _MOLAR))
}
COMMON = {
    prefix + symbol: unit._replace(scale=factor * unit.scale)
    for prefix, factor in _PREFIXES.items()
    for symbol, unit in _PREFIXED.items()
} | _OTHERS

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
_OF_THE_TRADE = {"NTU", "FNU", "CFU", "MPN", "IU", "dB", "dBm", "HRC", "HV", "HBW"}


@lru_cache(maxsize=4096)
def known(symbol: str) -> Meaning | None:
    if symbol in _SETTLED:
        return _SETTLED[symbol]
    if symbol in _FALSE_FRIENDS | _OF_THE_TRADE or not symbol.lstrip("°").isidentifier():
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
