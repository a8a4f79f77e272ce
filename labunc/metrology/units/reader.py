"""Read a unit as a laboratory writes it: `㎎/ℓ`, `g/100 mL`, `10⁻⁶/K`, `J/(mol·K)`, `m s-1`."""

import math
import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from labunc.metrology.units.symbols import COMMON, Dimension, known, meaning
from labunc.metrology.units.unit import ONE, Unit
from labunc.notices import N_, Refusal

MOST_CHARACTERS = 100

_BEFORE = ((r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>"), ("[º˚]", "°"), ("ㆍ", "·"))
_AFTER = (
    (r"\*\*", "^"),
    ("[−–]", "-"),
    ("[∕⁄]", "/"),
    ("[⋅∙•]", "·"),
    ("×", "*"),
    ("delta_|∆", "Δ"),
    (r"(?:°|deg(?:rees?)?)[ _]?([CF])(?:elsius|ahrenheit)?\b", r"°\1"),
    (r"% ?(?:RH|rh|R\.H\.|r\.h\.)", "%RH"),
    (r"% ?\(?(w/w|m/m|v/v|V/V)\)?", "%"),
    (r"% ?\(?[wm]/[vV]\)?", "(g/100 mL)"),
    (r"\bNm\^?3", "Nm3"),  # the normal cubic metre
    (r"\bNm\b", "(N·m)"),
)
_TOKEN = re.compile(
    r"\^ ?(?:\([-+]?[0-9]{1,2}/[1-9]\)|\([-+]?[0-9]{1,2}\)|[-+]?[0-9]{1,2}(?:\.[0-9]+)?)"
    r"|[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?|[^\s*/·^()]+|\S"
)
_POWERED = re.compile(r"(.*[^-0-9])(-?[1-9])")


@lru_cache(maxsize=1024)
def read_unit(text: str | None) -> Unit:
    """No text is the unit one. Text that is no product of symbols is its own dimension."""
    if text is None or text.strip() in ("", "1", "-"):
        return ONE
    if len(text) > MOST_CHARACTERS:
        raise Refusal.of(
            "invalid_value",
            N_("At most %(max_length)s characters are allowed."),
            max_length=MOST_CHARACTERS,
        )
    plain = _replaced(unicodedata.normalize("NFKC", _replaced(text.strip(), _BEFORE)), _AFTER)
    rest = _TOKEN.findall(f"({plain})")[::-1]
    try:
        unit = _factor(rest)
    except (IndexError, ValueError):
        return _opaque(plain)
    if rest:
        return _opaque(plain)
    # A ratio such as µmol/mol stays whole, so that a result can be given in it.
    return unit if unit.dimension else Unit.of(text.strip(), unit.scale, unit.dimension)


def fraction_of(unit: str | None) -> Dimension:
    """The dimension that cancels in a ratio: mg/kg and µmol/mol are not the same thing."""
    above = unicodedata.normalize("NFKC", unit or "").partition("/")[0]
    return frozenset() if read_unit(unit).dimension else read_unit(above).dimension


def _replaced(text: str, rules: tuple[tuple[str, str], ...]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def _opaque(text: str) -> Unit:
    return Unit.of(text, 1.0, frozenset({(text, Fraction(1))}))


def _quotient(rest: list[str]) -> Unit:
    unit = ONE if rest[-1] == "/" else _product(rest)
    while rest[-1] in ("*", "/"):
        sign = 1 if rest.pop() == "*" else -1
        unit *= _product(rest) ** sign
    return unit


def _product(rest: list[str]) -> Unit:
    """A space or a dot binds more tightly than a slash, as in `J/mol·K` and `g/100 mL`."""
    unit = _factor(rest)
    while rest[-1] not in ("*", "/", ")"):
        if rest[-1] == "·":
            rest.pop()
        unit *= _factor(rest)
    return unit


def _factor(rest: list[str]) -> Unit:
    token = rest.pop()
    if token == "(":
        unit = _quotient(rest)
        rest.pop()
    elif token[0] in "0123456789" and 0 < float(token) < math.inf:
        unit = ONE if float(token) == 1 else Unit.of(token, float(token), frozenset())
    elif token[0] in "*/·^)0123456789":
        raise ValueError(token)
    else:
        unit = _symbol(token)
    if rest and rest[-1].startswith("^"):
        unit **= Fraction(rest.pop().strip("^( )"))
    return unit


def _symbol(text: str) -> Unit:
    powered = _POWERED.fullmatch(text)
    if (powered and powered[1] in COMMON) or not known(text):
        if powered and (known(powered[1]) or powered[2].startswith("-")):
            return _symbol(powered[1]) ** int(powered[2])
        parts = text.split(".")
        is_product = len(parts) > 1 and not text.startswith("a.u")
        if is_product and all(known(part.rstrip("-123")) for part in parts):
            return math.prod(map(_symbol, parts), start=ONE)
    return Unit.of(text, *meaning(text))
