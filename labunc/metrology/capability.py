"""An accredited range, and its calibration and measurement capability (CMC, ILAC P14)."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, StrictStr, model_validator

from labunc.metrology.schema import NonNegative, Number, Schema
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal


class Range(Schema):
    """From `low` to `high`, both included, the CMC is `constant` plus `percent` of |value|."""

    low: Number
    high: Number
    constant: NonNegative = 0
    percent: NonNegative = 0

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.high < self.low:
            message = N_("The range from %(low)s to %(high)s ends before it starts.")
            raise Refusal.of("invalid_value", message, low=f"{self.low:g}", high=f"{self.high:g}")
        return self

    def holds(self, point: float) -> bool:
        at_an_end = any(math.isclose(point, end, rel_tol=1e-12) for end in (self.low, self.high))
        return at_an_end or self.low <= point <= self.high


class Capability(Schema):
    unit: StrictStr = ""
    cmc_unit: StrictStr = ""
    ranges: Annotated[list[Range], Field(max_length=200)] = []

    def cmc(self, point: float, point_unit: str, unit: str) -> float | None:
        """The CMC at `point`, in `unit`; None if no range holds it. Where two do, the larger."""
        if not self.ranges:
            return 0.0
        point = convert_value(point, point_unit, self.unit)
        found = [self._cmc(range_, point, unit) for range_ in self.ranges if range_.holds(point)]
        return max(found, default=None)

    def _cmc(self, range_: Range, point: float, unit: str) -> float:
        terms = [
            (range_.constant, self.cmc_unit or self.unit),
            (abs(point) * range_.percent / 100, self.unit),
        ]
        return sum(convert_difference(size, given, unit) for size, given in terms if size)


def covering_line(points: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """(a, b) of a line U = a + b·x that no point (x, U) lies above. Neither is negative.

    It runs from the point of the least x to that of the greatest, and is raised where needed.
    """
    (x_low, U_low), (x_high, U_high) = min(points), max(points)
    slope = max((U_high - U_low) / (x_high - x_low), 0.0)
    return max(0.0, *(U - slope * x for x, U in points)), slope
