"""The symbols that laboratories write, each with the prefixes that it takes.

A prefix and a unit are not combined freely: PS is no petasiemens, and TN no teranewton.
"""

import math
from collections.abc import Iterator

from labunc.metrology.units.symbols import (
    AMOUNT,
    ENERGY,
    FORCE,
    LENGTH,
    MASS,
    NO_DIMENSION,
    POWER,
    PRESSURE,
    RATE,
    TEMPERATURE,
    TIME,
    VOLUME,
    Dimension,
    Doubt,
    Kind,
    Symbol,
    base,
    label,
    si,
)

PREFIXES = {
    **{"y": ("yocto", 1e-24), "z": ("zepto", 1e-21), "a": ("atto", 1e-18), "f": ("femto", 1e-15)},
    **{"p": ("pico", 1e-12), "n": ("nano", 1e-9), "μ": ("micro", 1e-6), "u": ("micro", 1e-6)},
    **{"m": ("milli", 1e-3), "c": ("centi", 1e-2), "d": ("deci", 0.1), "da": ("deca", 10.0)},
    **{"h": ("hecto", 100.0), "k": ("kilo", 1e3), "M": ("mega", 1e6), "G": ("giga", 1e9)},
    **{"T": ("tera", 1e12), "P": ("peta", 1e15), "E": ("exa", 1e18)},
}
_SMALL = "f p n μ u m"
_USUAL = f"{_SMALL} c d k M G"
_WIDE = f"a {_USUAL} T P E"

_G, _INCH, _POUND = 9.80665, 0.0254, 0.45359237
_GALLON, _UK_GALLON = 231 * _INCH**3, 4.54609e-3
_MM_HG, _MM_WATER, _ATM = 133.322387415, _G, 101_325.0
_DAY, _DEGREE = 86_400.0, math.pi / 180
_DOSE, _TESLA, _LIGHT = si(0, 2, -2), si(1, 0, -2, -1), si(0, 0, 0, 0, 0, 0, 1)
_LUX, _NORMAL = si(0, -2, 0, 0, 0, 0, 1), base("Nm3")


def _unit(
    texts: str,
    scale: float,
    dimension: Dimension = NO_DIMENSION,
    prefixes: str = "",
    dsi: str = "",
    kind: Kind = Kind.PLAIN,
    zero: float = 0.0,
) -> Iterator[Symbol]:
    for text in texts.split():
        yield Symbol(text, scale, dimension, kind, zero, dsi=dsi and f"\\{dsi}")
        for prefix in prefixes.split():
            name, factor = PREFIXES[prefix]
            in_dsi = dsi and f"\\{name}\\{dsi}".replace("\\kilo\\gram", "\\kilogram")
            yield Symbol(prefix + text, factor * scale, dimension, kind, zero, dsi=in_dsi)


