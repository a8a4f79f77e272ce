"""The names by which a common analyte goes: its formula, and its English and Korean names."""

import re
import unicodedata

from apps.decisions.characteristics import folded

_NAMES = (
    "SO2, sulphur dioxide, sulfur dioxide, 이산화황, 아황산가스",
    "SOx, sulphur oxides, sulfur oxides, 황산화물",
    "NO2, nitrogen dioxide, 이산화질소",
    "NOx, nitrogen oxides, 질소산화물",
    "N2O, nitrous oxide, 아산화질소",
    "CO, carbon monoxide, 일산화탄소",
    "CO2, carbon dioxide, 이산화탄소",
    "CH4, methane, 메탄, 메테인",
    "NH3, ammonia, 암모니아",
    "HCl, hydrogen chloride, 염화수소",
    "HF, hydrogen fluoride, 불화수소, 플루오린화수소",
    "H2S, hydrogen sulphide, hydrogen sulfide, 황화수소",
    "O2, oxygen, 산소",
    "O3, ozone, 오존",
    "NO3-N, nitrate nitrogen, 질산성질소",
    "NH3-N, ammonia nitrogen, 암모니아성질소",
    "pH, 수소이온농도",
    "Al, aluminium, aluminum, 알루미늄",
    "As, arsenic, 비소",
    "Cd, cadmium, 카드뮴",
    "Co, cobalt, 코발트",
    "Cr, chromium, 크롬, 크로뮴",
    "Cu, copper, 구리",
    "Fe, iron, 철",
    "Hg, mercury, 수은",
    "Mn, manganese, 망간, 망가니즈",
    "Ni, nickel, 니켈",
    "Pb, lead, 납",
    "Sb, antimony, 안티몬, 안티모니",
    "Se, selenium, 셀레늄",
    "Zn, zinc, 아연",
)
_FORMULAS = {names.split(", ")[0] for names in _NAMES}
_BY_NAME = {
    folded(name): formula
    for formula, *names in (names.split(", ") for names in _NAMES)
    for name in names
}


def analyte_of(text: str) -> str | None:
    """The formula of the analyte that the text names, apart from anything in brackets."""
    name = re.sub(r"\(.*?\)", "", unicodedata.normalize("NFKC", text)).strip()
    # A formula keeps its case, since CO is not Co.
    return name if name in _FORMULAS else _BY_NAME.get(folded(name))
