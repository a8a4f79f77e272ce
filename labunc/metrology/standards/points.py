"""A certificate's points for one quantity, and what lies between them."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, Self

from labunc.metrology.schema import Schema
from labunc.metrology.standards.figures import (
    Amount,
    CoverageFactor,
    Figure,
    Name,
    Point,
    Uncertainty,
    UnitText,
    converts,
    is_same,
    with_unit,
)
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal

# The value is the point plus the correction. The error is the correction with the other sign.
Meaning = Literal["correction", "error", "value"]
BEYOND = "beyond_certificate"


class CertifiedPoint(Schema):
    """A row as the certificate prints it. `as_found` is the result before an adjustment.

    The result is in the point's unit, and U in the result's, unless they have their own.
    """

    quantity: Name = ""
    point: Amount
    unit: UnitText = ""
    result: Amount
    U: Uncertainty
    k: CoverageFactor
    as_found: Amount | None = None
    result_unit: UnitText = ""
    U_unit: UnitText = ""


@dataclass(frozen=True)
class PointTable:
    """`figures` belong to the rising `points`, and are corrections.

    With `holds_values` they are values of another kind than the points, such as the resistance
    of a thermometer at each temperature.
    """

    unit: str
    points: tuple[float, ...]
    figures: tuple[Figure, ...]
    holds_values: bool

    @classmethod
    def of(cls, rows: Mapping[int, CertifiedPoint], meaning: Meaning) -> Self:
        """`rows` are keyed by their places in the certificate, at which a refusal is told."""
        first = next(iter(rows.values()))
        unit, result_unit = first.unit, first.result_unit or first.unit
        holds_values = meaning == "value" and not converts(result_unit, unit)
        placed = []
        for index, row in rows.items():
            try:
                point = convert_value(row.point, row.unit, unit)
                placed.append((point, index, _figure(row, meaning, result_unit, holds_values)))
            except Refusal as refusal:
                raise refusal.under(str(index)) from None
        placed.sort()
        for (point, _, _), (following, index, _) in pairwise(placed):
            if is_same(point, following):
                message = N_(
                    "%(point)s is listed twice. If it was calibrated in two ranges, give each "
                    "range a quantity of its own."
                )
                shown, field = with_unit(point, unit), f"{index}.point"
                raise Refusal.of("invalid_value", message, field=field, point=shown)
        points, _, figures = zip(*placed, strict=True)
        return cls(unit, points, figures, holds_values)

    @property
    def result_unit(self) -> str:
        return self.figures[0].unit

    @property
    def gives_values(self) -> bool:
        return self.holds_values or converts(self.result_unit, self.unit)

    @property
    def calibrated(self) -> list[Point]:
        return [Point(point, self.unit) for point in self.points]

    def settled(self, point: Point | None) -> Point:
        """A table of one point needs none to be named."""
        if point is None and len(self.points) > 1:
            raise Refusal.of("missing", N_("Say which input gives the point."))
        return Point(point.value, point.unit) if point else self.calibrated[0]

    def correction(self, point: Point) -> Figure:
        if self.holds_values:
            message = N_("The certificate states values, from which no correction follows.")
            raise Refusal.of("invalid_value", message)
        return self.at(point)

    def value(self, point: Point) -> Figure:
        figure = self.at(point)
        if self.holds_values:
            return figure
        factor = convert_difference(1.0, figure.unit, self.unit)
        value = point.in_unit(self.unit) + figure.value * factor
        return Figure(value, figure.U * factor, figure.k, self.unit)

    def at(self, point: Point) -> Figure:
        """Between two points it is interpolated linearly, and the larger U holds."""
        x, points = point.in_unit(self.unit), self.points
        above = bisect_left(points, x)
        for index in (above - 1, above):
            if 0 <= index < len(points) and is_same(x, points[index], points[-1] - points[0]):
                return self.figures[index]
        if above in (0, len(points)):
            message = N_(
                "%(point)s lies beyond the certificate, which goes from %(low)s to %(high)s."
            )
            low, high = (with_unit(points[end], self.unit) for end in (0, -1))
            raise Refusal.of(BEYOND, message, point=str(point), low=low, high=high)
        left, right = self.figures[above - 1], self.figures[above]
        share = (x - points[above - 1]) / (points[above] - points[above - 1])
        wider = max(left, right, key=lambda figure: (figure.U, -figure.k))
        return replace(wider, value=left.value + share * (right.value - left.value))


def _figure(row: CertifiedPoint, meaning: Meaning, unit: str, holds_values: bool) -> Figure:
    given = row.result_unit or row.unit
    if holds_values:
        value = convert_value(row.result, given, unit)
    elif meaning == "value":
        value = convert_value(row.result, given, unit) - convert_value(row.point, row.unit, unit)
    else:
        value = convert_difference(-row.result if meaning == "error" else row.result, given, unit)
    return Figure(value + 0.0, convert_difference(row.U, row.U_unit or given, unit), row.k, unit)
