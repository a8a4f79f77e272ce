"""The `budget` document."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StrictStr, model_validator

from labunc.metrology.budget.expressions import unknown_name
from labunc.metrology.budget.kinds import AnyKind, Prose, Title, UnitText
from labunc.metrology.budget.validity import ValidRange
from labunc.metrology.model.lexer import canonical, is_name
from labunc.metrology.model.parser import MOST_CHARACTERS
from labunc.metrology.readings import Reading
from labunc.metrology.schema import Count, Flag, Number, Positive, Probability, Schema, parse
from labunc.metrology.units.temperature import Declared
from labunc.notices import N_, Refusal

MOST_INPUTS = 500
MOST_OUTPUTS = 50
MOST_COMPONENTS = 50
MOST_CURVES = 100
MOST_CORRELATIONS = 20_000
MOST_TRIALS = 10**8
# Over all the lists of one budget; each list has its own, lower limit.
MOST_NUMBERS = 300_000
MOST_FORMULA_TEXT = 50_000


def _checked(name: str) -> str:
    if not is_name(name):
        template = N_("A name starts with a letter, and holds only letters, digits and “_”.")
        raise Refusal.of("invalid_value", template)
    return name


Name = Annotated[StrictStr, Field(max_length=100), AfterValidator(_checked)]
EquationText = Annotated[StrictStr, Field(max_length=MOST_CHARACTERS)]
Group = Annotated[list[Name], Field(min_length=2, max_length=MOST_INPUTS)]


class Described(Schema):
    title: Title | None = None
    description: Prose | None = None


class Output(Described):
    name: Name
    unit: UnitText | None = None
    temperature: Declared = None
    unit_is_label: Flag = False
    valid: ValidRange | None = None


class Input(Output):
    value: Reading | None = None
    components: Annotated[list[AnyKind], Field(max_length=MOST_COMPONENTS)] = []
    per_sample: Flag = False
    at: Name | None = None  # the input at whose value this one was read from a certificate

    @property
    def formulas(self) -> list[str]:
        return [text for component in self.components for text in component.formulas.values()]


class Coverage(Schema):
    probability: Probability | None = None
    truncate_dof: Flag = True
    dominant: Flag = False
    k: Positive | None = None

    @model_validator(mode="after")
    def _one_rule(self) -> Self:
        if self.k and self.probability:
            raise Refusal.of("invalid_value", N_("Give k or a probability, not both."), field="k")
        if self.k and self.dominant:
            template = N_("A fixed k cannot also follow the dominant terms.")
            raise Refusal.of("invalid_value", template, field="dominant")
        return self

    @property
    def level(self) -> float:
        """The probability; with a fixed k, the one that Monte Carlo uses."""
        return self.probability or 0.95


class Correlation(Schema):
    between: Annotated[list[Name], Field(min_length=2, max_length=2)]
    r: Number


class MonteCarlo(Schema):
    trials: Annotated[Count, Field(ge=100, le=MOST_TRIALS)] | None = None
    seed: Annotated[Count, Field(ge=0, lt=2**64)] | None = None
    digits: Annotated[Count, Field(ge=1, le=4)] = 2


class Budget(Described):
    type: Literal["budget"]
    model: Annotated[list[EquationText], Field(min_length=1, max_length=2 * MOST_INPUTS)]
    outputs: Annotated[list[Output], Field(min_length=1, max_length=MOST_OUTPUTS)]
    inputs: Annotated[list[Input], Field(max_length=MOST_INPUTS)]
    intermediates: Annotated[list[Output], Field(max_length=2 * MOST_INPUTS)] = []
    coverage: Coverage = Field(default_factory=Coverage)
    correlations: Annotated[list[Correlation], Field(max_length=MOST_CORRELATIONS)] = []
    simultaneous: Annotated[list[Group], Field(max_length=MOST_INPUTS)] = []
    units: Literal["convert", "labels"] = "convert"
    rounding: Literal["half_up", "up"] = "half_up"
    monte_carlo: MonteCarlo | None = None

    def converts(self, item: Output) -> bool:
        return self.units == "convert" and not item.unit_is_label

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        for field in ("inputs", "outputs", "intermediates"):
            seen: dict[str, int] = {}
            for index, item in enumerate(getattr(self, field)):
                if seen.setdefault(canonical(item.name), index) != index:
                    template, path = N_("%(name)s is defined twice."), f"{field}.{index}.name"
                    raise Refusal.of("invalid_value", template, field=path, name=item.name)
        return self

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        fields = (f for i in self.inputs for c in i.components for f in vars(c).values())
        if sum(len(field) for field in fields if isinstance(field, list)) > MOST_NUMBERS:
            template = N_("A budget may hold at most %(most)s readings in all.")
            raise Refusal.of("invalid_value", template, field="inputs", most=MOST_NUMBERS)
        if sum(c.kind == "curve" for item in self.inputs for c in item.components) > MOST_CURVES:
            template = N_("At most %(most)s inputs of a budget may be read from curves.")
            raise Refusal.of("invalid_value", template, field="inputs", most=MOST_CURVES)
        if sum(len(text) for item in self.inputs for text in item.formulas) > MOST_FORMULA_TEXT:
            template = N_("A budget's formulas may hold at most %(most)s characters in all.")
            raise Refusal.of("invalid_value", template, field="inputs", most=MOST_FORMULA_TEXT)
        return self


def read_budget(document: Mapping[str, Any]) -> Budget:
    return parse(Budget, document)


class Positions(dict[str, int]):
    """The index of each input or output, by name."""

    def __init__(self, items: list[Input] | list[Output]) -> None:
        super().__init__((canonical(item.name), index) for index, item in enumerate(items))

    def of(self, name: str, field: str = "") -> int:
        if canonical(name) not in self:
            raise unknown_name(name, list(self)).under(field)
        return self[canonical(name)]
