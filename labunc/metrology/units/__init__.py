"""Units: reading them, and converting by plain factors and offsets."""

import math

from labunc.metrology.units.fractions import are_confused
from labunc.metrology.units.reader import fraction_of, read_unit
from labunc.notices import N_, Notice, Refusal

__all__ = ["conversion_warnings", "convert_difference", "convert_value"]


def convert_difference(difference: float, given: str | None, wanted: str | None) -> float:
    """A difference or an uncertainty in another unit: by scale alone. May raise `unit_mismatch`."""
    if given == wanted:
        return difference
    if len({fraction_of(given), fraction_of(wanted)} - {frozenset()}) > 1:
        message = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
        raise Refusal.of("unit_mismatch", message, given=given or "", wanted=wanted or "")
    return _finite(difference * read_unit(given).factor_to(read_unit(wanted)))


def convert_value(value: float, given: str | None, wanted: str | None) -> float:
    """A value in another unit: 20 °C is 68 °F. May raise `unit_mismatch`."""
    if given == wanted:
        return value
    scaled = convert_difference(value, given, wanted)
    return _finite(scaled + read_unit(given).offset_to(read_unit(wanted)))


def conversion_warnings(given: str | None, wanted: str | None) -> list[Notice]:
    """What had to be assumed to convert from one unit to the other."""
    if not are_confused(read_unit(given), read_unit(wanted), ()):
        return []
    template = N_(
        "%(given)s and %(wanted)s are fractions of different quantities, but were "
        "converted as plain numbers. Check whether the model needs molar masses or "
        "densities."
    )
    return [Notice.of("different_fractions", template, given=given or "", wanted=wanted or "")]


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise Refusal.of("invalid_value", N_("This must be a finite number."))
    return number
