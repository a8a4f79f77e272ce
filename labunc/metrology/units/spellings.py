"""The many ways to type one unit, brought to the spelling of the vocabulary."""

import re
import unicodedata
from collections.abc import Callable

from labunc.metrology.units.qualifiers import is_substance
from labunc.metrology.units.symbols import AMOUNT, FORCE, MASS, PRESSURE, Kind, Symbol
from labunc.metrology.units.vocabulary import SYMBOLS

Rules = tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...]

_START, _END = r"(?<![^\W\d])", r"(?![\w^]|-\d)"
_WHOLES = {
    "w": "w/w|m/m|W/W|g/g|kg/kg|wt|weight|mass|중량|질량|무게",
    "v": "v/v|V/V|L/L|vol|Vol|volume|부피|용량",
    "_mol": "mol/mol|n/n|mole?|atom|몰",
}
_PERCENTS = {"w": "wt%", "v": "vol%", "_mol": "mol%"}


def _tagged(mark: str) -> Rules:
    """`% (m/m)`, `wt %` and `ppm by volume` become one word."""

    def word(match: re.Match[str]) -> str:
        return _PERCENTS[mark] if match[1] == "%" else match[1] + mark

    whole = f"(?:{_WHOLES[mark]})"
    return (
        (rf"(%|\bpp[mbt]) ?(?:\({whole}\)|(?:by )?{whole}{_END})", word),
        (rf"{_START}(?<!/){whole}[ -]?(%|pp[mbt]\b)", word),
    )


def _degrees(match: re.Match[str]) -> str:
    return f"°{match[1].upper()}"


