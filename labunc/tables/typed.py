"""Between the text in a field and the text that a record keeps.

A record's text is always read without a decimal mark, so that it means the same whatever the
laboratory chooses later. The mark is applied once, on the way in, by respelling the numbers that
depend on it: 73,200 is kept as 73200 under a decimal point, and as 73.200 under a decimal comma.
"""

import re
from collections.abc import Callable

from labunc.notices import Refusal
from labunc.tables.numbers import Mark, plain, read_number
from labunc.tables.readings import read_numbers

_TWO_WAY = r"[1-9]\d{0,2}[.,]\d{3}"
# One such number, perhaps after < or ± and before a unit.
_SINGLE = re.compile(
    rf"((?:[<>≤≥≦≧±=+ -]|[kK] ?=)*)({_TWO_WAY})(?![ .,';]*[-+]?\d|[eE][-+]?\d| ?[×xX*·] ?10)"
    r"([^;\t\n]*)"
)
_IN_A_LIST = re.compile(rf"(?<![\d.,']){_TWO_WAY}(?![.,]?\d|[eE][-+]?\d)")
_COMMA_NUMBER = re.compile(r"\d,\d")
_POINT_NUMBER = re.compile(r"\d\.\d{3}(?!\d)")


def to_keep(text: str, mark: Mark | None, *, is_list: bool = False) -> str:
    """What was typed under `mark`, spelled so that it reads the same under none.

    Text that is wrong in another way is returned as it is. Only 1.175 under a decimal comma is
    refused, because keeping it would answer the question.
    """
    if not mark or not (_COMMA_NUMBER.search(plain(text)) or mark == ","):
        return text

    def respelled(number: str) -> str:
        read_number(number, mark)
        return number.replace(",", "" if mark == "." else ".")

    if not is_list and (single := _SINGLE.fullmatch(plain(text))):
        return single[1] + respelled(single[2]) + single[3]
    as_kept = _readings(text, None)
    try:
        values = read_numbers(text, mark)
    except Refusal:
        if as_kept is None:
            return text
        raise
    if values == as_kept or (len(values) == 1 and not is_list):
        return text
    return _respelled_list(text, respelled, values, None)


def to_edit(text: str, mark: Mark | None, *, is_list: bool = False) -> str:
    """A kept text as a field shows it, so that saving it again changes nothing."""
    if mark != "," or not _POINT_NUMBER.search(text):
        return text
    if not is_list and (single := _SINGLE.fullmatch(plain(text))):
        return single[1] + single[2].replace(".", ",") + single[3]
    values = _readings(text, None)
    if values is None or values == _readings(text, mark):
        return text
    return _respelled_list(text, lambda number: number.replace(".", ","), values, mark)


def _readings(text: str, mark: Mark | None) -> list[float] | None:
    try:
        return read_numbers(text, mark)
    except Refusal:
        return None


def _respelled_list(
    text: str, respelled: Callable[[str], str], values: list[float], mark: Mark | None
) -> str:
    """The list in its own layout if it still reads as `values` that way, or else written afresh."""
    try:
        in_place = _IN_A_LIST.sub(lambda number: respelled(number[0]), plain(text))
    except Refusal:
        in_place = ""
    if _readings(in_place, mark) == values:
        return in_place
    # With a fourth decimal, no number can be taken for thousands.
    afresh = "; ".join(repr(value).removesuffix(".0") for value in values)
    return _IN_A_LIST.sub(r"\g<0>0", afresh).replace(".", mark or ".")
