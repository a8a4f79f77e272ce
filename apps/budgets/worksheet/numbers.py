"""A field's number as text and back, without losing a bit on the way."""

import re
from decimal import Decimal, InvalidOperation
from typing import Any

from apps.budgets.worksheet.formulas import unsigned
from labunc.metrology.budget.kinds import Entry, Form
from labunc.metrology.model.lexer import narrowed
from labunc.notices import N_, Refusal
from labunc.tables import read_number, read_numbers

_HUNDREDTHS = ("percent", "level")
# What stands before each "=", with whatever sets it apart from the number before.
_NAMING = re.compile(r"[,;\s]{0,9}([^\W\d]\w{0,99}) ?= ?")


def form_of(entry: Entry, scale: str) -> Form:
    return "percent" if entry.form == "size" and scale == "percent" else entry.form


def as_text(number: Any, form: Form = "number") -> str:
    if number is None:
        return ""
    if isinstance(number, str):
        return number
    if form == "flag":
        return "true" if number else ""
    if form == "pairs":
        return "; ".join(f"{name} = {as_text(value)}" for name, value in number.items())
    if form == "list":
        return ", ".join(map(as_text, number))
    if isinstance(number, int) and form not in _HUNDREDTHS:
        return str(number)
    exact = Decimal(repr(number)).scaleb(2 if form in _HUNDREDTHS else 0).normalize()
    return f"{exact:f}" if -5 <= exact.adjusted() < 16 else f"{exact:e}"


def from_text(text: str, form: Form = "number") -> Any:
    if form == "list":
        return read_numbers(text)
    if form in ("text", "choice"):
        return text.strip()
    if form == "flag":
        return True
    if form == "pairs":
        return _pairs(text)
    number = read_number(unsigned(text) if form in ("size", "amount", "percent") else text)
    if form == "count":
        if not number.is_integer():
            raise Refusal.of("invalid_value", N_("This must be a whole number."))
        return int(text) if text.isdecimal() else int(number)
    if form == "level" and not 0 < number < 100:
        raise Refusal.of("invalid_value", N_("Give a percentage above 0 and below 100."))
    if form in _HUNDREDTHS:
        # 99.73 / 100 is not the float 0.9973: move the point of the digits as they were typed.
        try:
            digits = Decimal(text)
        except InvalidOperation:
            digits = Decimal(repr(number))
        number = float(digits.scaleb(-2))
    return number


def _pairs(text: str) -> dict[str, float]:
    before, *parts = _NAMING.split(narrowed(text).strip().rstrip(",;"))
    if before or len(set(parts[::2])) < len(parts[::2]):
        raise Refusal.of("invalid_value", N_("Give each parameter once, as in a = 1; b = 0.1."))
    return dict(zip(parts[::2], map(read_number, parts[1::2]), strict=True))
