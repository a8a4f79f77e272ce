"""The `curve` document: the points, how they are weighted, and what is fitted to them."""

from typing import Annotated, Literal, NoReturn, Self

from pydantic import Field, StrictStr, model_validator

from labunc.metrology.schema import Count, Flag, NonNegative, Number, Positive, Schema
from labunc.notices import N_, Notice, Refusal

MOST_POINTS = 10_000
MOST_DEGREE = 10
MOST_PARAMETERS = 20
MOST_CHARACTERS = 1_000
MOST_READ = 1_000

Weights = Literal["known", "relative", "1/x", "1/x^2", "1/y", "1/y^2"]
# The variable that a response's standard deviation follows under each law, and to what power.
WEIGHT_LAWS = {"1/x": ("x", 0.5), "1/x^2": ("x", 1.0), "1/y": ("y", 0.5), "1/y^2": ("y", 1.0)}

_PER_POINT = Field(min_length=1, max_length=MOST_POINTS, fail_fast=True)


class Stimulus(Schema):
    """An x at which the curve is read."""

    value: Number
    u: NonNegative | None = None


class Response(Stimulus):
    """A y to read back. Without a `u` of its own, it is the mean of `n` readings."""

    n: Annotated[Count, Field(ge=1, le=10**9)] = 1

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.u is not None and self.n > 1:
            _refuse(N_("Give the response's u or its number of readings, not both."), "n")
        return self


class Curve(Schema):
    type: Literal["curve"] = "curve"
    x: Annotated[list[Number], _PER_POINT]
    y: Annotated[list[Number], _PER_POINT]
    u_x: Annotated[list[NonNegative], _PER_POINT] | None = None
    u_y: Annotated[list[Positive], _PER_POINT] | None = None
    weights: Weights = "known"
    degree: Annotated[Count, Field(ge=0, le=MOST_DEGREE)] | None = None
    through_zero: Flag = False
    equation: Annotated[StrictStr, Field(max_length=MOST_CHARACTERS)] | None = None
    start: Annotated[dict[StrictStr, Number], Field(max_length=MOST_PARAMETERS)] | None = None
    at_x: Annotated[list[Stimulus], Field(max_length=MOST_READ, fail_fast=True)] = []
    at_y: Annotated[list[Response], Field(max_length=MOST_READ, fail_fast=True)] = []

    @property
    def is_weighted(self) -> bool:
        return self.u_y is not None or self.weights in WEIGHT_LAWS

    @property
    def is_scaled(self) -> bool:
        """Whether the size of the uncertainty comes from the scatter about the curve."""
        return self.u_y is None or self.weights != "known"

    @model_validator(mode="after")
    def _one_for_each_point(self) -> Self:
        for name in ("y", "u_x", "u_y"):
            column = getattr(self, name)
            if column is not None and len(column) != len(self.x):
                _refuse(N_("There must be one %(name)s for each x."), name, name=name)
        return self

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        if (self.degree is None) == (self.equation is None):
            _refuse(N_("Give either the degree of a polynomial or an equation."), "degree")
        if self.equation is not None and not self.start:
            _refuse(N_("Give a starting value for each parameter of the equation."), "start")
        if self.equation is None and self.start:
            _refuse(N_("A polynomial needs no starting values."), "start")
        if self.through_zero and not self.degree:
            template = N_("Only a polynomial of degree 1 or more can be forced through zero.")
            _refuse(template, "through_zero")
        return self

    @model_validator(mode="after")
    def _usable_weights(self) -> Self:
        if self.u_y is None and self.u_x is not None:
            _refuse(N_("Uncertainties of x need those of y too."), "u_y")
        if self.u_y is None and self.weights == "relative":
            _refuse(N_("Relative weights need the relative size of each y's uncertainty."), "u_y")
        if self.weights in WEIGHT_LAWS:
            if self.u_y is not None:
                template = N_("Weights of %(law)s take the place of the uncertainties of y.")
                _refuse(template, "u_y", law=self.weights)
            variable, _ = WEIGHT_LAWS[self.weights]
            if 0 in (column := getattr(self, variable)):
                template = N_("A point at zero cannot have the weight %(law)s.")
                _refuse(template, f"{variable}.{column.index(0)}", law=self.weights)
        return self


def _refuse(template: str, field: str, **values: str) -> NoReturn:
    raise Refusal([Notice("invalid_value", template, values, field)])
