"""Factors are from NIST SP 811, appendix B, or follow from the prefixes."""

import math

import pint
import pytest

from labunc.metrology import Refusal
from labunc.metrology.units import conversion_warnings, convert_difference, convert_value
from labunc.metrology.units.dsi import to_dsi
from labunc.metrology.units.explanation import explain
from labunc.metrology.units.vocabulary import SYMBOLS

# wanted unit: {size in that unit: the ways to type it}
SIZES = {
    "mg/L": {
        1000: "g.L-1|g L-1|g·L⁻¹|㎎/㎖|kg.m-3|g per L|[g/L]",
        1e4: "g/100 mL|g/100mL|% w/v|%(w/v)|g (100 mL)-1",
        1e-3: "㎍/ℓ|ug/L|mcg/L|mg/m³|ng/mL|ｕｇ／Ｌ",
        0.01: "㎍/㎗",
        16_018.46: "lb/ft3",
    },
    "ppm": {1: "mg/Kg|mg.kg-1|g/t|㏙|×10⁻⁶|µε|ppmv", 10: "mg/100g", 1e4: "wt.%|% (m/m)|중량%"},
    "kg": {1: "Kg|kgs|킬로그램", 1e-3: "gm|Grams", 1e6: "천톤|1,000 t", 0.03110348: "troy oz"},
    "m": {1e-6: "㎛|um|μm|micron", 1e-4: "0.1 mm", 0.0254: "in.|inches", 2.54e-8: "µin"},
    "L": {1e-3: "c.c.|㏄", 3.785412: "US gal", 4.54609: "gal (UK)", 28.31685: "cu ft"},
    "L/min": {1: "LPM", 28.31685: "cfm", 1000 / 60: "CMH|㎥/hr", 1000: "CMM"},
    "Pa": {
        133.3224: "Torr|torr|mm Hg|mmHg",
        0.1333224: "mTorr",
        3386.389: "in. Hg|inHg",
        9.80665: "mmH₂O|mm H2O|mmAq",
        98_066.5: "㎏f/㎠|kgf/cm2|at",
        6894.757: "PSI|lbf/in²",
        47.88026: "psf",
        1e3: "KPa|kpa|KN/m2",
        1e6: "Mpa|N/mm2",
    },
    "N·m": {
        1: "Nm|N.m|N-m|N m|newton metres|Ws",
        0.01: "cNm|Ncm",
        1e-3: "mNm|Nmm",
        1e3: "kNm",
        0.0980665: "kgf.cm|kgfcm|kgf-cm",
        1.355818: "lbf·ft|ft-lbf",
        0.1129848: "lbf-in",
        3.6e6: "KWH|kilowatt hour",
        4186.8: "kcal_it",
    },
    "N": {1: "kg (m/s^2)|kg m/s2", 10: "daN", 9806.65: "tonf"},
    "N/m": {40: "N/25 mm", 0.392266: "gf/25mm"},
    "Pa·s": {1e-3: "mPas|mPa.s|cP|centipoise", 1: "Pas"},
    "Hz": {1: "rps|cycles/s|cps", 1 / 60: "rpm|r/min|r.p.m.|min-1|회/분", 1e3: "KHz"},
    "W": {735.4988: "PS", 0.2930711: "Btu/h", 0.1: "mbar l/s", 0.1333224: "Torr L/s"},
    "W/(m·K)": {1: "W/mK|W/m°C|W/m K|W m-1 K-1", 1e-3: "mW/mK", 1.730735: "Btu/(h·ft·°F)"},
    "J/(kg·K)": {1: "J/kgK|J/kg K", 1e3: "kJ/kg°C|J/g·K"},
    "W/(m²·K)": {1: "W/m2K|W/m²K|W/m2.K"},
    "1/K": {1e-6: "10⁻⁶/K|10-6/K|x10^-6/K|ppm/℃|µm/mK|µm/m°C|ppm K-1"},
    "kg/(m³·K)": {1: "kg/m3 K", 1e3: "g/cm³ K"},
    "K": {1: "deg K|° K|℃|oC|degrees Celsius", 5 / 9: "degF|°R", 1e-3: "m℃"},
    "″": {3600: "°|deg", 60: "'|arcmin", 3240: "gon"},
    "C": {1e-3: "mAs", 3.6: "mAh"},
    "Ω·m": {1e4: "MΩcm|Mohm·cm", 1e-8: "µΩ-cm"},
    "S/m": {1e-4: "uS/cm|µmho/cm"},
    "T": {1e-4: "G|gauss", 1e-7: "mG"},
    "V/Hz^0.5": {1e-9: "nV/√Hz|nV/rtHz"},
    "Bq": {0.037: "pCi", 1 / 60: "dpm"},
    "lx": {10.76391: "fc"},
    "kat/L": {1e-6 / 60: "U/L"},
    "g/min": {0.1: "g/10 min"},
    "1/L": {1e9: "10³/µL|x10^9/L"},
    "CFU/mL": {1: "cfu/mL|CFU mL-1", 0.01: "CFU/100 mL"},
    "개/L": {1000: "개/mL", 1e4: "만개/L"},
    "µg N/L": {1000: "mg N/L|mgN/L|mg-N/L|mg/L N|mg/L as N|mg/L (as N)|mg N L-1|g N/m3"},
    "µg T-P/L": {1000: "mg T-P/L|T-P mg/L"},
    "mg CaCO3/L": {1: "mg/L as CaCO₃", 1000: "g CaCO3/L"},
    "g Mg/kg": {1e-3: "mg Mg/kg"},
    "mg KOH/g": {1: "mgKOH/g|g KOH/kg"},
    "mg/kg dry": {1: "mg/kg (dry)|mg/kg d.w.|µg/g dry weight|mg/kg 건중량", 1e4: "% dry"},
    "mg/Nm³ (11 % O2)": {1: "mg/N㎥ @ 11% O2", 1000: "g/Nm3 at 11 % O₂"},
    "ng I-TEQ/Sm³": {1e-3: "pg I-TEQ/S㎥"},
    "mS/cm at 25 °C": {1e-3: "µS/cm (25 ℃)|µS/cm 25°C"},
    "µmol/mol in N2": {1e-3: "nmol/mol in N2"},
    "V rms": {1e-3: "mVrms|mV (rms)"},
    "V DC": {1: "VDC|DC V"},
    "kPa (g)": {100: "barg|bar(g)|bar G", 6.894757: "psig", 98.0665: "kgf/cm2G"},
    "HV 0.5": {1: "HV0,5"},
    "dB(A)": {1: "dBA"},
}


