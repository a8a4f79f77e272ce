"""A maker's specification: limits of error that depend on the band in which the value lies."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from labunc.metrology.schema import Schema
from labunc.metrology.standards.figures import (
    Amount,
    Name,
    Point,
    Size,
    UnitText,
    converts,
    is_same,
)
from labunc.metrology.units import convert_value
from labunc.notices import N_, Refusal

MOST_BANDS = 200


class Band(Schema):
    """Up to an absolute value, the limit is `ppm` and `percent` of that value, and `plus`.

    `quantity` is needed only to tell apart the bands of quantities that share a unit.
    """

    up_to: Annotated[Amount, Field(gt=0)]
    unit: UnitText = ""
    ppm: Size = 0
    percent: Size = 0
    plus: Size = 0
    quantity: Name = ""

    @model_validator(mode="after")
    def _has_limit(self) -> Self:
        if not (self.ppm or self.percent or self.plus):
            raise Refusal.of("invalid_value", N_("Give a limit above zero."), field="plus")
        return self


class Bands(Schema):
    bands: Annotated[list[Band], Field(max_length=MOST_BANDS)] = []

    @model_validator(mode="after")
    def _rising(self) -> Self:
        """A band that follows a wider one would never apply."""
        for index, band in enumerate(self.bands):
            for earlier in self.bands[:index]:
                is_alike = earlier.quantity == band.quantity and converts(earlier.unit, band.unit)
                if is_alike and convert_value(earlier.up_to, earlier.unit, band.unit) >= band.up_to:
                    message = N_("List the bands of a quantity from the lowest to the highest.")
                    raise Refusal.of("invalid_value", message, field=f"bands.{index}.up_to")
        return self

    @property
    def quantities(self) -> list[str]:
        return list(dict.fromkeys(band.quantity for band in self.bands))

    def limit(self, quantity: str, point: Point) -> tuple[float, str]:
        """The limit and its unit, from the first band that holds the absolute value."""
        for band in self.bands:
            if band.quantity == quantity and converts(point.unit, band.unit):
                size = abs(point.in_unit(band.unit))
                if size <= band.up_to or is_same(size, band.up_to):
                    return size * (band.ppm / 1e6 + band.percent / 100) + band.plus, band.unit
        message = N_("No band of the maker's specification holds %(point)s.")
        raise Refusal.of("beyond_specification", message, point=str(point))
