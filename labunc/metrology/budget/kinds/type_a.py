"""Components that are evaluated from a series of observations (GUM 4.2)."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Literal

from labunc.metrology.budget.kinds.base import (
    DOF,
    About,
    Entry,
    Kind,
    OnCurve,
    SampleSize,
    Size,
    Stated,
    UnitText,
    Working,
    bell,
    require,
)
from labunc.metrology.line_fit import Line, Points, Responses
from labunc.metrology.readings import Repeated, Sample
from labunc.metrology.schema import Positive
from labunc.notices import N_, Notice

_S = N_("Standard deviation s")
RESPONSE_UNIT = Entry("response_unit", N_("Unit of the responses"), "text", required=False)


class Measured(Kind):
    """A kind whose readings also give the input its value."""

    def estimate(self) -> float:
        """In the component's unit."""
        raise NotImplementedError

    def warnings(self, name: str) -> Iterator[Notice]:
        raise NotImplementedError


class Readings(Measured):
    about = About(
        N_("Repeated readings"),
        N_("Paste a column or a row from a spreadsheet. Their mean is the value."),
        "t",
        (Entry("values", N_("Readings"), "list", is_in_unit=True),),
        symbol="s",
        divisor="√n",
        further=(),
        evaluation="A",
        size_label=_S,
        measured="values",
    )
    kind: Literal["readings"]
    values: Repeated

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.values)

    def estimate(self) -> float:
        return self.sample.mean

    def stated(self, value: float) -> Stated:
        return bell(self.sample.s, math.sqrt(len(self.values)), len(self.values) - 1)

    def warnings(self, name: str) -> Iterator[Notice]:
        if not self.sample.norm:
            template = N_(
                "The readings of %(name)s are all equal: the resolution is hiding the scatter."
            )
            yield Notice.of("zero_scatter", template, name=name)

    def dof_working(self) -> Working:
        return ("n − 1",)


class Summary(Kind):
    about = About(
        N_("A known standard deviation"),
        N_("The value is a mean of n readings. For a pooled s, give its degrees of freedom."),
        "t",
        (Entry("s", _S, "size"), Entry("n", N_("Readings in the mean, n"), "count"), DOF),
        symbol="s",
        divisor="√n",
        further=(),
        evaluation="A",
    )
    kind: Literal["summary"]
    s: Size
    n: SampleSize
    dof: Positive | None = None

    def stated(self, value: float) -> Stated:
        dof = self.dof or self.n - 1
        require(dof, N_("With one reading, give the degrees of freedom of s."), "dof")
        return bell(self.size, math.sqrt(self.n), dof)

    def dof_working(self) -> Working | None:
        return None if self.dof else ("n − 1",)


class CalibrationLine(Measured):
    about = About(
        N_("Read from a calibration line"),
        N_("Paste the standards and their responses. The value is read back from the line."),
        "t",
        (
            Entry("x", N_("Standards, x"), "list", is_in_unit=True),
            Entry("y", N_("Their responses, y"), "list"),
            Entry("readings", N_("The sample's responses"), "list"),
            RESPONSE_UNIT,
        ),
        symbol="u",
        further=(),
        evaluation="A",
        size_label=N_("Standard uncertainty u"),
        measured="readings",
    )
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
        line, count = self.line, len(self.readings)
        spread = line.residual_sd / line.slope
        loadings = -spread / math.sqrt(len(self.x)), -spread * (value - line.x.mean) / line.x.norm
        key = tuple(self.x), tuple(self.y)
        on_curve = OnCurve(key, loadings, line.dof, abs(spread) / math.sqrt(count))
        return bell(line.u_x(value, count), 1.0, line.dof)._replace(on_curve=on_curve)

    def warnings(self, name: str) -> Iterator[Notice]:
        if not self.line.covers(self.estimate()):
            template = N_("%(name)s lies outside the range of its calibration line.")
            yield Notice.of("extrapolation", template, name=name)

    def working(self) -> Iterator[Working]:
        line, x0, p = self.line, self.estimate(), len(self.readings)
        b, s, n = line.slope, line.residual_sd, len(self.x)
        yield "y = a + b·x: a = {}, b = {}, s = {}, n = {}", line.y_at(0), b, s, n
        yield "x₀ = (ȳ₀ − a) / b = {}, ȳ₀ = {}, p = {}", x0, Sample.of(self.readings).mean, p
        yield (
            "u = s / |b| × √(1/p + 1/n + (x₀ − x̄)² / Sxx) = "
            "{} / |{}| × √(1/{} + 1/{} + ({} − {})² / {})",
            *(s, b, p, n, x0, line.x.mean, line.x.norm * line.x.norm),
        )

    def dof_working(self) -> Working:
        return ("n − 2",)
