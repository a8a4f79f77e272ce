"""Components that are evaluated from other knowledge than a series of observations (GUM 4.3)."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from labunc.metrology.budget.kinds.base import (
    DOF,
    RELIABILITY,
    About,
    Entry,
    Kind,
    SampleSize,
    Size,
    Stated,
    Working,
    bell,
    require,
)
from labunc.metrology.schema import NonNegative, Positive, Probability
from labunc.metrology.student import t_factor
from labunc.notices import N_, Refusal

_ROUNDED = 0.98  # of a coverage factor, as 2.576 may be written 2.57
_U = Entry("u", N_("Standard uncertainty u"), "size")
_HALF_WIDTH = Entry("half_width", N_("Limits ±a"), "size")


class TypeB(Kind):
    dof: Positive | None = None
    reliability_percent: Annotated[Positive, Field(ge=1e-6, le=1e6)] | None = None

    def freedom(self, otherwise: float = math.inf) -> float:
        if self.reliability_percent is None:
            return self.dof or otherwise
        require(not self.dof, N_("Give degrees of freedom or a reliability, not both."), "dof")
        return (100 / self.reliability_percent) ** 2 / 2  # GUM G.4.2

    def bounded(self, divisor: float, ratio: float | None = None) -> Stated:
        return Stated(self.about.shape, self.size, divisor, self.freedom(), ratio)

    def dof_working(self) -> Working | None:
        return ("½ × (100 / {})²", self.reliability_percent) if self.reliability_percent else None


class Normal(TypeB):
    about = About(
        N_("A standard uncertainty is known"),
        N_("One standard deviation, as from a validation or an earlier evaluation."),
        "normal",
        (_U,),
        symbol="u",
    )
    kind: Literal["normal"]
    u: Size

    def stated(self, value: float) -> Stated:
        return bell(self.size, 1.0, self.freedom())


class StudentT(TypeB):
    about = About(
        N_("A standard uncertainty with few degrees of freedom"),
        N_("Give its degrees of freedom, or how reliable u is thought to be."),
        "t",
        (_U, DOF, RELIABILITY),
        symbol="u",
        further=(),
    )
    kind: Literal["student_t"]
    u: Size

    def stated(self, value: float) -> Stated:
        require(self.freedom() < math.inf, N_("This is required."), "dof")
        return bell(self.size, 1.0, self.freedom())


class Certificate(TypeB):
    about = About(
        N_("A certificate gives U and k"),
        N_("Give k, or the level of confidence, as the certificate states it."),
        "normal",
        (
            Entry("U", N_("Expanded uncertainty U"), "size"),
            Entry("k", N_("Coverage factor k"), required=False),
            Entry("confidence", N_("or confidence, %"), "level", required=False),
        ),
        symbol="U",
        divisor="k",
        further=(Entry("n", N_("Data sets, n"), "count", required=False), DOF, RELIABILITY),
    )
    kind: Literal["certificate"]
    U: Size
    k: Positive | None = None
    confidence: Probability | None = None
    n: Annotated[SampleSize, Field(ge=2)] | None = None

    @property
    def _own_dof(self) -> float:
        return self.n - 1 if self.n else math.inf

    def stated(self, value: float) -> Stated:
        dof = self._own_dof
        # "k = 2, about 95 %" states both. They conflict if k is too small for that level.
        if self.k and self.k >= _ROUNDED * t_factor(self.confidence or 0, math.inf):
            return bell(self.size, self.k, self.freedom(dof))
        if self.confidence and not self.k:
            return bell(self.size, t_factor(self.confidence, dof), self.freedom(dof))
        template = N_("Give either k or the level of confidence, as the certificate states it.")
        raise Refusal.of("invalid_value", template, field="k")

    def working(self) -> Iterator[Working]:
        if self.confidence and not self.k:
            level, dof = self.confidence, self._own_dof
            yield "k = t({} %, {}) = {}", 100 * level, dof, t_factor(level, dof)

    def dof_working(self) -> Working | None:
        return super().dof_working() or (("n − 1",) if self.n and not self.dof else None)


class Rectangular(TypeB):
    about = About(
        N_("Limits ±a, any value equally likely"),
        N_("For a tolerance, or a bound of which nothing more is known."),
        "rectangular",
        (_HALF_WIDTH,),
        symbol="a",
        divisor="√3",
    )
    kind: Literal["rectangular"]
    half_width: Size

    def stated(self, value: float) -> Stated:
        return self.bounded(math.sqrt(3))


class Triangular(TypeB):
    about = About(
        N_("Limits ±a, the middle most likely"),
        N_("For glassware, or anything adjusted towards its nominal value."),
        "triangular",
        (_HALF_WIDTH,),
        symbol="a",
        divisor="√6",
    )
    kind: Literal["triangular"]
    half_width: Size

    def stated(self, value: float) -> Stated:
        return self.bounded(math.sqrt(6))


class Arcsine(TypeB):
    about = About(
        N_("Limits ±a, the ends most likely"),
        N_("For a quantity that cycles, such as a controlled temperature, or for mismatch."),
        "arcsine",
        (_HALF_WIDTH,),
        symbol="a",
        divisor="√2",
    )
    kind: Literal["arcsine"]
    half_width: Size

    def stated(self, value: float) -> Stated:
        return self.bounded(math.sqrt(2))


class Trapezoidal(TypeB):
    about = About(
        N_("Limits ±a, with a flat top"),
        N_("β is the width of the top over that of the base, from 0 to 1."),
        "trapezoidal",
        (_HALF_WIDTH, Entry("beta", N_("Top over base, β"))),
        symbol="a",
        divisor="√(6 / (1 + β²))",
    )
    kind: Literal["trapezoidal"]
    half_width: Size
    beta: Annotated[NonNegative, Field(le=1)]

    def stated(self, value: float) -> Stated:
        return self.bounded(math.sqrt(6 / (1 + self.beta**2)), self.beta)

    def working(self) -> Iterator[Working]:
        yield "β = {}", self.beta


class CurvilinearTrapezoid(TypeB):
    about = About(
        N_("Limits ±a, themselves inexact"),
        N_("Each limit is known only to within ±d."),
        "curvilinear_trapezoid",
        (_HALF_WIDTH, Entry("d", N_("Each limit within ±d"), "size")),
        symbol="a",
        divisor="(3 / √(3 + (d/a)²))",
    )
    kind: Literal["curvilinear_trapezoid"]
    half_width: Size
    d: Size

    def stated(self, value: float) -> Stated:
        d = self.number("d")
        require(d <= self.size, N_("d cannot exceed the half-width."), "d")
        ratio = d and d / self.size
        return self.bounded(3 / math.sqrt(3 + ratio**2), ratio)

    def working(self) -> Iterator[Working]:
        yield "d/a = {} / {}", self.number("d"), self.size


class Resolution(TypeB):
    about = About(
        N_("Resolution of a display"),
        N_("The smallest step that the display or the scale shows."),
        "rectangular",
        (Entry("step", N_("Smallest step"), "size"),),
        symbol="δ",
        divisor="√12",
    )
    kind: Literal["resolution"]
    step: Size

    def stated(self, value: float) -> Stated:
        return self.bounded(math.sqrt(12))._replace(half_widths=2)


class InstrumentSpec(TypeB):
    about = About(
        N_("An instrument's specification"),
        N_("The terms of the data sheet are added up, and taken as limits."),
        "rectangular",
        (
            Entry("percent_of_reading", N_("Percent of reading"), required=False),
            Entry("percent_of_range", N_("Percent of range"), required=False),
            Entry("range", N_("Measuring range"), "amount", required=False),
            Entry("offset", N_("Fixed term"), "amount", required=False),
        ),
        symbol="a",
        divisor="√3",
        size_label=_HALF_WIDTH.label,
    )
    kind: Literal["instrument_spec"]
    percent_of_reading: NonNegative | None = None
    percent_of_range: NonNegative | None = None
    range: Size | None = None
    offset: Size | None = None

    def stated(self, value: float) -> Stated:
        require(
            self.range is not None or not self.percent_of_range, N_("This is required."), "range"
        )
        of_reading = (self.percent_of_reading or 0) / 100 * abs(value)
        of_range = (self.percent_of_range or 0) / 100 * self.number("range")
        limit = of_reading + of_range + self.number("offset")
        return Stated("rectangular", limit, math.sqrt(3), self.freedom())
