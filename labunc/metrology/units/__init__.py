"""Units: reading them, and converting by plain factors and offsets."""

import math
from functools import lru_cache

from labunc.metrology.units import doubts, zeros
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.symbols import QUALIFIERS, Kind
from labunc.metrology.units.unit import Unit
from labunc.notices import N_, Notice, Refusal

__all__ = [
    "as_differences",
    "component_warnings",
    "conversion_warnings",
    "convert_difference",
    "convert_value",
]

# Pairs of units. Every row of a report converts between the same few.
_REMEMBERED = 1024


def convert_difference(difference: float, given: str | None, wanted: str | None) -> float:
    """A difference or an uncertainty in another unit: by scale alone. May raise `unit_mismatch`.

    That of a level is in dB, and that of a qualified unit need not repeat the qualifier.
    """
    if given == wanted:
        return difference
    return _finite(difference * _step(given, wanted))


def convert_value(value: float, given: str | None, wanted: str | None) -> float:
    """A value in another unit: 20 °C is 68 °F. May raise `unit_mismatch`."""
    if given == wanted:
        return value
    factor, offset = _scale(given, wanted)
    return _finite(value * factor + offset)


def conversion_warnings(given: str | None, wanted: str | None) -> list[Notice]:
    """What a conversion has to assume. One that is refused has no warnings."""
    return list(_assumptions(given, wanted))


@lru_cache(maxsize=_REMEMBERED)
def _assumptions(given: str | None, wanted: str | None) -> list[Notice]:
    try:
        before, after = as_differences(read_unit(given), read_unit(wanted))
        _factor(before, after)
    except Refusal:
        return []
    checks = (
        doubts.of_any_conversion,
        doubts.of_pressures,
        doubts.of_rotation,
        doubts.of_lookalikes,
    )
    return [notice for check in checks for notice in check(before, after)]


def component_warnings(name: str, value: float, given: str, wanted: str | None) -> list[Notice]:
    """The warnings of an absolute uncertainty in `given`, of an input in `wanted`."""
    notices = [n for n in conversion_warnings(given, wanted) if n.code != "assumed_pressure"]
    if _may_be_relative(value, read_unit(given), read_unit(wanted)):
        template = N_(
            "A component of %(name)s is in %(unit)s but is not relative, so it was taken as a "
            "plain number. If it is a share of the value, mark it as relative."
        )
        return [Notice.of("relative_or_absolute", template, name=name, unit=given)]
    return notices


def _may_be_relative(value: float, given: Unit, wanted: Unit) -> bool:
    """1 % beside 9.79 µmol/mol is 10 000 µmol/mol, which is seldom what was meant."""
    fraction = given.lone(Kind.FRACTION)
    if not fraction or fraction.fraction_of or math.isclose(given.scale, wanted.scale):
        return False
    is_trace = given.scale < 1e-3 and wanted.scale < 1e-3  # ppb beside mg/kg
    # Near one, as a purity is, the two readings hardly differ. A plain zero has no share.
    is_near_one = math.isclose(abs(value) * wanted.scale, 1, rel_tol=0.2)
    is_plain = is_near_one or not (value or wanted.powers)
    return not (is_trace or is_plain)


def as_differences(given: Unit, wanted: Unit) -> tuple[Unit, Unit]:
    """The two units without what only a value has: a level's reference, an unrepeated qualifier."""
    if zeros.is_gain(given) and zeros.is_level(wanted):
        return given, given
    if zeros.is_level(given) and zeros.is_gain(wanted):
        return wanted, wanted
    if given.without(QUALIFIERS) == given:
        return given, wanted.without(QUALIFIERS)
    return given, wanted


@lru_cache(maxsize=_REMEMBERED)
def _step(given: str | None, wanted: str | None) -> float:
    return _factor(*as_differences(read_unit(given), read_unit(wanted)))


@lru_cache(maxsize=_REMEMBERED)
def _scale(given: str | None, wanted: str | None) -> tuple[float, float]:
    before, after = read_unit(given), read_unit(wanted)
    return _factor(before, after), before.offset_to(after)


def _factor(given: Unit, wanted: Unit) -> float:
    """With no model between them, mg/kg never becomes µmol/mol."""
    ratios = [s for s, _ in (*given.powers, *wanted.powers) if s.kind is Kind.RATIO]
    if len({symbol.fraction_of for symbol in ratios}) > 1:
        template = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
        raise Refusal.of("unit_mismatch", template, given=str(given), wanted=str(wanted))
    return given.factor_to(wanted)


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise Refusal.of("invalid_value", N_("This must be a finite number."))
    return number
