"""Split an equation into numbers, names and symbols. Never fails: the parser judges."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?")
_SUPERSCRIPT = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_PASTED = {
    "**": "^",
    "×": "*",
    "·": "*",
    "⋅": "*",
    "∙": "*",
    "∗": "*",
    "÷": "/",
    "−": "-",
    "–": "-",
}
_INVISIBLE = "\u200b\ufeff"
# The full-width forms of ASCII, which Korean and Japanese keyboards can type.
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)}


class Token(NamedTuple):
    kind: Literal["number", "superscript", "name", "symbol", "end"]
    text: str
    start: int
    end: int


def narrowed(text: str) -> str:
    """With ASCII for each full-width character, so that every position stays the same."""
    return text if text.isascii() else text.translate(_NARROW)


def canonical(name: str) -> str:
    """One spelling for names that look the same: narrow, composed Hangul, one mu of the two."""
    if name.isascii():
        return name
    return unicodedata.normalize("NFC", narrowed(name)).replace("\N{MICRO SIGN}", "μ")


@lru_cache(maxsize=1024)
def is_name(text: str) -> bool:
    text = narrowed(text)
    return bool(text) and _starts_name(text[0]) and all(map(_continues_name, text))


def tokens(text: str) -> Iterator[Token]:
    text, at = narrowed(text), 0
    while at < len(text):
        if text[at].isspace() or text[at] in _INVISIBLE:
            at += 1
        else:
            token = _token(text, at)
            at = token.end
            yield token
    yield Token("end", "", at, at)


def _token(text: str, at: int) -> Token:
    if match := _NUMBER.match(text, at):
        return Token("number", match[0].replace("−", "-"), at, match.end())
    if match := _SUPERSCRIPT.match(text, at):
        digits = unicodedata.normalize("NFKC", match[0]).replace("−", "-")
        return Token("superscript", digits, at, match.end())
    if _starts_name(text[at]):
        end = at + 1
        while end < len(text) and _continues_name(text[end]):
            end += 1
        return Token("name", text[at:end], at, end)
    symbol = "**" if text.startswith("**", at) else text[at]
    return Token("symbol", _PASTED.get(symbol, symbol), at, at + len(symbol))


def _starts_name(character: str) -> bool:
    return character.isalpha() or character in "_∆"


def _continues_name(character: str) -> bool:
    return (
        _starts_name(character)
        or character in "0123456789₀₁₂₃₄₅₆₇₈₉′"
        or unicodedata.category(character) in ("Mn", "Mc")
    )
