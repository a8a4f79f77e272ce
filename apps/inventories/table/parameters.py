"""From the cells of one row to a parameter of the document."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from django.utils.translation import gettext

from apps.inventories.table import budgets
from apps.inventories.table.rows import BY_KEY, Row
from labunc.notices import N_, Refusal
from labunc.tables import read_number, read_numbers
from labunc.tables.numbers import meanings

Json = dict[str, Any]
T = TypeVar("T")

_WITH_UNIT = re.compile(r"([-+−]?[0-9.,]+(?: [0-9]{3})*(?:[eE][-+]?[0-9]+)?) ?(\D.*)?")
_COPIED = {"unit": "unit", "note": "description"}


class ParameterReader:
    """Looks each budget up once, however many rows name it."""

    def __init__(self, version_of: budgets.VersionOf) -> None:
        self._version_of = version_of
        self._taken: dict[str, Json] = {}

    def __call__(self, row: Row) -> Json:
        parameter: Json = {"name": row["parameter"]}
        parameter |= {name: row[key] for key, name in _COPIED.items() if key in row}
        parameter |= {key: _word(row, key) for key in ("category", "distribution") if key in row}
        if "uncertainty" not in row and "coverage" not in row:
            return parameter | {"readings": _cell(row, "value", _readings)}
        parameter["value"] = _cell(row, "value", _value)
        if "coverage" in row:
            stated = _cell(row, "uncertainty", _size) | _cell(row, "coverage", _coverage)
            return parameter | {"certificate": stated}
        return parameter | _cell(row, "uncertainty", self._relative)

    def _relative(self, text: str) -> Json:
        if reference := budgets.REFERENCE.fullmatch(text):
            if text not in self._taken:
                self._taken[text] = budgets.taken(reference, self._version_of)
            return self._taken[text]
        size = _size(text)
        if "U" in size:
            message = N_("Give a percentage, or add the certificate's level or k to this U.")
            raise Refusal.of("invalid_value", message)
        return size


def _cell(row: Row, key: str, read: Callable[[str], T]) -> T:
    if key not in row:
        raise Refusal.of("invalid_value", N_("This is required."), field=key)
    try:
        return read(row[key])
    except Refusal as refusal:
        raise Refusal([replace(refusal.notices[0], field=key, position=None)]) from None


def _word(row: Row, key: str) -> str:
    words = BY_KEY[key].words
    if row[key] not in words:
        message, expected = N_("This must be one of: %(expected)s."), map(gettext, words.values())
        raise Refusal.of("invalid_value", message, field=key, expected=", ".join(expected))
    return row[key]


def _readings(text: str) -> list[float]:
    # 12 500 is one number whose uncertainty was forgotten, not two readings.
    if meanings(text) or len(readings := read_numbers(text)) < 2:
        message = N_("Give this value's uncertainty, or two readings or more. 0 makes it exact.")
        raise Refusal.of("invalid_value", message)
    return readings


def _value(text: str) -> float:
    if ";" in text:
        message = N_("Readings give their own uncertainty. Leave that cell empty.")
        raise Refusal.of("invalid_value", message)
    return read_number(text)


def _size(text: str) -> Json:
    """A bare number is a percentage, as the column's heading says."""
    text = text.removeprefix("±").strip()
    match = _WITH_UNIT.fullmatch(text)
    number, unit = read_number(match[1] if match else text), match and match[2]
    if number < 0:
        raise Refusal.of("invalid_value", N_("This must be at least %(ge)s."), ge=0)
    return {"U_percent": number} if unit in (None, "%", "％") else {"U": number, "unit": unit}


def _coverage(text: str) -> Json:
    number = read_number(re.sub(r"^[kK] ?=|[%％]$", "", text))
    if 1 <= number < 20 and not text.endswith(("%", "％")):
        return {"k": number}
    if 50 <= number < 100:
        return {"confidence": number / 100}
    raise Refusal.of("invalid_value", N_("Give a level such as 95 %%, or a k such as 2."))
