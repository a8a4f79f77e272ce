"""Text with commas, semicolons, tabs, bars or spaces between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from typing import Literal

from labunc.notices import N_, Refusal
from labunc.tables.limits import check_bytes, check_cells
from labunc.tables.numbers import Mark, shorten
from labunc.tables.sheet import RawCell, Row
from labunc.tables.spaced import split_spaced

Separator = Literal["comma", "semicolon", "tab", "space", "none"]

# With none, each line is one cell.
DELIMITERS: dict[Separator, str] = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "space": " ",
    "none": "\x1f",
}
_DECLARED = re.compile(r'\A"?sep=([,;\t|])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_MARKDOWN_FRAME = re.compile(r"^\|(?: ?:?-{2,}:? ?\|)+ *$|^\||\| *$", re.MULTILINE)
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE_CHARACTERS = 50_000


def split_paste(text: str) -> list[list[str]]:
    """The trimmed cells of a block copied from a spreadsheet, in rows of equal length."""
    check_bytes(len(text))
    text = _unix_lines(text).rstrip("\n")
    try:
        rows = list(_records(text, "\t"))
    except Refusal as refusal:
        if refusal.notices[0].code != "unclosed_quote":
            raise
        # Excel copies a cell that merely starts with a quotation mark as it is.
        rows = list(_records(text.replace('"', "\0"), "\t"))
    width = max([1, *map(len, rows)])
    check_cells(width * len(rows))
    return [[c.replace("\0", '"').strip() for c in row] + [""] * (width - len(row)) for row in rows]


def read_delimited(
    text: str, decimal: Mark | None, separator: Separator | None
) -> tuple[list[Row], str]:
    """The rows that are not empty, and the delimiter."""
    text = _CODE_FENCE.sub("", _unix_lines(text))
    delimiter = DELIMITERS[separator] if separator else ""
    if declared := _DECLARED.match(text):
        delimiter, text = delimiter or declared[1], text[declared.end() :]
    sample = text.lstrip()[:_SAMPLE_CHARACTERS]
    records = None
    if delimiter == " " or (not delimiter and _has_only_spaces(sample)):
        check_cells(text.count("\n") + len(re.findall("[^ ] ", text)) // 2)
        records = split_spaced(text.split("\n"), is_chosen=bool(delimiter))
    if records is None:
        delimiter = delimiter.strip(" ") or _delimiter(sample, decimal)
        if delimiter == "|":
            text = _MARKDOWN_FRAME.sub("", text)
        # Split it all first, so that too much is refused before the slower work starts.
        records = list(_records(re.sub(f'" +(?=[{delimiter}\n])', '"', text), delimiter))
    else:
        check_cells(sum(map(len, records)), max(map(len, records)))
    rows = (Row.of(number, map(RawCell.of, cells)) for number, cells in enumerate(records, 1))
    return [row for row in rows if row.cells], delimiter or " "


def _has_only_spaces(sample: str) -> bool:
    """Whether no other delimiter occurs from the line above the first numbers on."""
    lines = [line.strip() for line in _QUOTED.sub("x", sample).split("\n")]
    lines = [line for line in lines if re.search(r"\w", line)]
    spaced = [i for i, line in enumerate(lines) if re.search(r"\d +\S|\S +[-+]?\d", line)]
    if not spaced:
        return False
    measured = (i for i in spaced if re.search(r"\d[.,]\d|\d +\d", lines[i]))
    start = next(measured, spaced[len(spaced) // 2])
    part = lines[max(start - 1, 0) :]
    if start == 0 and all(line.count(",") == 1 for line in part):
        return False  # Run 1,25
    delimited = sum(bool(re.search(r"[\t;|]|(?<!\d),|,(?!\d)", line)) for line in part)
    return 4 * delimited < len(part) and not re.search(r"[\t;|]|[^\d],[^ ]", part[0])


def _unix_lines(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    rows = cells = 0
    lines = io.StringIO(text)
    try:
        for record in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            rows += 1
            cells += len(record) or 1
            check_cells(cells, len(record))
            yield record
    except csv.Error:
        raise Refusal.of(
            "unclosed_quote",
            N_("Row %(row)s has a quotation mark out of place, or a cell that is too long."),
            row=rows + 1,
        ) from None


def _delimiter(sample: str, decimal: Mark | None) -> str:
    lines = [line.strip(" ") for line in _QUOTED.sub("x", sample).split("\n") if line.strip()]
    # Beside tabs or semicolons, a comma between digits belongs to a number.
    clear = [re.sub(r"\d,\d", "", line) if re.search("[\t;|]", line) else line for line in lines]

    def rows_alike(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in clear if delimiter in line)
        return max(counts.values(), default=0)

    delimiter = max("\t;,|", key=rows_alike)
    return "\t" if delimiter == "," and _is_one_column(lines, decimal) else delimiter


def _is_one_column(lines: list[str], decimal: Mark | None) -> bool:
    """Whether the commas are all inside numbers, as in a column of 5,1 and 5,2."""
    with_comma = {i: RawCell.of(line).number for i, line in enumerate(lines) if "," in line}
    start = next((i for i, number in with_comma.items() if number), None)
    if start is None:
        return False
    numbers = [number for i, number in with_comma.items() if i >= start]
    if start - 1 in with_comma or sum(map(bool, numbers)) < 0.8 * len(numbers):
        return False
    if len(numbers) < len(lines):
        return True
    if decimal:
        return all(decimal in number for number in numbers if number)
    raise Refusal.of(
        "ambiguous_number",
        N_("“%(text)s” may be one number or two cells. Add a header, or choose the decimal mark."),
        text=shorten(lines[start]),
    )
