"""Mass, amount and volume fractions are all pure numbers, yet no factor converts between them."""

from collections.abc import Iterable

from labunc.metrology.units.reader import fraction_of
from labunc.metrology.units.unit import Unit

_COMPOSITIONS = {("[mass]", 1), ("[substance]", 1), ("[length]", 3)}


def are_confused(given: Unit, wanted: Unit, inputs: Iterable[Unit]) -> bool:
    """Whether one kind of fraction becomes another with no molar mass, density or the like."""
    before, after = _bases(given), _bases(wanted)
    if not (before and after) or before & after:
        return False
    return not any(_links(unit, before, after) for unit in inputs)


def _bases(unit: Unit) -> set[str]:
    ratios = (fraction_of(symbol.text) for symbol, _ in unit.powers if not symbol.dimension)
    return {name for ratio in ratios if ratio <= _COMPOSITIONS for name, _ in ratio}


def _links(unit: Unit, before: set[str], after: set[str]) -> bool:
    names = {name for name, _ in unit.dimension}
    return bool(names & before and names & after)
