"""Units as the Digital SI (D-SI) writes them, such as \\micro\\mole\\mole\\tothe{-1}."""

import re

from labunc.metrology.units.reader import read_terms
from labunc.metrology.units.spellings import plain

# A reader of the certificate could take a/b·c in two ways.
_OPEN_DENOMINATOR = re.compile(r"/ ?[^()]*[^ /] ?[·*. ][^ ]")


def to_dsi(unit: str) -> str:
    """A unit that is not plainly made of SI symbols keeps its text, after D-SI's bar."""
    terms = read_terms(unit)
    is_si = all(symbol.dsi and not symbol.doubt for symbol, _ in terms)
    if not is_si or _OPEN_DENOMINATOR.search(plain(unit)):
        return f"|{unit}"
    written = (s.dsi + ("" if n == 1 else f"\\tothe{{{float(n):g}}}") for s, n in terms)
    return "".join(written) or "\\one"
