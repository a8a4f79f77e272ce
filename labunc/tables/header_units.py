"""Which part of a heading or a cell is a unit."""

import re
import unicodedata
from functools import lru_cache

from labunc.metrology.units.reader import MOST_CHARACTERS, read_terms
from labunc.metrology.units.symbols import QUALIFIERS, Kind
from labunc.tables.numbers import meanings, plain

# Only these are taken for units where no brackets say so.
_UNIT = (
    r"(?:[pnµμumcdhkMG]?(?:g|m|s|L|l|ℓ|mol|M|V|A|W|Wh|J|N|Pa|Hz|Ω|[oO]hms?|S|F|K|bar|Bq|Sv|AU|t)"
    r"|°[CF]?|deg ?[CF]?|%(?: ?RH)?|‰|pp[mbt]|min|sec|h|d|dB|rpm|psi|NTU|CFU|pH"
    r"|(?:kg|t) ?CO2(?:e|-?eq)?|cps|counts?|a\.u\.|개|회)"
    r"\^?[-−]?\d?"
)
_COMMON = re.compile(rf"(?:1/)?{_UNIT}(?:[/·*. ]{_UNIT}){{0,4}}")
# In brackets, these signs mark a unit even if it is not known. It then converts only to itself.
_LIKE_A_UNIT = re.compile(
    r".*[%‰°µμΩ²³^].*|[x×] ?10.*|10{2,}(?: .*)?|[천만억].*|.*/.*|C|[mk]?[VA] ?[AD]C|OHM"
    r"|(?i:abs|cps|rlu|rfu|cfu|ntu|pp[mbt]v?|sccm|slm|brix|wt|vol|mg|kg|ml|ug|ng)|톤|원|배|초|분|시간|도"
)
_NOT_A_UNIT = re.compile(
    r"[\d./]+|.*[:=].*|[IV]I+|IV|[abB]|S/N|m/z|[YN]/[YN]|[ymdhs]{2,4}[-/.:].*|at .*|.* ?@.*"
    r"|(?:[A-Z][a-z]{3,}/?){2}|[\d.]+ ?(?:%|°C|K|nm|V|mm|h|min)"
)
_BRACKETED = re.compile(r"\[([^\[\]]+)\]|\(((?:[^()]|\([^()]*\))+)\)")
_SHARE = re.compile(r"(%|ppm) ?(?:of |of$|rdg|reading|range|rng|f\.?s\b)", re.IGNORECASE)
_QUANTITY = re.compile(r"([<>≤≥]? ?[-+]? *[\d.,]*\d(?:[eE][-+]?\d+)?) *(\D.{0,20})")


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether the whole text is a common unit, or any unit in brackets."""
    if bracketed := _BRACKETED.fullmatch(plain(text)[:100]):
        return _is_bracketed_unit((bracketed[1] or bracketed[2]).strip())
    return bool(_COMMON.fullmatch(unicodedata.normalize("NFKC", text)))


def _is_bracketed_unit(text: str) -> bool:
    text = unicodedata.normalize("NFKC", text)
    if not text or _NOT_A_UNIT.fullmatch(text):
        return False
    if _COMMON.fullmatch(text.split()[0]) or _LIKE_A_UNIT.fullmatch(text):
        return True
    kinds = {term.symbol.kind for term in read_terms(text[:MOST_CHARACTERS])}
    return bool(kinds - {Kind.OPAQUE, Kind.UNKNOWN, *QUALIFIERS})


def split_unit(heading: str) -> tuple[str, str | None]:
    """The name and the unit in "Mass (g)", "Mass [g] net", "Mass / g" or "Mass, g".

    Brackets that hold no unit, as in "Conc (Samp)" and "Cr(VI)", are part of the name.
    """
    heading = " ".join(plain(heading).split())
    if len(heading) > 200 or heading == "u(y)":  # which is not in years
        return heading, None
    if share := _SHARE.search(heading):  # "% of reading" is a name, and says the unit too
        return re.sub(r" ?\((?:%|ppm)\)$", "", heading), share[1].lower()
    for match in reversed(list(_BRACKETED.finditer(heading))):
        unit, rest = (match[1] or match[2]).strip(), heading[match.end() :]
        # Within a word, as in Benzo(g)pyrene, it is never one.
        if _is_bracketed_unit(unit) and not rest[:1].isalpha():
            return f"{heading[: match.start()].strip()} {rest.strip()}".strip(), unit
    after = re.fullmatch(r"(.+?)(?: / |, | in |/(?=°)| (?=[%°]))(.+)", heading)
    return (after[1], after[2]) if after and is_unit(after[2]) else (heading, None)


def split_quantity(text: str) -> tuple[str, str] | None:
    """The number and the unit in "1.25 g"."""
    match = _QUANTITY.fullmatch(plain(text))
    is_quantity = match and meanings(match[1].lstrip("<>≤≥+- ")) and is_unit(match[2])
    return (match[1], match[2]) if match and is_quantity else None
