"""The figures of a recall: each as it was certified, and as it was found."""

from collections.abc import Sequence
from typing import Annotated, Any

from pydantic import Field

from apps.core.figures import typeset
from labunc.metrology.rounding import plain, round_like, significant
from labunc.metrology.schema import Schema, parse
from labunc.metrology.standards.calibration import MOST_POINTS
from labunc.metrology.standards.figures import (
    Amount,
    CoverageFactor,
    Uncertainty,
    with_unit,
)

Text = Annotated[str, Field(max_length=200)]


class Typed(Schema):
    """What a person gives. `name` is a quantity, a member of a set, or a CRM's property.

    Without units they are the certificate's. Without U and k, or without a value, the certified
    ones hold.
    """

    name: Text
    point: Amount | None = None
    point_unit: Text = ""
    value: Amount | None = None
    unit: Text = ""
    U: Uncertainty | None = None
    k: CoverageFactor | None = None


class Certified(Schema):
    """One line of the certificate that the work relied on. U is in `unit`, like the value."""

    name: str
    point: float | None = None
    point_unit: str = ""
    value: float
    unit: str
    U: float
    k: float

    @property
    def place(self) -> str:
        point = "" if self.point is None else with_unit(self.point, self.point_unit)
        return ", ".join(filter(None, [self.name, point]))

    @property
    def text(self) -> str:
        return _stated(self.value, self.U, self.unit)


class Found(Schema):
    """In the units of `certified`. Without U and k, the certified uncertainty holds."""

    certified: Certified
    value: float
    U: float | None = None
    k: float | None = None

    @property
    def text(self) -> str:
        return _stated(self.value, self.U or self.certified.U, self.certified.unit)

    @property
    def difference(self) -> float:
        return self.value - self.certified.value

    @property
    def difference_text(self) -> str:
        digits = typeset(plain(float(significant(self.difference, 4))))
        return f"{'+' * (self.difference > 0)}{digits} {self.certified.unit}".strip()

    @property
    def difference_in_U(self) -> float:
        return abs(self.difference) / self.certified.U

    @property
    def is_as_certified(self) -> bool:
        return self.text == self.certified.text and self.k in (None, self.certified.k)


class _Typed(Schema):
    figures: Annotated[list[Typed], Field(max_length=MOST_POINTS)]


def read_typed(figures: Any) -> Sequence[Typed]:
    return parse(_Typed, {"figures": figures}).figures


def _stated(value: float, U: float, unit: str) -> str:
    """Both to the same decimal place, and neither rounded away."""
    numbers = (value, float(significant(U, 4)))
    place = max(
        (plain(float(f"{n:.12g}")) for n in numbers), key=lambda t: len(t.partition(".")[2])
    )
    shown = " ± ".join(typeset(round_like(number, place)) for number in numbers)
    return f"{shown} {unit}".strip()
