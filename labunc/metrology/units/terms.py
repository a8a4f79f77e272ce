"""Give each word of a unit its meaning, which may depend on the words before it."""

import math
import re
from fractions import Fraction

from labunc.metrology.units import qualifiers
from labunc.metrology.units.names import named
from labunc.metrology.units.spellings import SYNONYMS
from labunc.metrology.units.symbols import (
    AMOUNT,
    LENGTH,
    MASS,
    PRESSURE,
    PRESSURE_ZEROS,
    QUALIFIERS,
    VOLUME,
    Kind,
    Symbol,
    base,
    label,
    si,
)
from labunc.metrology.units.syntax import Joint, NotUnderstood, Word
from labunc.metrology.units.unit import Term, Unit
from labunc.metrology.units.vocabulary import SYMBOLS

GAUGE, ABSOLUTE = Symbol("(g)", kind=Kind.GAUGE), Symbol("(a)", kind=Kind.ABSOLUTE)
_PRESSURE_ZEROS = {
    **dict.fromkeys(("g", "gauge", "gage", "게이지", "게이지압"), GAUGE),
    **dict.fromkeys(("a", "abs", "absolute", "절대", "절대압"), ABSOLUTE),
}
_PRESSURES = (PRESSURE, si(1, -2))  # kg/cm² stands for kgf/cm²
_PORTIONS = (MASS, AMOUNT, VOLUME, base("Nm3"), base("Sm3"), base("eq"))
_POWERED = re.compile(r"(.*[^-0-9])(-?[1-9])")
_ONE = Fraction(1)


def terms_of(words: list[Word]) -> list[Term]:
    """May raise `NotUnderstood`."""
    reading = _Reading(_unit_first(words))
    while reading.rest:
        reading.read_next()
    return reading.terms


def _unit_first(words: list[Word]) -> list[Word]:
    """`DC V` is `V DC`, and `NO3-N mg/L` is `mg NO3-N/L`."""
    match words:
        case [first, second, *rest] if second.joint is Joint.SPACE and not second.is_number:
            is_qualifier = qualifiers.is_substance(first.text) or qualifiers.basis(first.text)
            if is_qualifier and not first.exponent and not _unit_of(first.text, ask_pint=False):
                swapped = second._replace(joint=first.joint), first._replace(joint=Joint.SPACE)
                return [*swapped, *rest]
    return words


