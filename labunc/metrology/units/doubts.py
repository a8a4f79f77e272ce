"""The warnings of a conversion that gives a number, but had to assume something for it."""

from collections.abc import Iterable, Iterator

from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.symbols import (
    AMOUNT,
    MASS,
    PRESSURE,
    RATE,
    VOLUME,
    Doubt,
    Kind,
)
from labunc.metrology.units.unit import Unit, collected
from labunc.notices import N_, Notice

# The units within each group share a dimension, yet measure different things.
_LOOKALIKES = (
    {Kind.HERTZ, Kind.BECQUEREL},
    {Kind.GRAY, Kind.SIEVERT},
    {Kind.WATT, Kind.VOLT_AMPERE, Kind.VAR},
    {Kind.ANGLE, Kind.FRACTION},
)


def of_any_conversion(given: Unit, wanted: Unit, inputs: Iterable[Unit] = ()) -> Iterator[Notice]:
    """`inputs` are the units of a model that leads from the one to the other."""
    quotient = given * wanted**-1
    yield from two_meanings(quotient)
    unknown = [s.text for s, _ in given.powers if s.kind in (Kind.UNKNOWN, Kind.REMARK)]
    if unknown and given.factor_to(wanted) != 1:
        template = N_(
            "“%(word)s” is not known. To convert “%(given)s” to “%(wanted)s”, it was taken as a "
            "name that does not change the unit's size."
        )
        yield Notice.of(
            "unknown_unit", template, word=unknown[0], given=str(given), wanted=str(wanted)
        )
    if _are_different_fractions(given, wanted, inputs):
        template = N_(
            "%(given)s and %(wanted)s are fractions of different quantities, but were converted "
            "as plain numbers. Check whether molar masses or densities are needed."
        )
        yield _between("different_fractions", template, given, wanted)


def two_meanings(unit: Unit) -> Iterator[Notice]:
    """Where a symbol cancels, as from gal/min to gal/h, its meaning does not matter."""
    for doubt, _ in collected((s.doubt, power) for s, power in unit.powers if s.doubt):
        yield of_symbol(doubt)


def of_symbol(doubt: Doubt) -> Notice:
    template = N_(
        "“%(symbol)s” has more than one meaning, and is read as %(reading)s. To leave no doubt, "
        "write one of these: %(choices)s."
    )
    return Notice("ambiguous_unit", template, doubt._asdict())


def of_pressures(given: Unit, wanted: Unit) -> Iterator[Notice]:
    """Only a value depends on where its scale has its zero; a difference does not."""
    if given.dimension == PRESSURE and given.pressure_zero != wanted.pressure_zero:
        template = N_(
            "Only one of “%(given)s” and “%(wanted)s” says whether it is a gauge or an absolute "
            "pressure. The other was taken to be the same. Mark it with (g) or (a)."
        )
        yield _between("assumed_pressure", template, given, wanted)


def of_rotation(given: Unit, wanted: Unit) -> Iterator[Notice]:
    """Between angles and counts stands a factor of 2π, which a model may hold already."""
    if given.turns_to(wanted):
        template = N_(
            "From “%(given)s” to “%(wanted)s”, one revolution was taken as 2π rad, or 360°. "
            "Check that this factor is not applied a second time."
        )
        yield _between("angle_or_count", template, given, wanted)
    elif any(
        one.power_of(Kind.ANGLE) and _is_frequency(other)
        for one, other in ((given, wanted), (wanted, given))
    ):
        template = N_(
            "“%(given)s” was converted to “%(wanted)s” with no factor of 2π. An angular velocity "
            "is 2π times its frequency: check whether that factor is needed."
        )
        yield _between("angle_or_count", template, given, wanted)
    elif given.power_of(Kind.REVOLUTION) != wanted.power_of(Kind.REVOLUTION) and _is_driven(given):
        template = N_(
            "From “%(given)s” to “%(wanted)s”, a revolution was counted as 1. If the model needs "
            "an angle, as with a torque or a radius, it must hold the factor 2*pi."
        )
        yield _between("angle_or_count", template, given, wanted)


def of_lookalikes(given: Unit, wanted: Unit) -> Iterator[Notice]:
    """For a quantity that is converted as it stands, with no model to account for the change."""
    before, after = ({symbol.kind for symbol, _ in unit.powers} for unit in (given, wanted))
    pairs = ((before & kinds, after & kinds) for kinds in _LOOKALIKES)
    if any(one and other and one.isdisjoint(other) for one, other in pairs):
        template = N_(
            "“%(given)s” and “%(wanted)s” are units of different quantities, but were converted "
            "as if they were of one."
        )
        yield _between("different_quantities", template, given, wanted)


def _between(code: str, template: str, given: Unit, wanted: Unit) -> Notice:
    return Notice.of(code, template, given=str(given), wanted=str(wanted))


def _is_frequency(unit: Unit) -> bool:
    """1/s is also the SI's unit of angular velocity, but Hz and 1/min are not."""
    if unit.dimension != RATE or unit.power_of(Kind.ANGLE):
        return False
    is_per_minute = len(unit.powers) == 1 and unit.scale != 1
    return bool(unit.power_of(Kind.HERTZ)) or is_per_minute


def _is_driven(unit: Unit) -> bool:
    """Whether it is the product of several units, of which one holds a length."""
    dimensions = (dict(read_unit(text).dimension) for text, _ in unit.typed)
    return len(unit.typed) > 1 and any("[length]" in dimension for dimension in dimensions)


def _are_different_fractions(given: Unit, wanted: Unit, inputs: Iterable[Unit]) -> bool:
    """Whether one kind of fraction becomes another with no molar mass, density or the like."""
    before, after = _wholes(given), _wholes(wanted)
    if not (before and after) or before & after:
        return False
    dimensions = (set(dict(unit.dimension)) for unit in inputs)
    return not any(names & before and names & after for names in dimensions)


def _wholes(unit: Unit) -> set[str]:
    fractions = (symbol.fraction_of for symbol, _ in unit.powers)
    return {name for whole in fractions if whole in (MASS, AMOUNT, VOLUME) for name, _ in whole}
