"""Words that say what a cell is: a heading, a summary, or a result that is missing."""

import re

from labunc.tables.numbers import meanings, plain

SUMMARY = (
    r"(?:mean(?: value)?|average|avg|median|(?:grand |sub ?)?totals?|sum|count|min(?:imum)?"
    r"|max(?:imum)?|range|variance|s\.?d|std\.? ?dev|st\.? ?dev(?:\.[sp])?"
    r"|standard (?:deviation|error)|%? ?(?:rsd|cv)|mittelwert|summe|moyenne"
    r"|(?:산술 ?)?평 ?균(?: ?값|치)?|중앙값|합 ?계|총 ?계|총합|소 ?계|개수|최[소대솟댓]값?|범위"
    r"|분산|(?:상대 ?)?표준 ?(?:편차|오차)|변동 ?계수)\.?(?: ?%| ?\([^()]*\))? ?[:=]?"
)
_SUMMARY = re.compile(SUMMARY, re.IGNORECASE)
_NO_RESULT = re.compile(
    r"n[./]?[ad]\.?|nan|null|none|inf(?:inity)?|lo[dq]|bdl|ol|over(?:load)?|err(?:or)?"
    r"|#[a-z/0]+[!?]?|불검출|미검출|없음|결측",
    re.IGNORECASE,
)
_LOOKALIKES = str.maketrans("OolI", "0011")
_ORDINAL = re.compile(r"\d+ ?(?:차|회|번|월|분기|st\b|nd\b|rd\b|th\b)")


def is_summary(text: str) -> bool:
    """Whether the text labels a statistic, as "Mean" does at the foot of a column."""
    return bool(_SUMMARY.fullmatch(plain(text)))


def is_heading(text: str) -> bool:
    """Whether the text can name a column. A mistyped or missing first reading cannot."""
    text = plain(text)
    if _ORDINAL.match(text):
        return True
    if re.match(r"[-+<>≤≥=~.,(' ]*\d", text) or _NO_RESULT.fullmatch(text.lstrip("+-<> ")):
        return False
    if len(text) > 2 and meanings(text.translate(_LOOKALIKES)):
        return False
    return text in ("#", "%") or any(map(str.isalpha, text))
