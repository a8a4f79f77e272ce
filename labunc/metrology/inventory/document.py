"""The `inventory` document."""

from typing import Annotated, Literal

from pydantic import Field, StrictStr

from labunc.metrology.budget.document import Described, MonteCarlo
from labunc.metrology.budget.kinds import Prose, Title, UnitText
from labunc.metrology.readings import Reading, Repeated
from labunc.metrology.schema import NonNegative, Positive, Probability, Schema

MOST_SOURCES = 50_000
MOST_PARAMETERS = 50
MOST_GASES = 200

Label = Annotated[StrictStr, Field(min_length=1, max_length=400)]
Category = Literal["activity", "calorific_value", "emission_factor", "oxidation_factor", "other"]


class Certificate(Schema):
    """What a meter's calibration certificate states. `U` is in `unit`, or in the parameter's."""

    U: NonNegative | None = None
    U_percent: NonNegative | None = None
    unit: UnitText | None = None
    k: Positive | None = None
    confidence: Probability | None = None


class Parameter(Schema):
    """Only `factor`, the name of a shared one; or a `name`, a value and its uncertainty."""

    factor: Label | None = None
    name: Label | None = None
    category: Category | None = None
    value: Reading | None = None
    unit: UnitText | None = None
    U_percent: NonNegative | None = None
    readings: Repeated | None = None
    certificate: Certificate | None = None
    distribution: Literal["normal", "lognormal"] = "normal"
    origin: Title | None = None
    description: Prose | None = None


class Source(Schema):
    name: Label
    facility: Label
    gas: Label | None = None
    gwp: NonNegative | None = None
    parameters: Annotated[list[Parameter], Field(min_length=1, max_length=MOST_PARAMETERS)]


class Inventory(Described):
    type: Literal["inventory"]
    sources: Annotated[list[Source], Field(min_length=1, max_length=MOST_SOURCES)]
    factors: Annotated[list[Parameter], Field(max_length=MOST_SOURCES)] = []
    gwp_set: Literal["SAR", "AR4", "AR5", "AR6"] | None = None
    gwps: Annotated[dict[Label, NonNegative], Field(max_length=MOST_GASES)] = {}
    rounding: Literal["half_up", "up"] = "half_up"
    monte_carlo: MonteCarlo | None = None
