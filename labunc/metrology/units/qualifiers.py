"""The words that qualify a unit: a substance (mg N/L) or a basis (dry, at 20 °C, rms)."""

import re

from labunc.metrology.units.symbols import Kind, Symbol, label

_ELEMENTS = (
    "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se "
    "Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Sm Eu Gd Tb Dy "
    "Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po Rn Ra Th U Pu Am"
)
_ELEMENT = f"(?:{_ELEMENTS.replace(' ', '|')})"
_FORMULA = rf"(?:{_ELEMENT}\d*)+(?:x|[-+]{{1,3}})?"
_ABBREVIATIONS = (
    "BOD5?|COD(?:Mn|Cr)?|[TD]OC|T-?[NP]|TKN|[TV]S|T[SD]S|T?VOCs?|THC|(?:I-|WHO-)?TEQ|GAE|PM(?:10)?|"
    "(?:HFC|HCFC|CFC|PFC|HFO|R)-?\\d{2,4}[A-Za-z]{0,3}|LNG|LPG"
)
# NO3-N is nitrate counted as nitrogen, and CO2-eq any gas counted as carbon dioxide.
_SUBSTANCE = re.compile(rf"(?:{_FORMULA}|{_ABBREVIATIONS})(?:[-_](?:{_ELEMENT}|eq))?")
_NAMED_SUBSTANCES = {
    *("protein", "fat", "creatinine", "carbon", "nitrogen", "methane", "air", "water"),
    *("단백질", "지방", "탄소", "질소", "메탄", "메테인", "이산화탄소", "아산화질소"),
}

_BASES = {
    "dry": "dry|dry weight|dry wt|dry matter|dry mass|dry basis|dw|dm|db|건조|건중량|건물|건조중량",
    "wet": "wet|wet weight|wet wt|wet basis|ww|fresh weight|fw|습중량|습윤",
    "as received": "as received|as is",
    "bw": "bw|body weight",
    "rms": "rms",
    "pp": "pp|p-p|pk-pk",
    "peak": "peak|pk",
    "AC": "ac",
    "DC": "dc",
    "FS": "fs|of fs|full scale|of full scale",
    "of reading": "rdg|of rdg|reading|of reading",
    "of range": "range|of range",
    "of span": "span|of span",
    "LEL": "lel",
    "IACS": "iacs",
    "STP": "stp",
    "NTP": "ntp",
}
_BASIS_OF = {word: basis for basis, words in _BASES.items() for word in words.split("|")}
LONGEST_BASIS = max(len(words.split()) for words in _BASIS_OF)


def is_substance(word: str) -> bool:
    return word in _NAMED_SUBSTANCES or bool(_SUBSTANCE.fullmatch(word))


def is_element(word: str) -> bool:
    """N, Mg and N2 are also how a newton, a megagram and a square newton are written."""
    return bool(re.fullmatch(rf"{_ELEMENT}\d?", word))


def basis(words: str) -> Symbol | None:
    """A condition is known by its figure: `at 20 °C`, `(11 % O2)`."""
    if words.lower() in _BASIS_OF:
        return label(_BASIS_OF[words.lower()], Kind.BASIS)
    if match := re.fullmatch(r"(?:at |@ ?)?(-?\d[\d.]*) ?([^\s\d.].*)", words):
        condition = match[2].replace(" ", "").replace("%", "% ").strip()
        return label(f"at {match[1]} {condition}", Kind.BASIS)
    return None


def qualifier(words: str) -> Symbol:
    kind = Kind.SUBSTANCE if is_substance(words) else Kind.REMARK
    return basis(words) or label(words, kind)
