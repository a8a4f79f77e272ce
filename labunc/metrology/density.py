"""A material's density, which turns a content per volume into one per mass, or back."""

from typing import NamedTuple, Self

from pydantic import model_validator

from labunc.metrology.budget.kinds import UnitText
from labunc.metrology.schema import NonNegative, Positive, Schema
from labunc.metrology.units import convert_value
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.symbols import MASS, NO_DIMENSION, QUALIFIERS, VOLUME, Dimension
from labunc.metrology.units.unit import Unit
from labunc.notices import N_, Refusal

# In g/mL. Osmium, the densest element, has 22.6.
_DENSEST = 23


class Conversion(NamedTuple):
    """`power` is that of the density in `factor`: −1 on the way to a content per mass."""

    factor: float
    power: int


class Density(Schema):
    """`u` is its standard uncertainty, in its unit."""

    value: Positive
    unit: UnitText = "g/mL"
    u: NonNegative | None = None

    @model_validator(mode="after")
    def _is_a_density(self) -> Self:
        try:
            grams_per_millilitre = convert_value(self.value, self.unit, "g/mL")
        except Refusal as refusal:
            raise refusal.under("unit") from None
        if grams_per_millilitre > _DENSEST:
            template = N_("No material is this dense. Check the unit.")
            raise Refusal.of("invalid_value", template, field="value")
        return self

    @property
    def relative_u(self) -> float:
        return (self.u or 0) / self.value

    def conversion(self, given: str | None, wanted: str | None) -> Conversion | None:
        """None unless one of the units is per volume and the other per mass."""
        before, after, density = read_unit(given), read_unit(wanted), read_unit(self.unit)
        for power, per_volume, per_mass in ((-1, before, after), (1, after, before)):
            if _may_be_per(per_volume, VOLUME) and _may_be_per(per_mass, MASS):
                converted = before * density**power
                if converted.dimension == after.dimension:
                    return Conversion(converted.factor_to(after) * self.value**power, power)
        return None


def with_advice_on_density(refusal: Refusal, given: str | None, wanted: str | None) -> Refusal:
    """The refusal of a conversion, or a more helpful one where a density would make it."""
    if refusal.notices[0].code != "unit_mismatch" or not Density(value=1).conversion(given, wanted):
        return refusal
    template = N_("“%(given)s” converts to “%(wanted)s” only with the material's density. Give it.")
    return Refusal.of("unit_mismatch", template, given=given or "", wanted=wanted or "")


def _may_be_per(unit: Unit, base: Dimension) -> bool:
    """Dimensions alone cannot tell mg/kg from µmol/mol or mL/L."""
    bare = unit.without(QUALIFIERS)
    cancelled = {symbol.fraction_of for symbol, _power in bare.powers}
    return bool(bare.powers) and cancelled <= {NO_DIMENSION, base}
