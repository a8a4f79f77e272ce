"""What a unit's symbol is made of: a size, a dimension, and what else limits its conversions."""

from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

Dimension = frozenset[tuple[str, Fraction]]


def base(name: str) -> Dimension:
    return frozenset({(name, Fraction(1))})


def si(*powers: int) -> Dimension:
    """From the powers of kg, m, s, A, mol, K and cd, in that order."""
    names = ("mass", "length", "time", "current", "substance", "temperature", "luminosity")
    return frozenset(
        (f"[{name}]", Fraction(n)) for name, n in zip(names, powers, strict=False) if n
    )


NO_DIMENSION = si()
MASS, LENGTH, VOLUME, TIME = si(1), si(0, 1), si(0, 3), si(0, 0, 1)
AMOUNT, TEMPERATURE = si(0, 0, 0, 0, 1), si(0, 0, 0, 0, 0, 1)
RATE, FORCE, PRESSURE = si(0, 0, -1), si(1, 1, -2), si(1, -1, -2)
ENERGY, POWER = si(1, 2, -2), si(1, 2, -3)


class Kind(Enum):
    """What a dimension cannot tell."""

    PLAIN = auto()
    NUMBER = auto()  # the 100 of g/100 mL
    FRACTION = auto()  # %, ppm, vol%
    RATIO = auto()  # mg/kg, kept whole so that a result can be given in it
    ANGLE = auto()
    REVOLUTION = auto()
    HERTZ = auto()
    BECQUEREL = auto()
    GRAY = auto()
    SIEVERT = auto()
    WATT = auto()
    VOLT_AMPERE = auto()
    VAR = auto()
    GAIN = auto()  # dB
    LEVEL = auto()  # dBm
    LABEL = auto()  # a unit of the trade that has no size in the SI: CFU, NTU
    UNKNOWN = auto()  # a word that is not known, in the place of a unit
    OPAQUE = auto()  # a whole text that is not understood
    GAUGE = auto()
    ABSOLUTE = auto()
    SUBSTANCE = auto()  # N, CaCO3
    BASIS = auto()  # dry, at 20 °C, rms, the load of a hardness scale
    REMARK = auto()  # a word that is not known, in the place of a qualifier


QUALIFIERS = frozenset({Kind.SUBSTANCE, Kind.BASIS, Kind.REMARK})
PRESSURE_ZEROS = frozenset({Kind.GAUGE, Kind.ABSOLUTE})


class Doubt(NamedTuple):
    """`symbol` has several meanings. It is read as `reading`; each of `choices` has only one."""

    symbol: str
    reading: str
    choices: str


class Symbol(NamedTuple):
    """A reading x is x·scale + zero in SI units."""

    text: str
    scale: float = 1.0
    dimension: Dimension = NO_DIMENSION
    kind: Kind = Kind.PLAIN
    zero: float = 0.0
    fraction_of: Dimension = NO_DIMENSION  # what cancels in it: mass, for wt% and mg/kg
    doubt: Doubt | None = None
    between: str = ""  # for the dB of a difference of two levels: their unit
    dsi: str = ""  # its name in the Digital SI


def label(text: str, kind: Kind = Kind.LABEL) -> Symbol:
    """A symbol that is its own dimension, and so converts to nothing else."""
    name = f"{{{text}}}" if kind in QUALIFIERS else text
    return Symbol(text, dimension=base(name), kind=kind)
