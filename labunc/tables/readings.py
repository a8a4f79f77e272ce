"""A pasted or typed series of readings."""

import re

from labunc.metrology.readings import is_overload
from labunc.notices import N_, Notice, Refusal
from labunc.tables.header_units import is_unit
from labunc.tables.labels import hides_a_reading, is_heading, is_key_heading
from labunc.tables.limits import MAX_ERRORS, MAX_READINGS
from labunc.tables.numbers import (
    Mark,
    mark_by_custom,
    mark_of_series,
    meanings,
    plain,
    proven_marks,
    shorten,
    spellings,
    value_of,
)
from labunc.tables.sheet import RawCell, Row
from labunc.tables.spaced import may_be_columns
from labunc.tables.statistics import LABEL, SHORT_LABEL, is_summary
from labunc.tables.summaries import find_summaries

MAX_CHARACTERS = 40 * MAX_READINGS

# A lone letter among the readings may be a slip, so it starts a footer only beside its number.
_FOOTER_START = re.compile(
    rf"(?<![^\s;,]){LABEL}(?![^\s\d;,+-])|^{SHORT_LABEL}(?=[ \t;]+[-+]?\d[^ \t;]*$)",
    re.IGNORECASE | re.MULTILINE,
)
_FOOTER_ENTRY = re.compile(
    rf"[\s;,]*(?:{LABEL}|{SHORT_LABEL})(?![^\W\d])[\s;,]*(?:([+-]?\d(?:[\d.,'e+-]*\d)?) ?%?)?",
    re.IGNORECASE,
)
# 1 175 1 155 is as likely two readings as four.
_CUT_THOUSANDS = re.compile(r"(?:-?[1-9] \d{3}(?:[.,]\d+)? )+|.*\d 0\d\d[ .,].*")


def read_numbers(text: str, mark: Mark | None = None) -> list[float]:
    """The readings in a column, a row or a typed list, without its heading and its summary.

    `mark` is the laboratory's, for text that has just been typed.
    """
    if len(text) > MAX_CHARACTERS:
        raise _too_many()
    # Excel keeps a number together with a no-break space; an apostrophe does so from here on.
    text = plain(re.sub(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))", "'", text))
    text = text.replace("\r\n", "\n")
    lines = [line for line in map(str.strip, _without_footer(text).splitlines()) if line]
    if len(lines) > MAX_READINGS + 2:
        raise _too_many()
    lines = _without_heading(lines)
    cells = lines if _is_one_number(lines, mark) else _cells(lines)
    if len(cells) > MAX_READINGS:
        raise _too_many()
    values = _values(cells, mark)
    _check_for_mean(cells)
    return values


def _is_one_number(lines: list[str], mark: Mark | None) -> bool:
    """Whether a lone 73,200 or 5,1 is one reading. 175,155 is as likely two."""
    if not mark or len(lines) != 1 or " " in lines[0] or mark not in meanings(lines[0]):
        return False
    parts = lines[0].split(",")
    if mark == "." and all(len(part) == 3 and part.isdecimal() for part in parts):
        return max(map(int, parts)) > 2 * min(map(int, parts))
    return True


def _without_heading(lines: list[str]) -> list[str]:
    if len(lines) < 2:
        return lines
    headings, rest = lines[0].split("\t"), lines[1:]
    if not all(is_heading(text) and not hides_a_reading(text) for text in headings):
        return lines
    if len(rest) > 1 and is_unit(rest[0]):
        rest = rest[1:]
    names = lines[0].split()
    is_spaced = all(len(line.split()) == len(names) > 1 for line in rest)
    if is_spaced and is_key_heading(names[0]) and not any(map(meanings, names)):
        lines, rest = ["\t".join(names)], ["\t".join(line.split()) for line in rest]
    if not re.search(r"\t|\w[,;]\w", lines[0]):
        return rest
    if len(rest) > 1:
        raise _several_columns()
    # A row of readings under their names may have its number and its statistics among them.
    headings = re.split("\t" if "\t" in lines[0] else "[;,]", lines[0])
    are_readings = [not (is_summary(name) or is_key_heading(name)) for name in headings]
    if all(are_readings) or not any(are_readings):
        return _split(rest[0])
    cells = [cell.strip() for cell in rest[0].split("\t")] if "\t" in rest[0] else _split(rest[0])
    if len(cells) != len(headings):
        raise _several_columns()
    return [cell for cell, is_one in zip(cells, are_readings, strict=True) if cell and is_one]