class _Reading:
    def __init__(self, words: list[Word]) -> None:
        self.rest, self.terms = list(words), list[Term]()

    @property
    def sized(self) -> list[Term]:
        """The terms so far that have a size."""
        unsized = {*QUALIFIERS, *PRESSURE_ZEROS, Kind.NUMBER}
        return [term for term in self.terms if term.symbol.kind not in unsized]

    def read_next(self) -> None:
        word = self.rest.pop(0)
        if word.is_number:
            self._add_number(word)
        elif not (self.sized and self._add_qualifier(word)):
            self._add_unit(word)

    def _add_number(self, word: Word) -> None:
        """A number is a multiple of the unit after it (100 mL), or else a power of ten."""
        if not re.fullmatch(r"[0-9.]+(?:[eE][-+]?[0-9]+)?", word.text):
            raise NotUnderstood
        number = float(word.text)
        if not 0 < number < math.inf or 101 <= number <= 112:  # 106 is 10⁶ that lost its raising
            raise NotUnderstood
        is_multiple = self.rest and self.rest[0].joint in (Joint.SPACE, Joint.DOT)
        if not (is_multiple or math.log10(number).is_integer()):
            raise NotUnderstood
        if word.joint is Joint.SPACE and not word.exponent:
            raise NotUnderstood
        if number != 1:
            self.terms.append(Term(Symbol(word.text, number, kind=Kind.NUMBER), word.power))

    def _add_unit(self, word: Word) -> None:
        symbol, exponent = _unit_of(word.text) or (_label_of(word.text), 1)
        if word.joint is Joint.SPACE and self.terms and (word.exponent or exponent) > 0:
            before = self.terms[-1].symbol
            # Neither `long ton` nor `deg API` is a product, and `mg/L ppm` says one thing twice.
            is_restated = symbol.kind is Kind.FRACTION and before.kind is not Kind.NUMBER
            if before.kind in (Kind.UNKNOWN, Kind.REMARK) or before.text == "°" or is_restated:
                raise NotUnderstood
        self.terms.append(Term(symbol, word.power * exponent))

    def _add_qualifier(self, word: Word) -> bool:
        """Whether the word qualifies the unit before it; if so, it has been added."""
        if word.joint is Joint.OPERATOR or (word.exponent and not self._is_inside(word)):
            return False
        is_pressure = Unit(tuple(self.terms)).dimension in _PRESSURES
        if is_pressure and word.joint is not Joint.DOT and word.text.lower() in _PRESSURE_ZEROS:
            self.terms.append(Term(_PRESSURE_ZEROS[word.text.lower()], _ONE))
        elif symbol := self._phrase(word):
            self._attach(symbol, to_numerator=word.text == "as")
        elif word.joint is Joint.BRACKETS:
            substance = word.text.removeprefix("as ")
            self._attach(qualifiers.qualifier(substance), to_numerator=substance != word.text)
        elif self._is_substance(word):
            self._attach(label(word.text, Kind.SUBSTANCE))
        elif word.joint is Joint.SPACE and not _is_sure_unit(word.text):
            if self.terms[-1].symbol.text == "°":
                raise NotUnderstood
            self._attach(label(_label_of(word.text).text, Kind.REMARK))
        else:
            return False
        return True

    def _is_inside(self, word: Word) -> bool:
        """Whether its exponent is that of the unit before it too, as in `(kg N)⁻¹`."""
        return word.power == self.terms[-1].power and not _unit_of(word.text)

    def _phrase(self, word: Word) -> Symbol | None:
        """A basis, or `as CaCO3` or `in N2`. Its further words are taken."""
        texts = [word.text]
        for following in self.rest[: qualifiers.LONGEST_BASIS - 1]:
            if following.joint is not Joint.SPACE or following.exponent:
                break
            texts.append(following.text)
        for count in range(len(texts), 0, -1):
            phrase = " ".join(texts[:count])
            # dm and fs are units before they are dry matter and full scale.
            is_unit = phrase in SYMBOLS and word.joint is not Joint.BRACKETS
            if (not is_unit or self._is_content) and (symbol := qualifiers.basis(phrase)):
                del self.rest[: count - 1]
                return symbol
        if word.text in ("as", "in", "of") and len(texts) > 1:
            if word.text == "as":
                return qualifiers.qualifier(self.rest.pop(0).text)
            if qualifiers.is_substance(texts[1]) or not _is_sure_unit(texts[1]):
                return label(f"{word.text} {self.rest.pop(0).text}", Kind.BASIS)
        return None

    @property
    def _is_content(self) -> bool:
        """Whether the text begins as a mass, an amount or a fraction of something does."""
        symbol, power = self.sized[0]
        is_amount = symbol.dimension in (MASS, AMOUNT, base("eq"))
        return power == 1 and (is_amount or symbol.kind is Kind.FRACTION)

    def _is_substance(self, word: Word) -> bool:
        text = word.text
        if not qualifiers.is_substance(text):
            return False
        if not _unit_of(text, ask_pint=False):
            return True
        if not qualifiers.is_element(text):
            return False
        if text[-1].isdigit():
            return self._is_content or _is_portion(self.sized[-1])
        if word.joint is Joint.DOT:
            return self._is_content and len(self.sized) == 1 and text in "NCPS"
        if text in "KVW":
            return self._is_content and self._holds_element(text)
        return self._is_content

    def _holds_element(self, text: str) -> bool:
        """Potassium in `mg/L K`, but kelvins in `kg/h K` and in a density's `kg/m³ K`."""
        sized = Unit(tuple(self.sized))
        if text == "K" and sized.dimension == si(1, -3) and sized.scale >= 1:
            return str(sized) in ("g/L", "g/l")
        return len(self.sized) == 1 or _is_portion(self.sized[-1])

    def _attach(self, symbol: Symbol, *, to_numerator: bool = False) -> None:
        """A qualifier cancels as the mass or volume that it describes does."""
        portions = [term for term in self.sized if _is_portion(term)]
        if symbol.kind is Kind.BASIS:
            is_fraction = self.sized[0].symbol.kind is Kind.FRACTION
            is_below = portions[-1].power < 0 if portions else is_fraction
        elif to_numerator:
            is_below = False
        else:
            is_below = self.sized[-1].power < 0 and not self._is_dissolved(symbol)
        self.terms.append(Term(symbol, -_ONE if is_below else _ONE))

    def _is_dissolved(self, symbol: Symbol) -> bool:
        """`mg/L N` is nitrogen per litre, but `kg/m³ CH4` and `g/kg N` may be per that gas."""
        is_first = not any(term.symbol.kind is Kind.SUBSTANCE for term in self.terms)
        first, last = self.sized[0].symbol, self.sized[-1].symbol
        is_little = self._is_content and (first.dimension != MASS or first.scale < 1)
        is_per_amount = last.dimension in (MASS, AMOUNT)
        return symbol.kind is Kind.SUBSTANCE and is_first and is_little and not is_per_amount


def _is_portion(term: Term) -> bool:
    symbol, power = term
    return symbol.dimension in _PORTIONS or (symbol.dimension == LENGTH and abs(power) == 3)


def _unit_of(text: str, *, ask_pint: bool = True) -> tuple[Symbol, int] | None:
    """The symbol, and the power in a word such as m2 or L-1."""
    if text in SYMBOLS:
        return SYMBOLS[text], 1
    powered = _POWERED.fullmatch(text)
    stem, power = (powered[1], int(powered[2])) if powered else (text, 1)
    if symbol := SYMBOLS.get(SYNONYMS.get(stem, stem)):
        return symbol, power
    if re.fullmatch(r"dB[^\W\d]+", text):
        return label(text.replace("dBuV", "dBμV").replace("dBuA", "dBμA"), Kind.LEVEL), 1
    if not ask_pint:
        return None
    if symbol := named(text):
        return symbol, 1
    symbol = named(stem)
    return (symbol, power) if symbol else None


def _is_sure_unit(text: str) -> bool:
    """After a space, a word that only may be a unit is taken as a remark: `mm point`."""
    if _unit_of(text, ask_pint=False):
        return True
    unit = _unit_of(text)
    return bool(unit and not unit[0].doubt and (unit[0].dimension or unit[1] < 0))


def _label_of(text: str) -> Symbol:
    """A digit in an unknown word may be a power or a multiple, unless the word is a formula."""
    is_word = re.fullmatch(r"[%°]?[^\W\d]+(?:-[^\W\d]+)*|[#$₩€]", text)
    if not (is_word or qualifiers.is_substance(text)):
        raise NotUnderstood
    return label(text, Kind.UNKNOWN)