_SI = [
    *_unit("g", 1e-3, MASS, f"y z {_WIDE} da h", "gram"),
    *_unit("m", 1.0, LENGTH, f"{_USUAL} da h", "metre"),
    *_unit("s", 1.0, TIME, f"a {_SMALL} c d k M", "second"),
    *_unit("A", 1.0, si(0, 0, 0, 1), f"a {_USUAL}", "ampere"),
    *_unit("mol", 1.0, AMOUNT, f"y z a {_USUAL}", "mole"),
    *_unit("K", 1.0, TEMPERATURE, _USUAL, "kelvin"),
    *_unit("cd", 1.0, _LIGHT, "μ u m k M", "candela"),
    *_unit("rad", 1.0, NO_DIMENSION, _USUAL, "radian", Kind.ANGLE),
    *_unit("sr", 1.0, NO_DIMENSION, "μ u m", "steradian"),
    *_unit("Hz", 1.0, RATE, _WIDE, "hertz", Kind.HERTZ),
    *_unit("N", 1.0, FORCE, f"a {_USUAL} da", "newton"),
    *_unit("Pa", 1.0, PRESSURE, f"{_USUAL} da h T", "pascal"),
    *_unit("J", 1.0, ENERGY, f"z {_WIDE}", "joule"),
    *_unit("W", 1.0, POWER, _WIDE, "watt", Kind.WATT),
    *_unit("C", 1.0, si(0, 0, 1, 1), f"a {_SMALL} k", "coulomb"),
    *_unit("V", 1.0, si(1, 2, -3, -1), f"a {_USUAL}", "volt"),
    *_unit("F", 1.0, si(-1, -2, 4, 2), f"a {_SMALL} k", "farad"),
    *_unit("Ω ohm", 1.0, si(1, 2, -3, -2), _WIDE, "ohm"),
    *_unit("S", 1.0, si(-1, -2, 3, 2), f"{_SMALL} c d k M", "siemens"),
    *_unit("Wb", 1.0, si(1, 2, -2, -1), f"{_SMALL} k", "weber"),
    *_unit("T", 1.0, _TESLA, f"{_SMALL} k", "tesla"),
    *_unit("H", 1.0, si(1, 2, -2, -2), "f n μ u m k", "henry"),
    *_unit("°C", 1.0, TEMPERATURE, "μ u m", "degreecelsius", zero=273.15),
    *_unit("lm", 1.0, _LIGHT, "μ u m k", "lumen"),
    *_unit("lx", 1.0, _LUX, "μ u m k M", "lux"),
    *_unit("Bq", 1.0, RATE, _WIDE, "becquerel", Kind.BECQUEREL),
    *_unit("Gy", 1.0, _DOSE, _USUAL, "gray", Kind.GRAY),
    *_unit("Sv", 1.0, _DOSE, _USUAL, "sievert", Kind.SIEVERT),
    *_unit("kat", 1.0, si(0, 0, -1, 0, 1), f"{_SMALL} k", "katal"),
    *_unit("L l", 1e-3, VOLUME, f"a {_USUAL} da h", "litre"),
    *_unit("t", 1e3, MASS, "M G", "tonne"),
    *_unit("min", 60.0, TIME, dsi="minute"),
    *_unit("h", 3600.0, TIME, dsi="hour"),
    *_unit("d", _DAY, TIME, dsi="day"),
    *_unit("°", _DEGREE, prefixes="μ u m", dsi="degree", kind=Kind.ANGLE),
    *_unit("′ arcmin", _DEGREE / 60, dsi="arcminute", kind=Kind.ANGLE),
    *_unit("″ arcsec", _DEGREE / 3600, dsi="arcsecond", kind=Kind.ANGLE),
    *_unit("ha", 1e4, si(0, 2), dsi="hectare"),
    *_unit("eV", 1.602176634e-19, ENERGY, _WIDE, "electronvolt"),
    *_unit("%", 1e-2, dsi="percent", kind=Kind.FRACTION),
    *_unit("ppm", 1e-6, dsi="ppm", kind=Kind.FRACTION),
    *_unit("dB", 1.0, base("dB"), dsi="decibel", kind=Kind.GAIN),
]

