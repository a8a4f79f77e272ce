"""Words that say what a cell is: a heading, a unit, a summary, or a result that is missing."""

import re
import unicodedata

from labunc.tables.numbers import meanings, plain

# Some labels are a summary wherever they stand. The others can name a sample or a parameter too.
_ALWAYS = (
    r"mean(?: value)?|average|avg|sub ?total|std\.? ?dev|st\.? ?dev(?:\.[sp])?"
    r"|standard (?:deviation|error)|mittelwert|moyenne"
    r"|(?:산술 ?)?평 ?균(?: ?값|치)?|소 ?계|(?:상대 ?)?표준 ?(?:편차|오차)"
)
_AT_THE_FOOT = (
    r"median|(?:grand )?totals?|sum|count|min(?:imum)?|max(?:imum)?|range|variance|s\.?d|std"
    r"|%? ?(?:rsd|cv)|summe|중앙값|합 ?계|총 ?계|총합|개수|최[소대솟댓]값?|범위|분산|변동 ?계수"
)
_TAIL = r"\.?(?: ?%| ?\([^()]{0,40}\))?(?: ?[:=])?"
SUMMARY = rf"(?:{_ALWAYS}|{_AT_THE_FOOT}){_TAIL}"
_WITH_VALUE = r"(?:(?<=[:=]) ?[-+]?\d[\d.,]* ?%?| [-+]?\d+[.,]\d+ ?%?)?"
_SUMMARY = re.compile(SUMMARY + _WITH_VALUE, re.IGNORECASE)
_SUBTOTAL = re.compile(rf"(?:{_ALWAYS}){_TAIL}", re.IGNORECASE)
_NO_RESULT = re.compile(
    r"n[./]?[ad]\.?|nan|null|none|inf(?:inity)?|ol|over(?:load)?|err|[<>] ?[a-z]{2,3}"
    r"|#[a-z/0]+[!?]|#n/a|#formula|#{2,}|불검출|미검출|없음|결측",
    re.IGNORECASE,
)
_LOOKALIKES = str.maketrans("OolI", "0011")
_ORDINAL = re.compile(r"\d+ ?(?:차|회|번|월|분기|st\b|nd\b|rd\b|th\b)")
_UNIT = (
    r"(?:[pnµμumcdhkMG]?(?:g|m|s|L|l|mol|M|V|A|W|Wh|J|N|Pa|Hz|Ω|[oO]hm|S|F|K|bar|Bq|Sv|AU|t)"
    r"|°[CF]?|deg ?[CF]?|%(?: ?RH)?|‰|pp[mbt]|min|sec|h|d|dB|rpm|psi|NTU|CFU|pH"
    r"|(?:kg|t) ?CO2(?:e|-?eq)?|cps|counts?|a\.u\.|개|회)"
    r"\^?[-−]?\d?"
)
_UNITS = re.compile(rf"(?:1/)?{_UNIT}(?:[/·*. ]{_UNIT}){{0,4}}")
_BRACKETED = re.compile(r"([^\[]*)\[([^\[\]]+)\]|(.*?)\(((?:[^()]|\([^()]*\))+)\)")
_NOT_A_UNIT = re.compile(r"[\d.]+|[kn] ?=.*|optional|required|선택|필수", re.IGNORECASE)


def is_summary(text: str) -> bool:
    """Whether the text labels a statistic, as "Max" does at the foot of a column."""
    return bool(_SUMMARY.fullmatch(plain(text)))


def is_subtotal(text: str) -> bool:
    """Whether the text labels a statistic even between rows of data."""
    return bool(_SUBTOTAL.fullmatch(plain(text)))


def is_no_result(text: str) -> bool:
    return bool(_NO_RESULT.fullmatch(plain(text).lstrip("+-")))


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


def hides_a_reading(text: str) -> bool:
    """Whether words end in what looks like a reading, as "about 20.1" does and "Run 1" does not."""
    return bool(re.search(r"\d[.,]\d+$| \d{3,}$", plain(text)[-40:]))


def is_unit(text: str) -> bool:
    """Whether the text is bracketed, or is one of the common units."""
    name, unit = split_unit(text)
    return bool(unit and not name) or bool(_UNITS.fullmatch(unicodedata.normalize("NFKC", text)))


def split_unit(heading: str) -> tuple[str, str | None]:
    """The name and the unit in "Mass (g)", "Mass [g]", "Mass / g" or "Mass, g"."""
    heading = " ".join(plain(heading).split())
    if len(heading) > 200:
        return heading, None
    if match := _BRACKETED.fullmatch(heading):
        name, unit = (part.strip() for part in match.groups() if part is not None)
        # Cr(VI) is a name.
        if not _NOT_A_UNIT.fullmatch(unit) and unit not in ("II", "III", "IV", "VI"):
            return name, unit
    if (match := re.fullmatch(r"(.+?)(?: / |, | in |/(?=°)| (?=[%°]))(.+)", heading)) and is_unit(
        match[2]
    ):
        return match[1], match[2]
    return heading, None


def fold(name: str) -> str:
    """A name without the differences of case, width and spacing."""
    return re.sub(r"[\s_.:*-]", "", unicodedata.normalize("NFKC", name).casefold())