@pytest.mark.parametrize("wanted", SIZES)
def test_what_laboratories_write_is_read_with_no_warning(wanted):
    for size, texts in SIZES[wanted].items():
        for given in texts.split("|"):
            assert convert_difference(1, given, wanted) == pytest.approx(size, rel=5e-7), given
            assert conversion_warnings(given, wanted) == [], given


@pytest.mark.parametrize(
    ("value", "given", "wanted", "expected"),
    [
        (20, "°C", "°F", 68),
        (0, "deg C", "mK", 273_150),
        (-528, "m°C", "K", 272.622),
        (200, "0.1 °C", "K", 293.15),
        (1, "°C/min", "K/h", 60),
    ],
)
def test_only_a_lone_temperature_has_an_offset(value, given, wanted, expected):
    assert convert_value(value, given, wanted) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("given", "wanted", "factor", "code"),
    [
        ("gr", "mg", 64.79891, "ambiguous_unit"),
        ("gpm", "L/min", 3.785412, "ambiguous_unit"),
        ("kcal/kg", "kJ/kg", 4.184, "ambiguous_unit"),
        ("HP", "W", 745.6999, "ambiguous_unit"),
        ("Mg/L", "g/L", 1e6, "ambiguous_unit"),
        ("ms-1", "Hz", 1000, "ambiguous_unit"),
        ("ms⁻²", "s-2", 1e6, "ambiguous_unit"),
        ("pint", "L", 0.4731765, "ambiguous_unit"),
        ("% v/v", "% w/w", 1, "different_fractions"),
        ("ppmv", "mg/kg", 1, "different_fractions"),
        ("mol %", "vol%", 1, "different_fractions"),
        ("rad/s", "Hz", 1, "angle_or_count"),
        ("rad/s", "min-1", 60, "angle_or_count"),
        ("rpm", "rad/s", math.tau / 60, "angle_or_count"),
        ("turn", "°", 360, "angle_or_count"),
        ("psig", "kPa", 6.894757, "assumed_pressure"),
        ("mGy", "µSv", 1000, "different_quantities"),
        ("kVA", "W", 1000, "different_quantities"),
        ("spores/mL", "spores/L", 1000, "unknown_unit"),
        ("mg/kg soil", "µg/kg soil", 1000, "unknown_unit"),
    ],
)
def test_what_is_ambiguous_converts_with_a_warning(given, wanted, factor, code):
    assert convert_value(1, given, wanted) == pytest.approx(factor, rel=5e-7)
    assert [notice.code for notice in conversion_warnings(given, wanted)] == [code]


