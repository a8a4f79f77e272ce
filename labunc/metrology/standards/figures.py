"""What is asked of a standard, and what it answers."""

import math
import unicodedata
from dataclasses import dataclass
from typing import Annotated

from pydantic import AfterValidator, Field, StrictStr

from labunc.metrology.rounding import plain
from labunc.metrology.schema import Number
from labunc.metrology.units import convert_difference, convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import Refusal

JOINER = " + "


def _one_line(text: str) -> str:
    printable = (c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    return " ".join("".join(printable).split())


def _readable(unit: str) -> str:
    read_unit(unit)
    return unit


Name = Annotated[StrictStr, Field(max_length=100), AfterValidator(_one_line)]
UnitText = Annotated[Name, AfterValidator(_readable)]
# Far inside a float's range, so that no sum, conversion or plot of such numbers overflows.
Amount = Annotated[Number, Field(ge=-1e100, le=1e100)]
Size = Annotated[Amount, Field(ge=0)]
Uncertainty = Annotated[Amount, Field(gt=0)]
CoverageFactor = Annotated[Number, Field(ge=1, le=100)]


@dataclass(frozen=True)
class Point:
    """Where a standard is used. `members` name those of a set that make up the value."""

    value: float
    unit: str = ""
    members: tuple[str, ...] = ()

    def __str__(self) -> str:
        return with_unit(self.value, self.unit)

    @property
    def label(self) -> str:
        return JOINER.join(self.members) or str(self)

    def in_unit(self, unit: str) -> float:
        return convert_value(self.value, self.unit, unit)


@dataclass(frozen=True)
class Figure:
    """A correction or a value, with its expanded uncertainty in the same unit."""

    value: float
    U: float
    k: float
    unit: str


def with_unit(number: float, unit: str) -> str:
    return f"{plain(float(f'{number:.12g}')).replace('-', '−')} {unit}".strip()


def converts(unit: str, other: str) -> bool:
    try:
        convert_difference(1.0, unit, other)
    except Refusal:
        return False
    return True


def is_same(a: float, b: float, scale: float = 0.0) -> bool:
    """Equal but for the float error of a mean or a conversion among numbers of that scale."""
    return math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-15 * scale)
