"""Each kind of uncertainty component: its fields, and the distribution that they state."""

import math
from functools import cached_property
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, StrictStr, model_validator

from labunc.metrology.line_fit import Line, Points, Responses
from labunc.metrology.readings import Repeated, Sample
from labunc.metrology.schema import Count, Flag, NonNegative, Positive, Probability, Schema
from labunc.metrology.student import t_factor
from labunc.metrology.units.reader import MOST_CHARACTERS
from labunc.notices import N_, Refusal

Title = Annotated[StrictStr, Field(max_length=300)]
Prose = Annotated[StrictStr, Field(max_length=10_000)]
UnitText = Annotated[StrictStr, Field(max_length=MOST_CHARACTERS)]
SampleSize = Annotated[Count, Field(ge=1, le=10**9)]

_DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "arcsine": math.sqrt(2)}
_ROUNDED = 0.98  # of a coverage factor, as 2.576 may be written 2.57


class Stated(NamedTuple):
    """u = size/divisor. `ratio` is a trapezoid's beta, or a curvilinear one's d/half_width."""

    shape: str
    size: float
    divisor: float
    dof: float
    ratio: float | None = None


def _bell(size: float, divisor: float, dof: float) -> Stated:
    return Stated("normal" if math.isinf(dof) else "t", size, divisor, dof)


def _require(condition: object, template: str, field: str) -> None:
    if not condition:
        raise Refusal.of("invalid_value", template, field=field)


class Kind(Schema):
    title: Title | None = None
    source: Prose | None = None
    unit: UnitText | None = None
    relative: Flag = False

    def stated(self, value: float) -> Stated:
        """At this value of the input, in the component's unit."""
        raise NotImplementedError


class Absolute(Kind):
    @model_validator(mode="after")
    def _not_relative(self) -> Self:
        _require(not self.relative, N_("This kind of component cannot be relative."), "relative")
        return self


class Readings(Absolute):
    kind: Literal["readings"]
    values: Repeated

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.values)

    def estimate(self) -> float:
        return self.sample.mean

    def stated(self, value: float) -> Stated:
        return _bell(self.sample.s, math.sqrt(len(self.values)), len(self.values) - 1)


class CalibrationLine(Absolute):
    kind: Literal["calibration_line"]
    x: Points
    y: Points
    readings: Responses
    response_unit: UnitText | None = None

    @cached_property
    def line(self) -> Line:
        return Line.fit(self.x, self.y)

    def estimate(self) -> float:
        return self.line.x_from(self.readings)

    def stated(self, value: float) -> Stated:
        return _bell(self.line.u_x(value, len(self.readings)), 1.0, self.line.dof)


class Summary(Kind):
    kind: Literal["summary"]
    s: NonNegative
    n: SampleSize
    dof: Positive | None = None

    def stated(self, value: float) -> Stated:
        dof = self.dof or self.n - 1
        _require(dof, N_("With one reading, give the degrees of freedom of s."), "dof")
        return _bell(self.s, math.sqrt(self.n), dof)


class TypeB(Kind):
    dof: Positive | None = None
    reliability_percent: Annotated[Positive, Field(ge=1e-6, le=1e6)] | None = None

    def freedom(self, otherwise: float = math.inf) -> float:
        if self.reliability_percent is None:
            return self.dof or otherwise
        _require(not self.dof, N_("Give degrees of freedom or a reliability, not both."), "dof")
        return (100 / self.reliability_percent) ** 2 / 2  # GUM G.4.2


class Normal(TypeB):
    kind: Literal["normal", "student_t"]
    u: NonNegative

    def stated(self, value: float) -> Stated:
        dof = self.freedom()
        _require(self.kind == "normal" or dof < math.inf, N_("This is required."), "dof")
        return _bell(self.u, 1.0, dof)


class Certificate(TypeB):
    kind: Literal["certificate"]
    U: NonNegative
    k: Positive | None = None
    confidence: Probability | None = None
    n: Annotated[SampleSize, Field(ge=2)] | None = None

    def stated(self, value: float) -> Stated:
        dof = self.n - 1 if self.n else math.inf
        # "k = 2, about 95 %" states both. They conflict if k is too small for that level.
        if self.k and self.k >= _ROUNDED * t_factor(self.confidence or 0, math.inf):
            return _bell(self.U, self.k, self.freedom(dof))
        if self.confidence and not self.k:
            return _bell(self.U, t_factor(self.confidence, dof), self.freedom(dof))
        template = N_("Give either k or the level of confidence, as the certificate states it.")
        raise Refusal.of("invalid_value", template, field="k")


class Limits(TypeB):
    kind: Literal["rectangular", "triangular", "arcsine"]
    half_width: NonNegative

    def stated(self, value: float) -> Stated:
        return Stated(self.kind, self.half_width, _DIVISORS[self.kind], self.freedom())


class Trapezoidal(TypeB):
    kind: Literal["trapezoidal"]
    half_width: NonNegative
    beta: Annotated[NonNegative, Field(le=1)]

    def stated(self, value: float) -> Stated:
        divisor = math.sqrt(6 / (1 + self.beta**2))
        return Stated(self.kind, self.half_width, divisor, self.freedom(), self.beta)


class CurvilinearTrapezoid(TypeB):
    kind: Literal["curvilinear_trapezoid"]
    half_width: NonNegative
    d: NonNegative

    def stated(self, value: float) -> Stated:
        _require(self.d <= self.half_width, N_("d cannot exceed the half-width."), "d")
        ratio = self.d and self.d / self.half_width
        divisor = 3 / math.sqrt(3 + ratio**2)
        return Stated(self.kind, self.half_width, divisor, self.freedom(), ratio)


class Resolution(TypeB):
    kind: Literal["resolution"]
    step: NonNegative

    def stated(self, value: float) -> Stated:
        return Stated("rectangular", self.step, math.sqrt(12), self.freedom())


class InstrumentSpec(TypeB, Absolute):
    kind: Literal["instrument_spec"]
    percent_of_reading: NonNegative | None = None
    percent_of_range: NonNegative | None = None
    range: NonNegative | None = None
    offset: NonNegative | None = None

    def stated(self, value: float) -> Stated:
        _require(
            self.range is not None or not self.percent_of_range, N_("This is required."), "range"
        )
        of_reading = (self.percent_of_reading or 0) / 100 * abs(value)
        of_range = (self.percent_of_range or 0) / 100 * (self.range or 0)
        limit = of_reading + of_range + (self.offset or 0)
        return Stated("rectangular", limit, _DIVISORS["rectangular"], self.freedom())


AnyKind = Annotated[
    Readings
    | CalibrationLine
    | Summary
    | Normal
    | Certificate
    | Limits
    | Trapezoidal
    | CurvilinearTrapezoid
    | Resolution
    | InstrumentSpec,
    Field(discriminator="kind"),
]