def test_a_symbol_that_cancels_needs_no_warning():
    assert conversion_warnings("gal/min", "gal/h") == conversion_warnings("kcal", "cal") == []


@pytest.mark.parametrize(
    "pair",
    [
        *("g>L", "NTU>CFU", "a.u.>1", "pH>H", "%RH>%", "% FS>%", "dBm>mW", "dBm>dB", "dBm>dBW"),
        # Pint can spell each of these.
        *("PS>S", "cfm>m", "mils>rad", "Pb>m2", "TN>N", "TS>S", "ppt>L", "ton>kg", "MT>T"),
        *("mg N/L>mg NO3/L", "mg N/L>mg/L", "mg/kg dry>mg/kg wet", "mg/Nm3>mg/m3", "Vrms>Vpp"),
        *("HV 10>HV 30", "HV>HV 10", "HBW 10/3000>HBW 2.5/187.5", "psig>psia", "barg>kPa abs"),
        *("mg/kg>µmol/mol", "mg.kg-1>µL/L", "mg/kg dry>µmol/mol dry"),
        # No part of a text that is not understood scales a number.
        *("log CFU/mL>log CFU/L", "dBm/Hz>dBm/MHz", "mg/L (ppm)>mg/L", "kg 10>kg", "m^>m"),
        *("106/µL>1/µL", "deg API>rad API", "°C dp>K dp", "long ton>ton", "Nm^-1>N/m", "mg %>mg"),
    ],
)
def test_mismatches(pair):
    given, wanted = pair.split(">")
    with pytest.raises(Refusal) as caught:
        convert_value(1, given, wanted)
    assert caught.value.errors[0]["code"] == "unit_mismatch"


@pytest.mark.parametrize(
    ("given", "wanted", "factor"),
    [("dB", "dBm", 1), ("HV", "HV 10", 1), ("µg/L", "mg N/L", 1e-3), ("mbar", "barg", 1e-3)],
)
def test_an_uncertainty_need_not_repeat_a_reference_or_a_qualifier(given, wanted, factor):
    assert convert_difference(1, given, wanted) == factor


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("cNm", "Read as cN·m."),
        ("W/mK", "Read as W/(m·K)."),
        ("J/mol·K", "Read as J/(mol·K)."),
        ("mg N/L", "“N” is read as a substance."),
        ("HV 10", "“10” is read as a basis or scale."),
        ("gr", "is read as 64.79891 mg"),
        ("ppt", "more than one meaning"),
        ("mg/L x 10", "not understood"),
        ("C", "coulomb"),
    ],
)
def test_a_reading_that_is_not_obvious_is_explained(text, said):
    [notice] = explain(text)
    assert said in notice.text()


@pytest.mark.parametrize(
    "text", ["", "㎎/ℓ", "µmol/mol", "m3", "°C", "N m", "g/100 mL", "NTU", "%"]
)
def test_an_obvious_reading_is_not(text):
    assert explain(text) == []


def test_the_digital_si_follows_the_reader():
    assert to_dsi("mg.L-1") == r"\milli\gram\litre\tothe{-1}"
    assert to_dsi("W/mK") == r"\watt\metre\tothe{-1}\kelvin\tothe{-1}"
    assert to_dsi("mg N/L") == "|mg N/L"


def test_the_vocabulary_agrees_with_pint_where_both_mean_the_same():
    registry, compared = pint.UnitRegistry(), 0
    for text, symbol in SYMBOLS.items():
        if symbol.zero or text in ("bbl", "cycle", "Np") or not text.isidentifier():
            continue
        try:
            size = registry.Quantity(1.0, text).to_base_units()
        except (pint.UndefinedUnitError, pint.OffsetUnitCalculusError):
            continue
        if dict(symbol.dimension) == dict(size.dimensionality):
            assert symbol.scale == pytest.approx(size.magnitude, rel=1e-9, abs=0), text
            compared += 1
    assert compared > 550
