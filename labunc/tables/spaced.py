"""Text with only spaces between its columns, as balances and older instruments print it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from itertools import pairwise

from labunc.notices import N_, Refusal
from labunc.tables.header_units import is_unit
from labunc.tables.labels import is_key_heading
from labunc.tables.numbers import meanings, shorten
from labunc.tables.sheet import RawCell
from labunc.tables.statistics import is_summary

Splitter = Callable[[str], list[str]]

_SAMPLED = 200
# Words stay together in quotation marks, with their brackets, and as a date and its time.
_TOKEN = re.compile(
    r'"[^"]{0,200}"|\d[\d./-]{5,10} (?:오[전후] )?\d\d?:[\d:.]+(?: [AP]M\b)?'
    r"|(?:[<>≤≥] ?|\+ +)?[\d.]\S*(?: \([^()]{0,40}\))?|[^ ]+(?: [(\[][^()\[\]]{0,40}[)\]])*"
)
_MINUS_APART = re.compile(r"(?<![^ ])- +(?=\d)")


def split_spaced(lines: list[str], *, is_chosen: bool = False) -> list[list[str]] | None:
    """The cells of each line, or None if the spaces do not divide columns."""
    filled = [line for line in lines if line.strip()][:_SAMPLED]
    records = [line for line in filled if _is_record(line)]
    usual = _usual_count(records, _signed)
    if not usual:
        return [_at_wide_gaps(line) for line in lines] if is_chosen else None
    start = filled.index(next(line for line in records if len(_signed(line)) == usual))
    above = [line for line in filled[:start] if _may_be_header(line)][-3:]
    if not is_chosen and all(meanings(line.strip()) for line in records if not _is_summary(line)):
        # Each line may be one number with its thousands set off.
        if not _are_columns([line.strip() for line in records], above[-1] if above else ""):
            return None
        is_chosen = True
    joins_numbers = any(re.search(r"(?<![^ ])[\d.,]+ [-+]?\d", line) for line in records)
    splitters: list[Splitter] = [_words, _signed, _quantities, str.split, _at_wide_gaps]
    for split in splitters if joins_numbers else [_at_wide_gaps, *splitters]:
        count = _usual_count(records, split)
        if count > 1 and any(count in (len(_words(h)), len(_at_wide_gaps(h))) for h in above):
            return _table(lines, records, split, count)
    has_measurements = any(re.search(r"\d[.,]\d|\d +[-+]?\d", line) for line in records)
    is_one_name = bool(above) and len(_at_wide_gaps(above[-1])) == 1 == len(_words(above[-1]))
    count = _usual_count(records, _quantities)
    if count > 1 and (is_chosen or (has_measurements and not is_one_name)):
        return _table(lines, records, _quantities, count)
    return None


def may_be_columns(lines: list[str]) -> bool:
    """Whether lines such as "1 250.1" are more like a row's number and a reading than thousands."""
    pairs = [line.split(" ") for line in lines]
    if len(pairs) < 2 or any(len(pair) < 2 or not pair[0].isdecimal() for pair in pairs):
        return False
    leads = [pair[0] for pair in pairs]
    if all(lead == str(row) for row, lead in enumerate(leads, 1)) or {*map(len, leads)} == {3}:
        return True
    tails = [RawCell.of(pair[1]).size for pair in pairs]
    return len(set(leads)) > 1 and min(tails) >= 100 and max(tails) - min(tails) < 100


def _are_columns(records: list[str], header: str) -> bool:
    records = [line for line in records if not _is_summary(line)]
    if not all(" " in line for line in records):
        return False
    names = _words(header)
    fits_header = len(names) == _usual_count(records, _words)
    is_likely = may_be_columns(records)
    if fits_header and is_key_heading(names[0]):
        return True
    if any(" 0" in line for line in records):  # as in 2 000, which no column starts with
        return False
    if fits_header and is_likely and len(records) > 2:
        return True
    if not (fits_header or is_likely):
        return False
    template = N_("“%(text)s” may be one number or two columns. Choose the separator.")
    raise Refusal.of("ambiguous_separator", template, text=shorten(records[0]))


def _is_record(line: str) -> bool:
    words = _words(line)
    return any(RawCell.of(word).number for word in words) and not _is_keyed(line)


def _may_be_header(line: str) -> bool:
    return bool(re.search(r"[^\W\d]|#", line)) and not re.search(r":|(?<![^ ])[-+]?\d+[.,]\d", line)


