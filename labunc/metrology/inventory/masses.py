"""The way from the units of a source's parameters to tonnes of a gas."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from labunc.metrology.inventory.gases import gas_key
from labunc.metrology.units.reader import read_terms
from labunc.metrology.units.symbols import MASS, Doubt, Kind, Symbol, label
from labunc.metrology.units.unit import ONE, Term, Unit
from labunc.metrology.units.vocabulary import SYMBOLS
from labunc.notices import N_, Refusal

# An inventory has no knots or grains, and energy statistics use the International Table's calorie.
_KILOTONNE = re.compile(r"(?<![A-Za-z])kt(?![a-z])")
_SETTLED = {
    "Mg": SYMBOLS["t"],
    "ML": SYMBOLS["ML"]._replace(doubt=None),
    "gr": SYMBOLS["g"]._replace(text="gr", doubt=Doubt("gr", "1 g", "g, grain")),
    **{f"{prefix}cal": SYMBOLS[f"{prefix}cal_it"] for prefix in ("", *"kMGTP")},
}
_NAMING = (Kind.SUBSTANCE, Kind.REMARK)
_NOT_UNDERSTOOD = (Kind.OPAQUE, Kind.UNKNOWN)


class Mass(NamedTuple):
    """What one unit of a source's product is in tonnes, and of which gas, if the units say."""

    tonnes: float
    gas: str | None
    product: Unit


@lru_cache(maxsize=1024)
def read(text: str | None) -> Unit:
    """A substance is a dimension of its own, so that t C never passes for t CO2."""
    return math.prod((Unit((term,)) for term in terms(text)), start=ONE)


def terms(text: str | None) -> list[Term]:
    """In the order of the text, before any of them cancel."""
    wide = "".join(unicodedata.normalize("NFKC", c) if c.isalpha() else c for c in text or "")
    return [Term(_settled(s), power) for s, power in read_terms(_KILOTONNE.sub("Gg", wide))]


def _settled(symbol: Symbol) -> Symbol:
    if symbol.kind in _NAMING:
        return label(gas_key(symbol.text), Kind.SUBSTANCE)
    return _SETTLED.get(symbol.text, symbol)


@lru_cache(maxsize=4096)
def mass_of(units: tuple[str | None, ...]) -> Mass:
    """Refuses, at the likeliest of them, units whose product is not a mass of one substance."""
    product = ONE
    for index, text in enumerate(units):
        try:
            product *= read(text)
        except Refusal as refusal:
            raise refusal.under(f"{index}.unit") from None
    named = [s for s, power in product.powers if s.kind is Kind.SUBSTANCE and power == 1][:1]
    if product.dimension != MASS.union(*(symbol.dimension for symbol in named)):
        raise _no_mass(units, product)
    return Mass(float(f"{product.scale / 1000:.14g}"), named[0].text if named else None, product)


def naming(units: Sequence[str | None], gas: str) -> int:
    """The index of the unit that the gas comes from."""
    symbol = label(gas, Kind.SUBSTANCE)
    return max(n for n, text in enumerate(units) if dict(read(text).powers).get(symbol, 0) > 0)


def _no_mass(units: Sequence[str | None], product: Unit) -> Refusal:
    strange = [symbol for symbol, _ in product.powers if symbol.kind in _NOT_UNDERSTOOD]
    unsure = [s for s, _ in product.powers if s.text in ("ton", "tons", "mt", "MT")]
    for symbol in (*strange, *unsure):
        index = next(n for n, text in enumerate(units) if symbol in dict(read(text).powers))
        template = N_("“%(word)s” is not a known unit, and no other parameter cancels it.")
        if symbol in unsure:
            template = N_("“%(word)s” has more than one meaning. For a tonne, write t.")
        return Refusal.of("unit_mismatch", template, field=f"{index}.unit", word=symbol.text)
    template = N_(
        "%(units)s does not give a mass of one gas. Check each unit, and that no parameter is "
        "missing."
    )
    field = f"{_misfit(units)}.unit"
    return Refusal.of("unit_mismatch", template, field=field, units=" × ".join(filter(None, units)))


def _misfit(units: Sequence[str | None]) -> int:
    """The first unit that is per something which no other gives; or else the last one."""
    given = {Unit(tuple(t for t in terms(text) if t.power > 0)).dimension for text in units if text}
    for index, text in enumerate(units):
        per = (Unit(tuple(t for t in terms(text) if t.power < 0)) ** -1).dimension
        if per and per not in given:
            return index if units[0] else 0  # the activity has lost its unit
    return max(index for index, text in enumerate(units) if text)
