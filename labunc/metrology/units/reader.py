"""Read a unit as a laboratory writes it: `㎎/ℓ`, `g/100 mL`, `mg N/L`, `J/(mol·K)`, `m s-1`.

A text is understood whole, or else it is one label that converts only to itself.
"""

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from labunc.metrology.units.spellings import plain
from labunc.metrology.units.symbols import QUALIFIERS, Doubt, Kind, Symbol, label
from labunc.metrology.units.syntax import NotUnderstood, words_of
from labunc.metrology.units.terms import terms_of
from labunc.metrology.units.unit import ONE, Term, Unit, written
from labunc.notices import N_, Refusal

MOST_CHARACTERS = 100

_HARDNESS = re.compile(r"(HV|HK|HB[WS]?|HR(?:[A-HK]|\d\d[NT])W?|Shore|IRHD) ?([\d.,/ ]*|[A-DO]+)")
# A level per metre or per hertz is one level: dBm/MHz is not a millionth of dBm/Hz.
_LEVEL = re.compile(
    r"dB ?(?:\([^()]+\)|re .+|SPL|HL|[A-Z]|[μum]?[VAW]|m)|dB ?[^\W\d]+/(?:[kMG]?Hz|[cm]?m(?:\^?2)?)"
)
_LOGARITHM = re.compile(r"(?<![A-Za-z])(?:[Ll]og|LOG|l[gn]\b)")

# A speed or an acceleration that has lost the space in "m s-1".
_PER_MILLISECOND = re.compile(r"(?<!\w)ms\^?-[12]")
_METRE_OR_MILLI = Doubt("ms⁻¹", "1000/s", "m/s, m/s², 1/ms")


@lru_cache(maxsize=1024)
def read_unit(text: str | None) -> Unit:
    """No text is the unit one."""
    terms = read_terms(text)
    if not terms:
        return ONE
    qualifying = [term for term in terms if term.symbol.kind in QUALIFIERS]
    sized = [term for term in terms if term.symbol.kind not in QUALIFIERS]
    if not Unit(tuple(sized)).dimension and any(symbol.dimension for symbol, _ in sized):
        terms = (Term(_ratio(sized), Fraction(1)), *qualifying)
    named = [term for term in terms if term.symbol.kind is not Kind.NUMBER]
    zero = named[0].symbol.zero if len(named) == 1 and named[0].power == 1 else 0.0
    typed = (((text or "").strip(), Fraction(1)),)
    return replace(ONE * Unit(terms), zero=zero, typed=typed)


@lru_cache(maxsize=1024)
def read_terms(text: str | None) -> tuple[Term, ...]:
    """The symbols in the order of the text, before any of them cancel."""
    if text is None or text.strip() in ("", "1", "-"):
        return ()
    if len(text) > MOST_CHARACTERS:
        raise Refusal.of(
            "invalid_value",
            N_("At most %(max_length)s characters are allowed."),
            max_length=MOST_CHARACTERS,
        )
    spelt = plain(text)
    try:
        return tuple(_understood(spelt))
    except NotUnderstood:
        return (Term(label(spelt, Kind.OPAQUE), Fraction(1)),)


def _understood(text: str) -> list[Term]:
    if hardness := _HARDNESS.fullmatch(text):
        scale = hardness[2].replace(" ", "").replace(",", ".")
        symbols = [label(hardness[1]), *([label(scale, Kind.BASIS)] if scale else [])]
        return [Term(symbol, Fraction(1)) for symbol in symbols]
    if _LEVEL.fullmatch(text):
        name = re.sub(r"u(?=[VAW]|Pa)", "μ", re.sub(r"[ ()]", "", text))
        return [Term(label(name, Kind.LEVEL), Fraction(1))]
    if _LOGARITHM.search(text):
        raise NotUnderstood
    terms = terms_of(words_of(text))
    if _PER_MILLISECOND.search(text):
        terms = [
            Term(symbol._replace(doubt=_METRE_OR_MILLI) if symbol.text == "ms" else symbol, power)
            for symbol, power in terms
        ]
    named = [symbol for symbol, _ in terms if symbol.kind is not Kind.NUMBER]
    unqualified = [symbol for symbol in named if symbol.kind not in QUALIFIERS]
    # A qualified °C could be scaled, but would lose its zero.
    if len(named) > len(unqualified) == 1 and unqualified[0].zero:
        raise NotUnderstood
    if not all(abs(power) <= 99 for _, power in terms):
        raise NotUnderstood
    return terms


def _ratio(terms: list[Term]) -> Symbol:
    """A ratio such as µmol/mol stays whole, so that a result can be given in it."""
    above = Unit(tuple(term for term in terms if term.power > 0))
    doubt = next((symbol.doubt for symbol, _ in terms if symbol.doubt), None)
    scale = Unit(tuple(terms)).scale
    return Symbol(written(terms), scale, kind=Kind.RATIO, fraction_of=above.dimension, doubt=doubt)
