"""Words that say what a cell is: a heading, a note, or a result that is missing."""

import re
import unicodedata

from labunc.tables.header_units import split_quantity
from labunc.tables.numbers import meanings, plain
from labunc.tables.sheet import Row

# "n/d" as often means "not determined", which must not pass for a low result.
_NOT_DETECTED = re.compile(
    r"n\.? ?d\.?|not detected|b[dq]l|n\.n\.|(?:< ?|below )(?:lo[dqr]|m?[dqr]l|pql)"
    r"|불검출|미검출|(?:검출|정량) ?한계 ?(?:미만|이하)",
    re.IGNORECASE,
)
_NO_RESULT = re.compile(
    r"n[./]?a\.?|n/d|nan|null|none|inf(?:inity)?|o\.?l|over ?(?:load|flow|range)?|ovl?d|under|open"
    r"|burn ?out|err(?:or)?|[<>] ?[a-z]{2,3}|#[a-z/0]+[!?]|#n/a|#formula|#{2,}|없음|결측",
    re.IGNORECASE,
)
_LOOKALIKES = str.maketrans("OolI", "0011")
_ORDINAL = re.compile(r"\d+ ?(?:차|회|번|월|분기|st\b|nd\b|rd\b|th\b)")
# What the first column of a table is called, where it tells the rows apart.
_KEY_HEADING = re.compile(
    r"#|(?:sample|run|rep(?:licate)?|scan|index|idx|trial|point|reading|inj(?:ection)?|vial|item"
    r"|time|nr|no|id|name|label|probe)\.?(?:[ _]?(?:no|nr|id|name|number|#)\.?)?"
    r"|(?:시료|측정|일련)? ?번호|시료 ?명?|순번|연번|회차|횟수|구분|항목|시간|시각",
    re.IGNORECASE,
)
# What is said about a whole table, in rows such as "Operator, Kim".
_METADATA = re.compile(
    r"(?:operator|analyst|user|instrument|device|balance|model|serial|method|sequence|batch|file"
    r"|project|job|lab(?:oratory)?|customer|software|version|firmware|date|start(?:ed)?|end"
    r"|printed|exported|created|acquired|checked|approved|reviewed|signature|comments?|notes?"
    r"|remarks?|units?|(?:room |ambient )?temp(?:erature)?|humidity|interval)\.?"
    r"(?:[ _/](?:by|on|at|id|no\.?|name|number|type|date|time))?(?: ?\(.*\))?"
    r"|(?:시험|측정|분석|작성|확인|승인|검토|담당|출력) ?(?:자|원|일|일자|일시|방법|장비|기기)"
    r"|장비명?|기기명?|모델명?|날짜|일자|비고|단위|(?:실내 ?)?[온습]도(?: ?\(.*\))?",
    re.IGNORECASE,
)
_PAGE = re.compile(
    r"(?:\b(?:page|seite)|페이지)[ :.]*\d+|\d+ ?(?:페이지|쪽)|^- ?\d+ ?-$|\bcontinued\b|\bcont'd"
    r"|\(계속\)|^printed\b|^출력 ?일|^(?:[-=_*─━~+|:]{3,} ?)+$",
    re.IGNORECASE,
)


def is_not_detected(text: str) -> bool:
    """Whether the text is a result too small to give: N.D., <LOQ, 불검출."""
    return bool(_NOT_DETECTED.fullmatch(plain(text)))


def is_no_result(text: str) -> bool:
    return is_not_detected(text) or bool(_NO_RESULT.fullmatch(plain(text).lstrip("+-")))


def is_heading(text: str) -> bool:
    """Whether the text can name a column. A mistyped or missing first reading cannot."""
    text = plain(text)
    if _ORDINAL.match(text) or text in ("Na", "Nd"):
        return True
    if re.match(r"[-+<>≤≥=~.,(' ]*\d", text) or is_no_result(text):
        return False
    if len(text) > 2 and meanings(text.translate(_LOOKALIKES)):
        return False
    return text in ("#", "%", "℃") or any(map(str.isalpha, text))


def is_numbered_heading(text: str) -> bool:
    """Whether it names a column by a point, a channel or a mass: 30 mm #2, 101 (C), 208Pb."""
    point = re.sub(r" (?:#\d{1,3}|\(\d{1,3}\))$", "", plain(text))
    return bool(split_quantity(point) or re.match(r"\d+(?: ?[(\[<]| ?[A-Z][a-z]?\b)", plain(text)))


def is_key_heading(text: str) -> bool:
    return bool(_KEY_HEADING.fullmatch(plain(text)))


def hides_a_reading(text: str) -> bool:
    """Whether words end in what looks like a reading, as "about 20.1" does and "Run 1" does not."""
    return bool(re.search(r"\d[.,]\d+$| \d{3,}$", plain(text)[-40:]))


def is_keyed(row: Row) -> bool:
    """Whether the row is a comment, or is punctuated as "Operator: Kim" is."""
    first = plain(row.first.text)[:200]
    if row.first.is_value or is_no_result(first):
        return False
    return bool(re.match(r"※|# ?[^\d ]|[^(]*[^\d(] ?[:=]|[^(]+[:=](?!\d)", first))


def is_metadata(row: Row) -> bool:
    """Whether the row may say something about the whole table, as "Operator, Kim" does."""
    texts = [plain(cell.text) for cell in row.cells.values()]
    return is_keyed(row) or (len(texts) > 1 and all(map(_METADATA.fullmatch, texts[::2])))


def is_page_mark(row: Row) -> bool:
    """Whether the row is a page's number, or a line that was drawn with dashes."""
    if any(cell.number and not cell.text.isdecimal() for cell in row.cells.values()):
        return False
    return bool(_PAGE.search(plain(row.text)[:500]))


def is_record(row: Row) -> bool:
    """Whether the row has values, and is not about the table or its page."""
    return row.has_values and (row.first.is_value or not (is_metadata(row) or is_page_mark(row)))


def fold(name: str) -> str:
    """A name without the differences of case, width and spacing."""
    return re.sub(r"[\s_.:*-]", "", unicodedata.normalize("NFKC", name).casefold())
