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


_SPELLINGS = {
    "% percent wt% vol% mol% at%": Meaning(1e-2),
    "‰": Meaning(1e-3),
    "ppm ppmv ppmw": Meaning(1e-6),
    "ppb ppbv ppbw": Meaning(1e-9),
    "° deg": Meaning(math.pi / 180),
    "′ '": Meaning(math.pi / 10_800),
    "′′ '' \"": Meaning(math.pi / 648_000),
    "°C": Meaning(1.0, TEMPERATURE, 273.15),
    "°F": Meaning(5 / 9, TEMPERATURE, 459.67 * 5 / 9),
    "K °K": Meaning(1.0, TEMPERATURE),
    "Δ°C": Meaning(1.0, TEMPERATURE),
    "Δ°F": Meaning(5 / 9, TEMPERATURE),
}
_SETTLED = {name: meaning for names, meaning in _SPELLINGS.items() for name in names.split()}

# Pint would read a picohenry, a picopint, parsecs, a yarn count or a short ton; a laboratory
# means something else, or one of several things.
_FALSE_FRIENDS = frozenset(["pH", "ppt", "pcs", "au", "mau", "AU", "Nm", "ton", "tons", "mil", "mt", "rpm"])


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
