"""Split a unit's text into words, each with its power. What a word means is not asked here."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from labunc.metrology.units.spellings import SYNONYMS, unglued
from labunc.metrology.units.vocabulary import SYMBOLS


class NotUnderstood(ValueError):
    """Some part of the text has no sure meaning, so none of it may scale a number."""


class Joint(Enum):
    """How a word follows the one before."""

    OPERATOR = auto()  # or it is the first
    DOT = auto()
    SPACE = auto()
    BRACKETS = auto()  # it is a note, as in `mg/kg (dry)`


class Word(NamedTuple):
    text: str
    power: Fraction = Fraction(1)
    joint: Joint = Joint.OPERATOR
    exponent: Fraction | None = None  # as it was written after the word

    @property
    def is_number(self) -> bool:
        return self.text[0] in "0123456789" and self.joint is not Joint.BRACKETS


_TOKEN = re.compile(
    r"""
    \^\ ?(?: \([-+]?[0-9]{1,2}/[1-9]\) | \([-+]?[0-9]{1,2}\) | [-+]?[0-9]{1,2}(?:\.[0-9]+)? )
    | (?<=\))-[1-9]
    | (?: (?<=\ )at\  | @\ ? ) -?[0-9].*
    | (?<=\ )[0-9.]+\ ?°[CF]$
    | [0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?
    | a\.u\. | (?:[^\s*/·^().@] | (?<=[0-9])\.(?=[0-9]))+
    | \S
    """,
    re.VERBOSE,
)
_CONDITION = re.compile(r"(?:at |@).+|[0-9.]+ ?°[CF]")
_NOTE = re.compile(r"\(([^()]+)\)(?! ?\^|-[1-9])")
_EXPONENT = re.compile(r"\^.+|-[1-9]")
_DOTS = ("·", ".")


def words_of(text: str) -> list[Word]:
    """In the order of the text. May raise `NotUnderstood`."""
    parser = _Parser(text)
    words = parser.quotient()
    if parser.ahead:
        raise NotUnderstood
    return words


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, list(_TOKEN.finditer(text))[::-1]

    @property
    def ahead(self) -> str:
        return self.tokens[-1][0] if self.tokens else ""

    def take(self) -> str:
        if not self.tokens:
            raise NotUnderstood
        return self.tokens.pop()[0]

    def quotient(self) -> list[Word]:
        words = [] if self.ahead == "/" else self.product()
        while self.ahead in ("*", "/"):
            sign = 1 if self.take() == "*" else -1
            words += _raised(self.product(), Fraction(sign))
        return words

    def product(self) -> list[Word]:
        """A space or a dot binds more tightly than a slash, as in `J/mol·K` and `g/100 mL`."""
        words = self.factor()
        while self.ahead not in ("", "*", "/", ")"):
            if self.ahead in _DOTS:
                self.take()
                words += _joined(self.factor(), Joint.DOT)
            elif note := None if words[-1].is_number else self.note():
                words.append(Word(note, joint=Joint.BRACKETS))
            else:
                words += _joined(self.factor(), Joint.SPACE)
        return words

    def note(self) -> str | None:
        """A condition, or brackets that follow a unit with no sign before them and no power."""
        if _CONDITION.fullmatch(self.ahead):
            return self.take()
        match = _NOTE.match(self.text, self.tokens[-1].start())
        if not match or _is_product(match[1]):
            return None
        while self.tokens and self.tokens[-1].start() < match.end():
            # A condition's token runs to the end of the text, past its bracket.
            if self.tokens.pop().end() > match.end():
                raise NotUnderstood
        return match[1].strip()

    def factor(self) -> list[Word]:
        token = self.take()
        if token == "(":
            words = self.quotient()
            self.take()
        elif token[0] in "*/·.^)@" or " " in token:
            raise NotUnderstood
        else:
            words = list(_spelt_out(token, has_exponent=bool(_EXPONENT.fullmatch(self.ahead))))
        if not _EXPONENT.fullmatch(self.ahead):
            return words
        exponent = Fraction(self.take().strip("^( )"))
        return [word._replace(exponent=exponent) for word in _raised(words, exponent)]


def _is_product(text: str) -> bool:
    """Whether it holds several units that do not cancel, as m/s² does and mg/kg does not."""
    words = re.split("[ ·*/]", re.sub(r"\^?-?[1-9]\b", "", text))
    if not all(word in SYMBOLS for word in words):
        return False
    return len({SYMBOLS[word].dimension for word in words}) > 1


def _spelt_out(token: str, *, has_exponent: bool) -> Iterator[Word]:
    if token in SYMBOLS:
        yield Word(token)
    elif token in SYNONYMS:
        yield from words_of(SYNONYMS[token])
    elif parts := unglued(token):
        if has_exponent and "·" in parts:
            raise NotUnderstood  # Nm⁻¹ is N/m to some and 1/(N·m) to others
        yield from words_of(parts)
    else:
        yield Word(token)


def _raised(words: list[Word], exponent: Fraction) -> list[Word]:
    return [word._replace(power=word.power * exponent) for word in words]


def _joined(words: list[Word], joint: Joint) -> list[Word]:
    return [words[0]._replace(joint=joint), *words[1:]]