_OTHERS = [
    *_unit("‰", 1e-3, kind=Kind.FRACTION),
    *_unit("ppb", 1e-9, kind=Kind.FRACTION),
    *_unit("ε strain", 1.0, prefixes="n μ u m"),
    *_unit("count", 1.0, prefixes="k M"),
    *_unit("r", 1.0, prefixes="k", kind=Kind.REVOLUTION),
    *_unit("cycle", 1.0, kind=Kind.REVOLUTION),
    *_unit("gon grad", math.pi / 200, prefixes="c m", kind=Kind.ANGLE),
    *_unit("mas", _DEGREE / 3.6e6, kind=Kind.ANGLE),
    *_unit("bit", 1.0, prefixes="k M G T"),
    *_unit("B", 8.0, prefixes="k M G T"),
    *_unit("°F", 5 / 9, TEMPERATURE, "m", zero=459.67 * 5 / 9),
    *_unit("°R Δ°F", 5 / 9, TEMPERATURE),
    *_unit("Δ°C ΔK", 1.0, TEMPERATURE),
    *_unit("wk", 7 * _DAY, TIME),
    *_unit("a yr", 365.25 * _DAY, TIME),
    *_unit("Å", 1e-10, LENGTH),
    *_unit("in", _INCH, LENGTH, "μ u"),
    *_unit("ft", 12 * _INCH, LENGTH, "k"),
    *_unit("yd", 36 * _INCH, LENGTH),
    *_unit("mi", 63_360 * _INCH, LENGTH),
    *_unit("nmi", 1852.0, LENGTH),
    *_unit("cc", 1e-6, VOLUME),
    *_unit("US_gal", _GALLON, VOLUME),
    *_unit("UK_gal", _UK_GALLON, VOLUME),
    *_unit("Nm3", 1.0, _NORMAL),
    *_unit("NL", 1e-3, _NORMAL),
    *_unit("NmL", 1e-6, _NORMAL),
    *_unit("lb", _POUND, MASS, "k"),
    *_unit("oz", _POUND / 16, MASS),
    *_unit("ozt", _POUND * 480 / 7000, MASS),
    *_unit("grain", _POUND / 7000, MASS),
    *_unit("ct", 2e-4, MASS),
    *_unit("tex", 1e-6, si(1, -1), "m d k"),
    *_unit("den", 1e-6 / 9, si(1, -1)),
    *_unit("Gal", 0.01, si(0, 1, -2), "μ u m"),
    *_unit("gf", _G / 1000, FORCE, "m k"),
    *_unit("tf", _G * 1000, FORCE),
    *_unit("lbf", _G * _POUND, FORCE, "k"),
    *_unit("ozf", _G * _POUND / 16, FORCE),
    *_unit("kip", _G * _POUND * 1000, FORCE),
    *_unit("dyn", 1e-5, FORCE, "μ u m k M"),
    *_unit("bar", 1e5, PRESSURE, _USUAL),
    *_unit("atm", _ATM, PRESSURE, "μ u m"),
    *_unit("at", _G * 1e4, PRESSURE),
    *_unit("Torr", _ATM / 760, PRESSURE, "n μ u m k"),
    *_unit("psi", _G * _POUND / _INCH**2, PRESSURE, "m k M"),
    *_unit("ksi", _G * _POUND / _INCH**2 * 1000, PRESSURE),
    *_unit("mHg", _MM_HG * 1000, PRESSURE, "μ u m c"),
    *_unit("inHg", _MM_HG * 25.4, PRESSURE),
    *_unit("mH2O", _MM_WATER * 1000, PRESSURE, "m c"),
    *_unit("inH2O", _MM_WATER * 25.4, PRESSURE),
    *_unit("ftH2O", _MM_WATER * 304.8, PRESSURE),
    *_unit("P", 0.1, si(1, -1, -1), "μ u m c d k"),
    *_unit("St", 1e-4, si(0, 2, -1), "m c"),
    *_unit("Wh", 3600.0, ENERGY, _WIDE, kind=Kind.WATT),
    *_unit("VAh", 3600.0, ENERGY, "m k M G", kind=Kind.VOLT_AMPERE),
    *_unit("varh", 3600.0, ENERGY, "m k M G", kind=Kind.VAR),
    *_unit("VA", 1.0, POWER, _USUAL, kind=Kind.VOLT_AMPERE),
    *_unit("var", 1.0, POWER, "m k M G", kind=Kind.VAR),
    *_unit("cal cal_th", 4.184, ENERGY, "μ u m k M G T P"),
    *_unit("cal_it", 4.1868, ENERGY, "k M G T P"),
    *_unit("Btu", 1055.056, ENERGY, "k"),
    *_unit("MMBtu", 1055.056e6, ENERGY),
    *_unit("toe", 41.868e9, ENERGY, "k M G"),
    *_unit("erg", 1e-7, ENERGY, "k M"),
    *_unit("hp", 550 * 12 * _INCH * _POUND * _G, POWER),
    *_unit("PS", 75 * _G, POWER),
    *_unit("Ah", 3600.0, si(0, 0, 1, 1), f"{_SMALL} k"),
    *_unit("G", 1e-4, _TESLA, "n μ u m k"),
    *_unit("Oe", 250 / math.pi, si(0, -1, 0, 1), "m k M"),
    *_unit("Mx", 1e-8, si(1, 2, -2, -1), "k"),
    *_unit("M", 1e3, si(0, -3, 0, 0, 1), f"a {_SMALL}"),
    *_unit("U", 1e-6 / 60, si(0, 0, -1, 0, 1), "μ u m k M"),
    *_unit("Ci", 3.7e10, RATE, f"{_SMALL} k M", kind=Kind.BECQUEREL),
    *_unit("dpm", 1 / 60, RATE, kind=Kind.BECQUEREL),
    *_unit("rem", 0.01, _DOSE, "μ u m k", kind=Kind.SIEVERT),
    *_unit("R", 2.58e-4, si(-1, 0, 1, 1), "μ u m k"),
    *_unit("Da", 1.66053906892e-27, MASS, "m k M"),
    *_unit("u amu", 1.66053906892e-27, MASS),
    *_unit("fc", 1 / (12 * _INCH) ** 2, _LUX),
    *_unit("slm", _ATM * 1e-3 / 60, POWER),
    *_unit("sccm", _ATM * 1e-6 / 60, POWER),
    *_unit("AU", 1.0, prefixes="μ u m"),
    *_unit("RIU", 1.0, prefixes="n μ u m"),
    *_unit("eq", 1.0, base("eq"), "n μ u m c k", kind=Kind.LABEL),
    *_unit("IU", 1.0, base("IU"), "μ u m k", kind=Kind.LABEL),
    *_unit("Osm", 1.0, base("Osm"), "m", kind=Kind.LABEL),
    *_unit("NTU", 1.0, base("NTU"), "m", kind=Kind.LABEL),
]

