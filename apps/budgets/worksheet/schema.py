"""The worksheet: every field of the editor as text, however unfinished or wrong.

Its limits lie above a document's, so that a draft which is past those still saves.
"""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, StrictStr

from apps.budgets.worksheet.formulas import is_formula, unsigned
from apps.suppliers.standards import standard_supplier
from labunc.metrology.budget import document
from labunc.metrology.budget.kinds import KINDS, Entry
from labunc.metrology.budget.kinds.curve import DEFINITION
from labunc.metrology.schema import Flag, Schema, parse
from labunc.notices import N_, Refusal
from labunc.tables import MAX_BYTES

Text = Annotated[StrictStr, Field(max_length=50_000)]
Paste = Annotated[StrictStr, Field(max_length=MAX_BYTES)]
MOST_ROWS = 4 * document.MOST_INPUTS
MOST_RESTED_ON = 30


def _known(kind: str) -> str:
    if kind not in KINDS:
        template = N_("This must be one of: %(expected)s.")
        raise Refusal.of("invalid_value", template, expected=", ".join(KINDS))
    return kind


class Part(Schema):
    def is_blank(self, *but: str) -> bool:
        return not any(value for name, value in vars(self).items() if name not in but)


class Component(Part):
    """Holds the fields of all kinds, so that trying another kind loses nothing.

    `rests_on` has the origins of the certified values that its figure was worked out from.
    `curve_origin` names the record whose curve it is read from.
    """

    kind: Annotated[Text, AfterValidator(_known)]
    title: Text = ""
    source: Text = ""
    unit: Text = ""
    scale: Literal["", "percent", "fraction"] = ""
    dof: Text = ""
    reliability_percent: Text = ""
    values: Paste = ""
    x: Paste = ""
    y: Paste = ""
    readings: Paste = ""
    response_unit: Text = ""
    u_x: Paste = ""
    u_y: Paste = ""
    degree: Text = ""
    weights: Text = ""
    through_zero: Text = ""
    equation: Text = ""
    start: Text = ""
    read: Text = ""
    scatter: Text = ""
    u_reading: Text = ""
    same_as: Text = ""
    curve_origin: Text = ""
    s: Text = ""
    n: Text = ""
    u: Text = ""
    U: Text = ""
    k: Text = ""
    confidence: Text = ""
    half_width: Text = ""
    beta: Text = ""
    d: Text = ""
    step: Text = ""
    percent_of_reading: Text = ""
    percent_of_range: Text = ""
    range: Text = ""
    offset: Text = ""
    rests_on: Annotated[list[Text], Field(max_length=MOST_RESTED_ON)] = []

    @property
    def recorded_curve(self) -> str:
        return self.curve_origin if self.kind == "curve" else ""

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Those of its kind that count. The editor's stylesheet hides the others."""
        entries = KINDS[self.kind].all_entries
        if self.kind != "curve":
            return entries
        if self.curve_origin or self.same_as.strip():
            idle = {*DEFINITION, "response_unit", self.curve_origin and "same_as"}
        else:
            idle = {"degree", "through_zero"} if self.equation.strip() else {"start"}
            idle |= set() if self.weights in ("known", "relative") else {"u_x", "u_y"}
        return tuple(entry for entry in entries if entry.name not in idle)

    @property
    def formulas(self) -> dict[str, str]:
        fields = KINDS[self.kind].formula_fields
        return {name: unsigned(text) for name in fields if is_formula(text := getattr(self, name))}


class Range(Part):
    low: Text = ""
    high: Text = ""


class Quantity(Part):
    """`keep` marks an imported row that stays in the document although nothing calls for it."""

    name: Text
    title: Text = ""
    description: Text = ""
    unit: Text = ""
    temperature: Literal["", "absolute", "difference"] = ""
    unit_is_label: Flag = False
    valid: Range | None = None
    keep: Flag = False


class Input(Quantity):
    value: Text = ""
    per_sample: Flag = False
    origin: Text = ""
    at: Text = ""
    components: Annotated[list[Component], Field(max_length=2 * document.MOST_COMPONENTS)] = []

    @property
    def point(self) -> str:
        """For an input that is taken from a standard, the name of the one that gives the point."""
        return self.at.strip() if self.origin and standard_supplier(self.origin) else ""

    @property
    def formulas(self) -> list[str]:
        """What calls for other inputs."""
        if self.origin:
            return [self.point] if self.point else []
        return [text for component in self.components for text in component.formulas.values()]

    @property
    def origins(self) -> list[str]:
        """Where it is taken from, or else what its components rest on."""
        if self.origin:
            return [self.origin]
        named = (origin for c in self.components for origin in (*c.rests_on, c.recorded_curve))
        return list(filter(None, named))


class Result(Quantity):
    """What an equation defines. Without a `role` it is an output unless another one uses it."""

    role: Literal["", "output", "intermediate"] = ""


class Correlation(Part):
    a: Text = ""
    b: Text = ""
    r: Text = ""


class Group(Part):
    names: Text = ""


class MonteCarlo(Part):
    """Text like the rest: as a number in the browser, a long seed would lose its last digits."""

    trials: Text = ""
    seed: Text = ""
    digits: Text = ""


class Worksheet(Part):
    model: Annotated[StrictStr, Field(max_length=500_000)] = ""
    title: Text = ""
    description: Text = ""
    inputs: Annotated[list[Input], Field(max_length=MOST_ROWS)] = []
    results: Annotated[list[Result], Field(max_length=MOST_ROWS)] = []
    correlations: Annotated[list[Correlation], Field(max_length=document.MOST_CORRELATIONS)] = []
    simultaneous: Annotated[list[Group], Field(max_length=MOST_ROWS)] = []
    coverage: Literal["", "k"] = ""
    probability: Text = ""
    k: Text = ""
    fractional_dof: Flag = False
    dominant: Flag = False
    units: Literal["", "labels"] = ""
    monte_carlo: MonteCarlo | None = None

    @classmethod
    def read(cls, stored: Any) -> "Worksheet":
        return parse(cls, stored)

    def stored(self) -> dict[str, Any]:
        return self.model_dump(exclude_defaults=True)

    @property
    def equations(self) -> list[tuple[int, str]]:
        """Each line that is not blank, with the index of its first character in `model`."""
        found, start = [], 0
        for line in self.model.split("\n"):
            if line.strip():
                found.append((start, line))
            start += len(line) + 1
        return found