def _is_keyed(line: str) -> bool:
    return bool(re.search(r"^# ?[^\d ]|[^\d ] *[:=]", line))


def _is_summary(line: str) -> bool:
    return is_summary(re.split(r" +[-+]? *\d", line.strip())[0])


def _usual_count(lines: list[str], split: Splitter) -> int:
    counts = Counter(len(split(line)) for line in lines if not _is_summary(line))
    return max(counts, key=lambda count: (counts[count], count), default=0)


def _words(line: str) -> list[str]:
    return [word.strip('"') for word in _TOKEN.findall(line)]


def _signed(line: str) -> list[str]:
    """A balance prints the sign in a place of its own."""
    return _words(_MINUS_APART.sub("-", line))


def _quantities(line: str) -> list[str]:
    """A number keeps its unit."""
    cells: list[str] = []
    for word in _signed(line):
        if cells and is_unit(word) and RawCell.of(cells[-1]).number:
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _at_wide_gaps(line: str) -> list[str]:
    return re.split(r" {2,}", _MINUS_APART.sub("-", line.strip()))


def _phrases(line: str) -> list[str]:
    """Neighbouring words make one label."""
    cells: list[str] = []
    for word in _signed(line):
        if cells and not (RawCell.of(word).is_value or RawCell.of(cells[-1]).is_value):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _table(lines: list[str], records: list[str], split: Splitter, count: int) -> list[list[str]]:
    """A line with a cell too few is placed by its alignment, or refused: it is never closed up."""
    full = [line for line in records if len(split(line)) == count]
    places, first = _places(full, split), lines.index(full[0])
    rows = []
    for index, line in enumerate(lines):
        if _is_keyed(line) or _is_drawn(line) or (index < first and not _is_tabular(line)):
            rows.append([line])
            continue
        if len(cells := split(line)) != count:
            tried = (other(line) for other in (_words, _signed, _at_wide_gaps, _phrases))
            cells = _aligned(line, places) or next((c for c in tried if len(c) == count), [])
        if not cells and _is_summary(line):
            cells = _phrases(line)
        is_note = not _is_record(line) or (index < first and not re.search(r"\d[.,]\d", line))
        if not cells and not is_note and not re.search(r"(?i)page|페이지", line):
            template = N_(
                "Row %(row)s does not have as many cells as the others, and spaces do not show "
                "which is meant. Mend the row, or save the file with tabs or commas."
            )
            raise Refusal.of("uneven_row", template, row=index + 1)
        rows.append(cells or [line])
    return rows


def _is_drawn(line: str) -> bool:
    return not re.search(r"\w", line)


def _is_tabular(line: str) -> bool:
    """Whether a line above the first full one is more than a date or a title's number."""
    return _may_be_header(line) or _is_record(line)


def _spans(line: str, cells: list[str]) -> list[range]:
    """Where each cell is printed. A Korean letter takes two places."""
    spans, end = [], 0
    for cell in cells:
        start = max(line.find(cell.split(" ")[0].lstrip("-"), end), end)
        end = max(line.find(cell.split(" ")[-1].lstrip("-"), start), start)
        end += len(cell.split(" ")[-1].lstrip("-"))
        spans.append(range(_width(line[:start]), _width(line[:end])))
    return spans


def _width(text: str) -> int:
    return len(text) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)


def _places(lines: list[str], split: Splitter) -> list[range]:
    """Where each column is printed, if they are aligned."""
    columns = zip(*(_spans(line, split(line)) for line in lines), strict=True)
    places = [range(min(s.start for s in spans), max(s.stop for s in spans)) for spans in columns]
    return places if all(a.stop < b.start for a, b in pairwise(places)) else []


def _aligned(line: str, places: list[range]) -> list[str]:
    if "  " not in line.rstrip() or len(line) > 1000:
        return []
    for words in (_at_wide_gaps(line), line.split()):
        columns = [_column_at(span, places) for span in _spans(line, words)]
        if None not in columns and len(set(columns)) == len(columns):
            placed = dict(zip(columns, words, strict=True))
            return [placed.get(index, "") for index in range(len(places))]
    return []


def _column_at(span: range, places: list[range]) -> int | None:
    """The one column that the span lies in, or else the one that it touches."""
    for reach in (0, 1):
        near = [
            index
            for index, place in enumerate(places)
            if place.start - reach < span.stop and span.start < place.stop + reach
        ]
        if near:
            return near[0] if len(near) == 1 else None
    return None
