"""Dates in their usual spellings."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Literal, get_args

from labunc.notices import N_, Refusal
from labunc.tables.numbers import plain, shorten

DateOrder = Literal["dmy", "mdy", "ymd"]
ORDERS: tuple[DateOrder, ...] = get_args(DateOrder)

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_NUMERIC = re.compile(r"(\d{1,4}) ?([-/.]) ?(\d\d?) ?\2 ?(\d{1,4})\.?", re.ASCII)
_KOREAN = re.compile(r"(\d{4}|\d\d)년 ?(\d\d?)월 ?(\d\d?)일")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})"
_NAMED = [
    re.compile(rf"(?:[a-z]{{3,9}},? )?{first}[-./ ]*{second}[-./, ]+(?P<year>\d{{4}}|\d\d)", re.I)
    for first, second in ((_DAY, _MONTH), (_MONTH, _DAY))
]
_TIME = re.compile(
    r"[ T,]+(오전|오후)? ?(\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?([ap]m)?(Z|[+-]\d\d:?\d\d)?$", re.I
)


@lru_cache(maxsize=1024)  # Many rows share a day.
def date_meanings(text: str) -> Mapping[DateOrder, date]:
    """The date that the text stands for in each order in which it is one."""
    if not 6 <= len(text) <= 50:
        return {}
    text = plain(text)
    clock = _TIME.search(text)
    found: dict[DateOrder, date] = {}
    for order, (year, month, day) in _parts(text[: clock.start()] if clock else text).items():
        with suppress(ValueError):
            value = date(_year(year), int(month), int(day))
            found[order] = without_midnight(datetime.combine(value, _time(clock)))
    return found


def read_date(text: str) -> date:
    """The day in one field, if it is the same in every order."""
    days = {date(day.year, day.month, day.day) for day in date_meanings(text).values()}
    if len(days) != 1:
        template = N_("Write “%(text)s” as a date like 2026-03-14.")
        raise Refusal.of("ambiguous_date" if days else "not_a_date", template, text=shorten(text))
    return days.pop()


def without_midnight(moment: datetime) -> date:
    """A spreadsheet keeps a day as its midnight."""
    return moment.date() if moment.time() == time() and not moment.tzinfo else moment


def date_of_number(number: float) -> date | None:
    """A date that lost its format: 20260314, or Excel's day count (46095), 1954 to 2064."""
    if 20_000 <= number <= 60_000:
        return without_midnight(datetime(1899, 12, 30) + timedelta(seconds=round(number * 86400)))
    if 1900_00_00 < number < 2100_00_00 and number.is_integer():
        with suppress(ValueError):
            return date.fromisoformat(str(int(number)))
    return None


def _parts(text: str) -> dict[DateOrder, tuple[str, str, str]]:
    if match := _NUMERIC.fullmatch(text):
        first, separator, second, third = match.groups()
        if len(first) == 4:
            return dict.fromkeys(ORDERS, (first, second, third))
        parts: dict[DateOrder, tuple[str, str, str]] = {
            "dmy": (third, second, first),
            "ymd": (first, second, third),
        }
        # Those who put the month first do not write points.
        return parts if separator == "." else {**parts, "mdy": (third, first, second)}
    if match := _KOREAN.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[1], match[2], match[3]))
    for pattern in _NAMED:
        if match := pattern.fullmatch(text):
            for month, name in enumerate(_MONTHS, 1):
                if name.startswith(match["month"].lower()):
                    return dict.fromkeys(ORDERS, (match["year"], str(month), match["day"]))
    return {}


def _year(text: str) -> int:
    return datetime.strptime(text, "%y").year if len(text) != 4 else int(text)


def _time(clock: re.Match[str] | None) -> time:
    if not clock:
        return time()
    korean, hours, rest, english, zone = clock.groups("")
    hour = int(hours)
    if half := (korean or english).lower():
        hour = hour % 12 + (12 if half in ("오후", "pm") else 0)
    return time.fromisoformat(f"{hour:02}{rest}{zone.upper()}")