# These characters would be lost in Unicode's compatibility form.
_GLYPHS: Rules = (
    (r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>"),
    ("[º˚⁰]C|[oᵒ]C$", "°C"),
    ("[º˚]", "°"),
    ("ㆍ", "·"),
)
_PHRASES: Rules = (
    (r"\s+", " "),
    (r"^\[([^][]+)\]$", r"\1"),
    (r"\*\*", "^"),
    ("[−–‐]", "-"),
    ("[∕⁄]", "/"),
    ("[⋅∙•・‧]", "·"),
    (r"×|^[xX] ?(?=10)|(?<= )[xX] ?(?=10\^)", "*"),
    (r"^\* ?(?=10)", ""),
    ("′′|''|[\"”]", "″"),
    ("['’]", "′"),
    ("(?:delta_|[Δ∆]) ?", "Δ"),
    (r"(?<![\w.])a\.u\b(?!\.)", "a.u."),
    (r"(?<![\w.])(?!a\.u\.)(?:[A-Za-z]\.){2,}(?!\w)", lambda match: match[0].replace(".", "")),
    (r"(?<=[A-Za-z])(?<!a\.u)\.(?=$|[ /%)])", ""),
    (r"(?<![\d.])1(?:[, ]000)+(?!\d)", lambda match: re.sub("[, ]", "", match[0])),
    (r"(?<![\d.^])10-(?=\d)", "10^-"),
    (r"(?:^| )per ", "/"),
    (r"(?:°|[dD]eg(?:rees?)?|DEG)[ _]?([CFKRcf])(?:elsius|ahrenheit|elvin)?\b", _degrees),
    ("°K", "K"),
    (r"(?:° ?|% ?|\b)(?:Brix|brix|Bx)\b", "°Bx"),
    (r"% ?\(?(?:RH|rh|R\.H|rH|rF)\b\)?|\bRH ?%", "%RH"),
    (r"% ?\(?[wmW]/[vV]\b\)?|\b[wW]/[vV] ?%", "(g/100 mL)"),
    *(rule for mark in _WHOLES for rule in _tagged(mark)),
    (r"^([wv])/\1$", r"\1∕\1"),
    (r"\b([cmμu]?m|in|ft)(?:ch(?:es)?)?[ ·]?(?:of )?(?:Hg|HG|hg)\b", r"\1Hg"),
    (r"\b([cm]?m|in|ft)(?:ch(?:es)?)?[ ·]?(?:of )?(?:H2O|Aq|AQ|WC|wc|WG)\b", r"\1H2O"),
    (r"\b(?:US ?gal(?:lons?)?|gal ?\(US\)|gal US)(?!\w)", "US_gal"),
    (r"\b(?:(?:UK|[iI]mp) ?gal(?:lons?)?|gal ?\(UK\)|gal UK)(?!\w)", "UK_gal"),
    (r"\bfl oz\b", "floz"),
    (r"\b(?:oz t|troy oz)\b", "ozt"),
    (r"\bmetric tons?\b", "t"),
    (r"\b(?:sq|square) ([a-z]+)\b|\b([a-z]+) squared\b", r"\1\2^2"),
    (r"\b(?:cu|cubic) ([a-z]+)\b|\b([a-z]+) cubed\b", r"\1\2^3"),
    (r"(?:√|\brt(?=Hz))([A-Za-z]+)|(?:√|\bsqrt)\(([A-Za-z]+)\)", r" \1\2^(1/2)"),
    (r"^dB ?\(1/m\)$", "dB/m"),
    # Normal and standard volumes of a gas.
    (r"(?<![A-Za-z])([NS])m\^?3", r"\1m3"),
    (r"(?<![A-Za-z])([NS])m\^?-3", r"\1m3^-1"),
    # Conductivity and expansion are per metre and degree, not per millidegree.
    (r"^([mk]?W|[μum]m)/m(K|°C)$", r"\1/(m·\2)"),
    (r"CO2[ _-]?(?:[eE](?:[qQ]|quiv|quivalents?)?|환산량?|상당량)\b", "CO2-eq"),
)

_SYNONYMS = {
    "1": "dimensionless",
    "%": "퍼센트",
    "ppm": "PPM Ppm",
    "ppb": "PPB",
    "mol%": "at%",
    "g": "gm gms 그램",
    "μg": "mcg",
    "mg": "mgs 밀리그램",
    "kg": "Kg KG kgs Kgs 킬로그램",
    "t": "톤 tonne tonnes",
    "lb": "lbs Lb LB lbm",
    "μm": "μ",
    "m": "미터",
    "km": "Km KM kms",
    "L": "ltr 리터",
    "mL": "mls",
    "kL": "KL Kl",
    "cc": "CC",
    "NL": "Nl",
    "NmL": "Nml Ncc",
    "s": "sec secs Sec 초",
    "ms": "msec",
    "μs": "μsec usec",
    "ns": "nsec",
    "ps": "psec",
    "min": "mins Min 분",
    "h": "hr hrs Hr 시간",
    "d": "day days 일",
    "yr": "y yrs 년",
    "°": "deg Deg DEG",
    "m°": "mdeg",
    "μ°": "μdeg udeg",
    "r": "rev revs 회전",
    "cycle": "cycles cyc 회",
    "count": "counts",
    "Hz": "hz HZ",
    "kHz": "KHz Khz khz KHZ",
    "MHz": "Mhz MHZ",
    "GHz": "Ghz ghz GHZ",
    "kN": "KN",
    "kgf": "Kgf KGF kp",
    "tf": "tonf",
    "Pa": "pa",
    "hPa": "hpa HPa",
    "kPa": "KPa Kpa kpa KPA",
    "MPa": "Mpa MPA",
    "GPa": "Gpa",
    "bar": "Bar BAR bars",
    "mbar": "mBar",
    "psi": "PSI Psi psid",
    "Torr": "torr",
    "mTorr": "mtorr",
    "cP": "cp",
    "cSt": "cst",
    "kJ": "KJ",
    "kcal": "Kcal",
    "keV": "KeV",
    "Btu": "BTU",
    "MMBtu": "MMBTU mmBtu",
    "toe": "TOE",
    "kW": "KW Kw kw",
    "kWh": "KWh KWH Kwh kwh kWH",
    "MWh": "MWH Mwh",
    "hp": "HP 마력",
    "kV": "KV Kv kv",
    "mV": "mv",
    "kVA": "KVA",
    "var": "Var VAR VAr",
    "kvar": "kVar kVAR kVAr",
    "Ω": "Ohm OHM ohms Ohms",
    "mΩ": "mOhm mohms",
    "μΩ": "μOhm uOhm",
    "kΩ": "KΩ kOhm KOhm Kohm kohms",
    "MΩ": "MOhm Mohms megohm megohms",
    "GΩ": "GOhm",
    "S": "mho",
    "mS": "mmho mmhos",
    "μS": "μmho umho μmhos umhos",
    "G": "Gs",
    "lx": "lux Lux",
    "klx": "klux",
    "eq": "Eq",
    "meq": "mEq",
    "μeq": "μEq uEq",
    "slm": "slpm SLM SLPM",
    "sccm": "SCCM",
    "CFU": "cfu Cfu",
    "MPN": "mpn",
    "NTU": "ntu",
    "pH": "PH ph",
    "Abs": "ABS",
    "cells": "cell",
    "particles": "particle",
    "pulse": "pulses",
    "ea": "EA",
    "sq": "□",
    "r/min": "rpm RPM Rpm revolutions_per_minute",
    "kr/min": "krpm",
    "r/s": "rps RPS revolutions_per_second",
    "count/s": "cps CPS",
    "count/min": "cpm CPM",
    "bit/s": "bps",
    "kbit/s": "kbps",
    "Mbit/s": "Mbps",
    "Gbit/s": "Gbps",
    "km/h": "kph KPH kmh",
    "mi/h": "mph MPH",
    "ft/min": "fpm",
    "L/min": "lpm LPM Lpm",
    "L/h": "lph LPH",
    "gal/min": "gpm GPM",
    "ft^3/min": "cfm CFM",
    "ft^3/h": "cfh CFH",
    "scf/min": "scfm SCFM",
    "m^3/h": "CMH",
    "m^3/min": "CMM",
    "g/m^2": "gsm",
    "lbf/ft^2": "psf",
    "cd/m^2": "nit nits",
}
SYNONYMS = {word: text for text, words in _SYNONYMS.items() for word in words.split()}
_PRODUCTS = (
    "Pa·s mPa·s μPa·s uPa·s N·s N·m·s V·s mV·s μV·s A·s mA·s W·s J·s kg·m g·cm "
    "Ω·m Ω·cm kΩ·cm MΩ·cm μΩ·cm μΩ·m Ω·mm m·h"
)
_GLUED = {text.replace("·", ""): text for text in _PRODUCTS.split()}
_MYRIADS = {"백만": "1000000", "천": "1000", "만": "10000"}


def plain(text: str) -> str:
    """The text with one spelling for each sign, and for each unit that spans several words."""
    composed = unicodedata.normalize("NFKC", _replaced(text.strip(), _GLYPHS))
    return _replaced(composed, _PHRASES).strip()


def _replaced(text: str, rules: Rules) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def unglued(word: str) -> str | None:
    """The parts of a word that holds several: cNm, mgN, m2K, psig, Vrms, 천톤."""
    if is_substance(word):
        return None
    if word in _GLUED:
        return _GLUED[word]
    for myriad, number in _MYRIADS.items():
        rest = word.removeprefix(myriad)
        if rest != word and (not rest or _is_unit(rest) or unglued(rest)):
            return f"{number} {rest}"
    for cut in range(1, len(word)):
        if parts := _joined(word[:cut], word[cut:]):
            return parts
    return None


def _joined(left: str, right: str) -> str | None:
    if not _is_unit(left):
        return None
    first, bare = SYMBOLS.get(SYNONYMS.get(left, left)), right.lstrip("-_")
    if _is_qualified(left, first, bare):
        return f"{left} {bare}"
    if _is_torque(first, SYMBOLS.get(right)) or (right[0] == "-" and _is_unit(bare)):
        return f"{left}·{bare}"
    is_after_power = left[-1] in "23" and not first and _is_unit(right)
    return f"{left} {right}" if is_after_power or right in ("°C", "°F") else None


def _is_qualified(text: str, unit: Symbol | None, word: str) -> bool:
    if text[-1] in "VAW" and word.lower() in ("rms", "pp", "p-p", "pk", "ac", "dc"):
        return True
    if unit and unit.dimension == PRESSURE:
        return word.lower() in ("g", "a", "abs")
    is_amount = unit and (unit.dimension in (MASS, AMOUNT) or unit.kind is Kind.FRACTION)
    if not (is_amount or text in ("m3", "Nm3")) or (text.isupper() and len(word) == 1):
        return False
    # A capital begins a new word, as in tMSW and gDW.
    is_name = text[-1] in "gt" and re.fullmatch("[A-Z][A-Za-z]+", word) and not _is_unit(word)
    return is_substance(word) or bool(is_name)


def _is_torque(first: Symbol | None, second: Symbol | None) -> bool:
    """Only feet and inches stand before the force: the m of mkgf could be a prefix."""
    if not (first and second):
        return False
    if first.text in ("in", "ft"):
        return second.dimension == FORCE
    return first.dimension == FORCE and second.text in ("m", "cm", "mm", "in", "ft")


def _is_unit(word: str) -> bool:
    return any(text in SYMBOLS or text in SYNONYMS for text in (word, re.sub("[23]$", "", word)))
