"""The labels of statistics, and whether a number is that statistic of the numbers above it."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from statistics import fmean, median

from labunc.tables.numbers import plain
from labunc.tables.sheet import RawCell

Formula = Callable[[Sequence[float]], float]


class Certainty(IntEnum):
    POSSIBLE = 1  # N and S are elements too, and "Mean size" is a measurand
    LIKELY = 2  # Max and Total can name a point or a parameter
    CERTAIN = 3


@dataclass(frozen=True)
class Label:
    certainty: Certainty
    formulas: tuple[Formula, ...]


def _sd(numbers: Sequence[float]) -> float:
    mean = fmean(numbers)
    return math.hypot(*(x - mean for x in numbers)) / math.sqrt(len(numbers) - 1)


MEAN: tuple[Formula, ...] = (fmean,)
SUM: tuple[Formula, ...] = (math.fsum,)
SCATTER: tuple[Formula, ...] = (
    _sd,
    lambda x: _sd(x) * math.sqrt(1 - 1 / len(x)),
    lambda x: _sd(x) / math.sqrt(len(x)),
    lambda x: _sd(x) ** 2,
    lambda x: 100 * _sd(x) / abs(fmean(x)),
)

# For each statistic: its certain, its likely and its possible labels.
_VOCABULARY: list[tuple[tuple[Formula, ...], str, str, str]] = [
    (
        MEAN,
        r"(?:(?:grand|overall|arithmetic) )?(?:mean(?: value)?|average|ave?g)|[xy][\u0304\u0305]|ȳ"
        r"|x[ -]?bar|mittelwert|moyenne|promedio|平均値?|(?:산술|전체|총)? ?평 ?균(?: ?값|치)?",
        r"aver?",
        r"[xmμµø]|mw|av|media",
    ),
    (
        SCATTER,
        r"(?:rel(?:ative|\.)? ?)?(?:std?\.? ?(?:dev|err)(?:iation|or)?(?:\.[sp])?"
        r"|standard (?:deviation|error))|s\.?d|%? ?rsd|σ ?(?:x|n|n-1)?|standardabweichung"
        r"|écart[- ]type|標準偏差|(?:상대 ?)?표준 ?(?:편차|오차)|변동 ?계수",
        r"variance|%? ?c\.?v|sigma|s\.?e\.?m|s[ .]?(?:dev|rel)|coefficient of variation|분산",
        r"s|s\.?e|u|std|var|sx|sr",
    ),
    (SUM, r"sub ?total|소 ?계", r"(?:grand )?totals?|sum|summe|合計|합 ?계|총 ?계|총합|계", "합"),
    (
        (len,),
        r"n ?[:=]",
        r"count|number|(?:number|no\.?) of \w+|anzahl|[개갯]수"
        r"|(?:측정|반복) ?횟?수|(?:시료|자료) ?수",
        r"n|no|num|횟수",
    ),
    ((median,), "", r"median|중앙값", ""),
    ((min, max), "", r"m(?:in|ax)(?:imum)?|lowest|highest|최[소대솟댓저고][값치]?", "low|high"),
    ((lambda x: max(x) - min(x),), "", r"range|diff(?:erence)?|max ?- ?min|범위", "r|span"),
    (
        (),
        r"(?:mean|average|평균) ?(?:±|\+/-) ?.{1,12}",
        r"statistics?|summary|통계|\d\d ?% ?ci|confidence interval|신뢰 ?구간",
        r"ci|[lm]?[dq]l|lo[dq]|bias|recovery|mode|(?:\w+ )?uncertainty|회수율|\w* ?(?:불확도|한계)",
    ),
]
_TAIL = r"\.?(?: ?%| ?[(\[][^()]{0,40}[)\]])?(?: ?[:=])?"
_WITH_VALUE = r"(?:(?:(?<=[:=]) ?[-+]?\d[\d.,]*| [-+]?\d+[.,]\d+)(?: ?[^\d ]{1,8})?)?"
_WHOLE = [
    (re.compile(rf"(?:{words}){_TAIL}{_WITH_VALUE}", re.I), Label(certainty, formulas))
    for place, certainty in enumerate(sorted(Certainty, reverse=True))
    for formulas, *labels in _VOCABULARY
    if (words := labels[place])
]
_AMONG_WORDS = [
    (re.compile(rf"(?<![^\W_])(?:{words})(?![^\W\d_])", re.I), Label(Certainty.POSSIBLE, formulas))
    for formulas, words, _likely, _possible in _VOCABULARY[:3]
]

# Patterns for finding labels in running text.
LABEL = "(?:" + "|".join(filter(None, (w for _f, *words in _VOCABULARY for w in words[:2]))) + ")"
LABEL += _TAIL
SHORT_LABEL = rf"(?:n|s|u|se|std){_TAIL}"


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label | None:
    """What statistic the text may name, as in "Mean", "RSD (%)", "n = 3" or "W1 average"."""
    if len(text) > 80:
        return None
    text = " ".join(plain(text).split())
    whole = (label for pattern, label in _WHOLE if pattern.fullmatch(text))
    among_words = (label for pattern, label in _AMONG_WORDS if pattern.search(text))
    return next(whole, None) or next(among_words, None)


def is_summary(text: str) -> bool:
    """Whether the text is likely to label a statistic. In small letters, n and s are."""
    label = label_of(text)
    return text in ("n", "s") or bool(label and label.certainty >= Certainty.LIKELY)


def decimals(cell: RawCell) -> int:
    """The place of the last digit that the cell shows."""
    digits = re.search(r"(?:[.,](\d+))?(?:[eE]([-+]?\d{1,3}))?[^\d]*$", plain(cell.text))
    return len(digits[1] or "") - int(digits[2] or 0) if digits else 0


def is_statistic_of(cell: RawCell, above: Sequence[RawCell], formulas: Sequence[Formula]) -> bool:
    """Whether one of the formulas gives the cell's number, to the digits that it shows."""
    numbers = [other.size for other in above]
    # A spreadsheet shows 20.0 as 20.
    place = decimals(cell) or max(map(decimals, above))
    for formula in formulas:
        try:
            expected = formula(numbers)
            slack = 0 if formula is len else 0.501 * 10.0**-place
        except ArithmeticError:
            continue
        if math.isclose(cell.size, expected, rel_tol=1e-9, abs_tol=slack):
            return True
    return False
