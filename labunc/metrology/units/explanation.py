"""How a unit was read, for the person who is typing it."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from labunc.metrology.units import doubts
from labunc.metrology.units.reader import read_terms
from labunc.metrology.units.symbols import PRESSURE_ZEROS, QUALIFIERS, Kind
from labunc.metrology.units.unit import Term, written
from labunc.notices import N_, Notice

# These need the person's attention; the others only confirm.
CAUTIONS = ("ambiguous_unit", "unknown_unit")

_OF_KIND = {
    Kind.OPAQUE: (
        "unknown_unit",
        N_("This unit is not understood. It is printed as typed, and converts only to itself."),
    ),
    Kind.UNKNOWN: (
        "unknown_unit",
        N_("“%(word)s” is not a known unit. It is kept as a label, and converts only to itself."),
    ),
    Kind.REMARK: (
        "unknown_unit",
        N_("“%(word)s” is not known. It is kept as a qualifier, which both units must share."),
    ),
    Kind.SUBSTANCE: (
        "qualifier",
        N_("“%(word)s” is read as a substance. The unit converts only to units of the same one."),
    ),
    Kind.BASIS: (
        "qualifier",
        N_("“%(word)s” is read as a basis or scale. The unit converts only to units on the same."),
    ),
    Kind.GAUGE: ("pressure", N_("A gauge pressure, which does not convert to an absolute one.")),
    Kind.ABSOLUTE: ("pressure", N_("An absolute pressure, which does not convert to a gauge one.")),
    Kind.LEVEL: ("level", N_("A level. Its differences and its uncertainty are in dB.")),
    Kind.REVOLUTION: ("count", N_("A revolution or cycle is a count: 60 r/min is 1 Hz.")),
}
_UNLIKELY_ALONE = {
    "C": N_("Read as the coulomb. For a temperature, write °C."),
    "F": N_("Read as the farad. For a temperature, write °F."),
    "PS": N_("Read as the metric horsepower, 735.49875 W."),
    "M": N_("Read as mol/L. For a metre, write m."),
}
_OF_SEVERAL_SIZES = ("ppt", "ton", "tons", "mil", "mils", "mt", "MT")


def explain(text: str, read: Callable[[str], Sequence[Term]] = read_terms) -> list[Notice]:
    """Nothing, where the reading is obvious. May raise `Refusal`."""
    return list({notice.text(): notice for notice in _notices(text, read(text))}.values())


def _notices(text: str, terms: Sequence[Term]) -> Iterator[Notice]:
    kinds = {symbol.kind for symbol, _ in terms}
    is_whole = not kinds & {Kind.OPAQUE, Kind.LEVEL, *QUALIFIERS, *PRESSURE_ZEROS}
    if terms and is_whole and _bare(written(terms)) != _bare(text):
        yield Notice.of("read_as", N_("Read as %(unit)s."), unit=written(terms))
    if text.strip() in _UNLIKELY_ALONE:
        yield Notice.of("read_as", _UNLIKELY_ALONE[text.strip()])
    for symbol, _ in terms:
        if symbol.doubt:
            yield doubts.of_symbol(symbol.doubt)
        elif symbol.text in _OF_SEVERAL_SIZES:
            template = N_("“%(word)s” has more than one meaning, so it converts only to itself.")
            yield Notice.of("ambiguous_unit", template, word=symbol.text)
        elif symbol.kind in _OF_KIND:
            yield Notice.of(*_OF_KIND[symbol.kind], word=symbol.text)


def _bare(text: str) -> str:
    """Without the differences that nobody could misread: ㎎ and mg, m2 and m², N m and N·m."""
    spaced = re.sub(r"[\s·]+", " ", unicodedata.normalize("NFKC", text).strip())
    return re.sub(r"\^|(?<=\d) ", "", spaced)
