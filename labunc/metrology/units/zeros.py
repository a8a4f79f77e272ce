"""Sums of quantities whose scale has a chosen zero: levels, and gauge and absolute pressures."""

from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.symbols import PRESSURE_ZEROS, Kind
from labunc.metrology.units.unit import Unit
from labunc.metrology.units.vocabulary import SYMBOLS

# Relative to an antenna or a carrier, so that each adds to a level as a gain does.
_RELATIVE = ("dBi", "dBd", "dBc")


def is_level(unit: Unit) -> bool:
    return unit.lone(Kind.LEVEL) is not None


def is_gain(unit: Unit) -> bool:
    return unit.lone(Kind.GAIN) is not None


def is_difference_in(unit: Unit, level: Unit) -> bool:
    """Whether this is the dB between two such levels. A correction may be typed as a level."""
    gain, symbol = unit.lone(Kind.GAIN), level.lone(Kind.LEVEL)
    return bool(gain and symbol and gain.between == symbol.text)


def of_decibels(left: Unit, right: Unit, subtract: bool) -> Unit | None:
    """The unit of left ± right, if they are levels or gains that can be joined."""
    first, second = left.lone(Kind.LEVEL), right.lone(Kind.LEVEL)
    if first and first == second:
        return Unit.of(SYMBOLS["dB"]._replace(between=first.text)) if subtract else left
    if is_gain(right) and (first or is_gain(left)):
        return left
    if is_gain(left) and second:
        return left if subtract else right
    if first and second and (first.text in _RELATIVE) != (second.text in _RELATIVE):
        return left if second.text in _RELATIVE else None if subtract else right
    # An antenna factor takes a receiver's level to a field strength.
    for level, factor in ((first, right), (second, left)):
        if level and not subtract and factor == read_unit("dB/m"):
            return read_unit(f"{level.text}/m")
    return None


def of_pressures(left: Unit, right: Unit, subtract: bool) -> Unit:
    """The unit of left ± right, in the size of the left one."""
    size, zeros = left.without(PRESSURE_ZEROS), (left.pressure_zero, right.pressure_zero)
    if subtract and zeros[0] is zeros[1] is Kind.ABSOLUTE:
        return size
    if zeros[1] is None or zeros[0] in (zeros[1], Kind.ABSOLUTE):
        return left
    if subtract:
        if zeros[0] is Kind.GAUGE:
            left.factor_to(right)  # refuses: no pressure is a gauge one less an absolute one
        return size
    return size * Unit(tuple(term for term in right.powers if term.symbol.kind in PRESSURE_ZEROS))