def _check_for_mean(cells: list[str]) -> None:
    """A column that was copied with its mean and s, but without their labels."""
    if not 3 < len(cells) <= 1000:
        return
    rows = [Row.of(place, [RawCell.of(cell)]) for place, cell in enumerate(cells, 1)]
    if place := min(find_summaries(rows).unlabelled, default=0):
        template = N_(
            "Reading %(number)s, “%(text)s”, is the mean of those before it. Remove it and any "
            "statistic after it, or put it first if it is a reading."
        )
        raise Refusal.of("summary_row", template, number=place, text=shorten(cells[place - 1]))


def _without_footer(text: str) -> str:
    first_digit = re.search(r"(?<!\w)\d", text)
    footer = first_digit and _FOOTER_START.search(text, first_digit.end())
    if not footer:
        return text
    end = footer.start()
    while (entry := _FOOTER_ENTRY.match(text, end)) and meanings(entry[1] or "0"):
        end = entry.end()
    # With readings after it, it is no footer, and will be named as a cell that is not a number.
    return text if text[end:].strip(",; ") else text[: footer.start()]


def _cells(lines: list[str]) -> list[str]:
    if all(line.endswith((",", ";")) for line in lines[:-1]):
        return _split(" ".join(lines).rstrip(",; "))
    if _is_block(lines):
        raise _several_columns()
    return lines


def _is_block(lines: list[str]) -> bool:
    if may_be_columns(lines):
        return True
    return all(re.search(r"[\t;, ][-+.]?\d", line) and not meanings(line) for line in lines)


def _split(line: str) -> list[str]:
    if "\t" in line or ";" in line:
        cells = [cell for cell in map(str.strip, re.split("[\t;]", line)) if cell]
        return cells[1:] if len(cells) > 1 and is_heading(cells[0]) else cells
    if ", " in line:
        cells = [cell.strip() for cell in line.split(", ")]
        # In "1175, 1155,1160" a space is missing; the last comma is no decimal mark.
        unclear = len({"," in cell for cell in cells if "." not in cell}) > 1
    elif " " in line:
        cells = line.split()
        unclear = bool(_CUT_THOUSANDS.fullmatch(" ".join(cells) + " ")) or _lacks_a_space(cells)
    elif "," in line:
        cells = line.split(",")
        one_number = bool(meanings(line)) and not (len(cells) > 2 and len(cells[0]) == 3)
        unclear = one_number or bool(_CUT_THOUSANDS.fullmatch(" ".join(cells) + " "))
    else:
        return [line] if line else []
    if unclear:
        raise Refusal.of(
            "ambiguous_list",
            N_(
                "It is not clear where one reading ends in “%(text)s”. "
                "Put each on its own line, and write decimals with a point."
            ),
            text=shorten(line),
        )
    return cells


def _lacks_a_space(cells: list[str]) -> bool:
    """In "1175 1155,1160" the decimals are as long as the neighbour; in "5 5,1" they may be."""
    lengths = {len(cell) for cell in cells if cell.isdigit()} - {1}
    return any(len(cell.partition(",")[2]) in lengths for cell in cells)


def _values(cells: list[str], custom: Mark | None) -> list[float]:
    numbers = [meanings(cell) for cell in cells]
    if proven_marks(numbers):
        mark = mark_of_series([number for number in numbers if number])
    else:
        mark = mark_by_custom(list(zip(cells, numbers, strict=True)), custom)
    values: list[float] = []
    errors: list[Notice] = []
    for place, (cell, number) in enumerate(zip(cells, numbers, strict=True), 1):
        if not number:
            template = N_("Reading %(number)s, “%(text)s”, is not a number.")
            errors.append(Notice.of("not_a_number", template, number=place, text=shorten(cell)))
        elif (value := value_of(number, mark)) is None:
            template = N_(
                "Reading %(number)s, “%(text)s”, can be read in two ways. "
                "Write %(whole)s or %(fraction)s, and the others likewise."
            )
            errors.append(
                Notice("ambiguous_number", template, {"number": place, **spellings(cell, custom)})
            )
            break
        elif is_overload(value):
            template = N_(
                "Reading %(number)s, “%(text)s”, is an instrument's code for an overload or a "
                "missing value. Remove it, or measure again."
            )
            errors.append(Notice.of("overload", template, number=place, text=shorten(cell)))
        else:
            values.append(value)
        if len(errors) == MAX_ERRORS:
            break
    if errors:
        raise Refusal(errors)
    return values


def _too_many() -> Refusal:
    return Refusal.of(
        "too_large", N_("At most %(limit)s readings can be pasted."), limit=MAX_READINGS
    )


def _several_columns() -> Refusal:
    return Refusal.of(
        "several_columns",
        N_("This has several rows and several columns. Paste one column or one row of readings."),
    )
