"""Whether two units are of one kind."""

from labunc.metrology.units import convert_difference
from labunc.notices import Refusal


def converts(given: str, wanted: str) -> bool:
    """A bare number does not count as convertible to %."""
    if not (given and wanted):
        return given == wanted
    try:
        convert_difference(1, given, wanted)
    except Refusal:
        return False
    return True