# Units of the trade, and symbols of which no meaning is the likeliest (ppt, ton, mil).
_LABELS = (
    "CFU MPN PFU EU FNU FTU FAU TCU PCU pH %RH a.u. Abs OD area cells copies particles fibres "
    "pcs cts ea 개 개체 마리 매 명 대 건 두 도 head pulse digit LSB div sq Np Sm3 scf PSU "
    "°Bx ppt ton tons mil mils mt MT au"
)

_FRACTIONS = {
    "wt%": (1e-2, MASS),
    "vol%": (1e-2, VOLUME),
    "mol%": (1e-2, AMOUNT),
    "w∕w": (1.0, MASS),
    "v∕v": (1.0, VOLUME),
} | {
    name + mark: (scale, whole)
    for name, scale in (("ppm", 1e-6), ("ppb", 1e-9), ("ppt", 1e-12))
    for mark, whole in (("w", MASS), ("v", VOLUME), ("_mol", AMOUNT))
}

_TWO_MEANINGS = [
    *_unit("gr", _POUND / 7000, MASS),
    *_unit("gal", _GALLON, VOLUME, "k M"),
    *_unit("bbl", 42 * _GALLON, VOLUME),
    *_unit("floz", _GALLON / 128, VOLUME),
    *_unit("mb", 1e-31, si(0, 2)),
    *_unit("kt", 1852 / 3600, si(0, 1, -1)),
]
_DOUBTS = {
    "gr": Doubt("gr", "64.79891 mg", "g, grain"),
    "gal kgal Mgal": Doubt("gal", "3.785412 L", "US gal, UK gal, Gal"),
    "bbl": Doubt("bbl", "158.9873 L", "L, m³"),
    "floz": Doubt("fl oz", "29.57353 mL", "mL"),
    "kt": Doubt("kt", "1.852 km/h", "knot, Gg"),
    "mb": Doubt("mb", "0.1 fm²", "mbar, millibarn"),
    "hp": Doubt("hp", "745.6999 W", "kW, PS"),
    "cal μcal ucal mcal kcal Mcal Gcal Tcal Pcal": Doubt("cal", "4.184 J", "cal_th, cal_it"),
    "inH2O": Doubt("inH2O", "249.0889 Pa", "inH2O_4C, inH2O_60F, Pa"),
    # A spreadsheet or a keyboard makes capitals of mg, mL and ms.
    "Mg": Doubt("Mg", "1000 kg", "t, mg"),
    "ML Ml": Doubt("ML", "1000 m³", "m³, mL"),
    "Mm": Doubt("Mm", "1000 km", "km, mm"),
    "Ms": Doubt("Ms", "1000000 s", "s, ms"),
    "Mmol": Doubt("Mmol", "1000 kmol", "kmol, mmol"),
    "Mbar": Doubt("Mbar", "100 GPa", "GPa, mbar"),
    "Gm": Doubt("Gm", "1000000 km", "km, g"),
}

SYMBOLS = {
    symbol.text: symbol
    for symbol in (
        *_SI,
        *_OTHERS,
        *_TWO_MEANINGS,
        *map(label, _LABELS.split()),
        *(
            Symbol(text, scale, kind=Kind.FRACTION, fraction_of=whole)
            for text, (scale, whole) in _FRACTIONS.items()
        ),
    )
}
SYMBOLS |= {
    text: SYMBOLS[text]._replace(doubt=doubt)
    for texts, doubt in _DOUBTS.items()
    for text in texts.split()
}
