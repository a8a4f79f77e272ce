"""Units as the Digital SI (D-SI) writes them, such as \\micro\\mole\\mole\\tothe{-1}."""

import re
import unicodedata

_PREFIXES = {
    **{"T": "tera", "G": "giga", "M": "mega", "k": "kilo", "h": "hecto", "d": "deci"},
    **{"c": "centi", "m": "milli", "μ": "micro", "u": "micro", "n": "nano", "p": "pico"},
}
_PREFIXED = {
    **{"m": "metre", "g": "gram", "s": "second", "A": "ampere", "K": "kelvin", "mol": "mole"},
    **{"cd": "candela", "rad": "radian", "Hz": "hertz", "N": "newton", "Pa": "pascal"},
    **{"J": "joule", "W": "watt", "C": "coulomb", "V": "volt", "F": "farad", "Ω": "ohm"},
    **{"S": "siemens", "T": "tesla", "H": "henry", "lm": "lumen", "lx": "lux", "Gy": "gray"},
    **{"Bq": "becquerel", "Sv": "sievert", "L": "litre", "l": "litre"},
}
_NAMES = {
    **{
        p + u: f"\\{prefix}\\{unit}"
        for p, prefix in _PREFIXES.items()
        for u, unit in _PREFIXED.items()
    },
    **{symbol: f"\\{name}" for symbol, name in _PREFIXED.items()},
    **{"kg": "\\kilogram", "°C": "\\degreecelsius", "degC": "\\degreecelsius", "°": "\\degree"},
    **{"min": "\\minute", "h": "\\hour", "dB": "\\decibel", "%": "\\percent", "ppm": "\\ppm"},
    "1": "\\one",
}
_FACTOR = re.compile(r"(1|[^\d^−-]+)\^?([−-]?\d+)?")


def to_dsi(unit: str) -> str:
    """A unit that is not plainly made of SI symbols keeps its text, after D-SI's bar."""
    above, _, below = unicodedata.normalize("NFKC", unit or "1").partition("/")
    if re.search(r"[·*\s/]", below.strip()) and not re.fullmatch(r"\([^/]*\)", below.strip()):
        return f"|{unit}"  # a/b·c can be read in two ways
    written = ""
    for sign, part in ((1, above), (-1, below.strip("() "))):
        for factor in re.split(r"[·*\s]+", part.strip()) if part else []:
            match = _FACTOR.fullmatch(factor)
            if not match or match[1] not in _NAMES:
                return f"|{unit}"
            power = sign * int((match[2] or "1").replace("−", "-"))
            written += _NAMES[match[1]] + ("" if power == 1 else f"\\tothe{{{power}}}")
    return written
