"""The SI prefix that suits a figure: 0.3 µV in place of 0.0000003 V."""

import math
import re

from labunc.metrology.units.reader import read_unit

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}
# The largest power of ten with which each unit is written. Nobody reports a length in km.
_LARGEST = dict.fromkeys(("V", "A", "Ω", "Hz", "Pa", "W", "N", "N·m", "J"), 9)
_LARGEST |= {"g": 3, "m": 0, "s": 0, "L": 0, "F": 0, "H": 0, "S": 0}
_RANGE = re.compile(r"[-+±]?[\d.,]+\s*(\S+)")


def suited_to(size: float, unit: str) -> str:
    """The multiple of `unit` in which `size` is from 0.1 to 100; the same unit if it has none."""
    if not size or (base := _base_of(unit)) is None:
        return unit
    in_base = abs(size) * read_unit(unit).factor_to(read_unit(base))
    power = 3 * math.floor(math.log10(in_base * 10 * (1 + 1e-12)) / 3)
    return _PREFIXES[max(-12, min(power, _LARGEST[base]))] + base


def of_range(range_name: str, unit: str) -> str:
    """The unit in a range's name, "100 mV", if that is a multiple of `unit`; or else `unit`."""
    named, base = _RANGE.match(range_name), _base_of(unit)
    return named[1] if named and base and _base_of(named[1]) == base else unit


def _base_of(unit: str) -> str | None:
    spelt = unit.replace("μ", "µ").replace("\N{OHM SIGN}", "Ω")
    if spelt in _LARGEST:
        return spelt
    return spelt[1:] if spelt[:1] in _PREFIXES.values() and spelt[1:] in _LARGEST else None
