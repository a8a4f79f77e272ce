"""From a unit as the Digital SI writes it, such as \\milli\\volt, to one as people write it."""

import re
from functools import cache

from labunc.metrology.units.dsi import to_dsi
from labunc.notices import N_, Refusal

_PREFIXED = "m g s A K mol cd rad Hz N Pa J W C V F Ω S T H lm lx Gy Bq Sv L"
_WITHOUT_PREFIX = "kg °C ° min h dB % ppm"
_PREFIX = "tera|giga|mega|kilo|hecto|deci|centi|milli|micro|nano|pico"
_FACTOR = re.compile(rf"(\\per)?((?:\\(?:{_PREFIX}))?\\[a-z]+)(?:\\tothe\{{([+-]?\d{{1,2}})\}})?")


@cache
def _symbols() -> dict[str, str]:
    prefixed = [prefix + unit for prefix in ["", *"TGMkhdcmµnp"] for unit in _PREFIXED.split()]
    symbols = {to_dsi(symbol): symbol for symbol in prefixed + _WITHOUT_PREFIX.split()}
    return symbols | {"\\kilo\\gram": "kg", "\\one": ""}


def from_dsi(written: str) -> str:
    """Text after D-SI's bar is taken as it stands."""
    if written.startswith("|"):
        return written[1:]
    factors = list(_FACTOR.finditer(written))
    is_whole = factors and "".join(factor[0] for factor in factors) == written
    if not is_whole or any(factor[2] not in _symbols() for factor in factors):
        message = N_("“%(text)s” is not a unit of the Digital SI that labunc knows.")
        raise Refusal.of("invalid_value", message, text=written[:60])
    parts, sign = [], 1
    for per, name, power in (factor.groups() for factor in factors):
        sign = -1 if per else sign
        exponent = sign * int(power or 1)
        if symbol := _symbols()[name]:
            parts.append(symbol if exponent == 1 else f"{symbol}^{exponent}")
    return "·".join(parts)
