"""Numbers as people and spreadsheets spell them."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal

from labunc.notices import N_, Refusal

Mark = Literal[".", ","]
# What a text is worth under each decimal mark with which it is a number.
Meanings = Mapping[Mark, float]

MAX_NUMBER_LENGTH = 400

# Not NFKC, which would turn 10² into 102.
_PLAIN = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},
    **dict.fromkeys(map(ord, "−‐‑‒–﹣"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"), ""),
    ord("’"): "'",
}
# Most cells, and quick to read: no exponent, and not the three decimals that may be thousands.
_COMMON = re.compile(r"-?\d{1,20}(\.(?:\d\d?|\d{4,20}))?", re.ASCII)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_TIMES_TEN = re.compile(r" ?[×xX*·] ?10(?:\^([+-]?[0-9]+)|([⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))$")


def _grammar(mark: str, group: str) -> re.Pattern[str]:
    fraction = r"(?:\d{3}(?: \d{3})* \d{1,3}|\d*)"
    ungrouped = rf"(?:\d+(?:[{mark}]{fraction})?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    grouped = rf"[1-9]\d{{0,2}}([{group} '])\d{{3}}(?:\1\d{{3}})*(?:[{mark}]{fraction})?"
    return re.compile(rf"[+-]?(?:{ungrouped}|{grouped})", re.ASCII)


_GRAMMARS: dict[Mark, tuple[re.Pattern[str], dict[int, int | None]]] = {
    ".": (_grammar(".", ","), str.maketrans("", "", ", '")),
    ",": (_grammar(",", "."), str.maketrans(",", ".", ". '")),
}


def plain(text: str) -> str:
    """The text, trimmed, with full-width characters, minus signs and spaces as ASCII has them."""
    return (text if text.isascii() else text.translate(_PLAIN)).strip()


def shorten(text: str) -> str:
    """The text as a message quotes it."""
    text = " ".join(text.split())
    return text if len(text) <= 40 else text[:39] + "…"


def meanings(text: str) -> Meanings:
    """The finite values that the text can stand for; none if it is not a number."""
    if len(text) > MAX_NUMBER_LENGTH:
        return {}
    if common := _COMMON.fullmatch(text):
        return {".": float(text)} if common[1] else {".": float(text), ",": float(text)}
    text = _TIMES_TEN.sub(lambda m: "e" + (m[1] or m[2].translate(_SUPERSCRIPTS)), plain(text))
    found: dict[Mark, float] = {}
    for mark, (grammar, to_python) in _GRAMMARS.items():
        if grammar.fullmatch(text):
            value = float(text.translate(to_python))
            underflows = value == 0 and re.match(r"[^eE]*[1-9]", text)
            if math.isfinite(value) and not underflows:
                found[mark] = value
    return found


def is_ambiguous(number: Meanings) -> bool:
    return len(number) == 2 and number["."] != number[","]


def proven_marks(numbers: Iterable[Meanings]) -> set[Mark]:
    """The decimal marks without which one of these would not be a number."""
    return {mark for number in numbers if len(number) == 1 for mark in number}


def mark_of_series(numbers: list[Meanings]) -> Mark | None:
    """The one decimal mark that the numbers of a column prove, if they do.

    5.123 below 5,12 is more likely a slip of the finger than five thousand, so it proves nothing.
    """
    marks = proven_marks(numbers)
    if len(marks) != 1:
        return None
    (mark,) = marks
    largest = max(abs(n[mark]) for n in numbers if not is_ambiguous(n))
    for number in filter(is_ambiguous, numbers):
        small, large = sorted(map(abs, number.values()))
        if abs(number[mark]) == large and largest / 2 <= small <= largest * 2:
            return None
    return mark


def mark_by_custom(numbers: list[tuple[str, Meanings]], custom: Mark | None) -> Mark | None:
    """The mark of numbers that prove none themselves, in a laboratory that writes `custom`.

    1.175 is never taken for a thousand on custom alone: instruments and labunc write points
    everywhere. Nor is 5,120 beside 5, or 1,175 beside 980, taken a thousand times out of line.
    """
    two_way = [(plain(text), number) for text, number in numbers if is_ambiguous(number)]
    with_comma = {"," in text for text, _number in two_way}
    if True not in with_comma:
        return None if custom == "," else "."
    if False in with_comma or not custom:
        return None
    clear = [abs(n["."]) for _text, n in numbers if "." in n and not is_ambiguous(n)]
    if not clear:
        return custom

    def is_near(mark: Mark) -> bool:
        return all(min(clear) / 2 <= abs(n[mark]) <= max(clear) * 2 for _text, n in two_way)

    return None if is_near("," if custom == "." else ".") and not is_near(custom) else custom


def value_of(number: Meanings, mark: Mark | None) -> float | None:
    """The number's value, or None if it depends on a decimal mark that is not known."""
    if is_ambiguous(number):
        return number[mark] if mark else None
    return next(iter(number.values()))


def spelled(text: str, value: float) -> str:
    """The value with a decimal point, and with the zeros that its text had: 0,30 gives 0.30."""
    digits = re.search(r"\d[\d.,' ]*", plain(text))
    exact = Decimal(f"{value:.15g}")
    typed = re.sub(r"\D", "", digits[0]).lstrip("0") if digits else ""
    shortest = "".join(map(str, exact.normalize().as_tuple().digits))
    if value and typed.rstrip("0") == shortest and len(typed) <= 20:
        exact = exact.quantize(Decimal(1).scaleb(exact.adjusted() + 1 - len(typed)))
    elif not value and digits:
        return "0" + "".join(re.findall(r"[.,]0+", digits[0])[:1]).replace(",", ".")
    return f"{exact:f}"


def spellings(text: str, mark: Mark | None) -> dict[str, str]:
    """An ambiguous number, with the clear way to write each of its two meanings."""
    text = plain(text)
    whole, fraction = (re.sub("[.,]", put, text) for put in ("", mark or "."))
    return {"text": text, "whole": whole, "fraction": fraction}


def read_number(text: str, mark: Mark | None = None) -> float:
    """The number in one field. `mark` is the laboratory's, for text that has just been typed."""
    number = meanings(text)
    if not plain(text):
        raise Refusal.of("not_a_number", N_("Enter a number."))
    if not number:
        raise Refusal.of(
            "not_a_number",
            N_("“%(text)s” is not a number. Write it like 12.5 or 1.25e-3, without a unit."),
            text=shorten(text),
        )
    value = value_of(number, mark_by_custom([(text, number)], mark))
    if value is None:
        raise Refusal.of(
            "ambiguous_number",
            N_("“%(text)s” can be read in two ways. Write %(whole)s or %(fraction)s."),
            position=None,
            **spellings(text, mark),
        )
    return value
