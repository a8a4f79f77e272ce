"""A straight line by ordinary least squares (GUM H.3; Eurachem QUAM E.4)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field

from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.readings import Sample, Values
from labunc.metrology.schema import Number, Schema, parse
from labunc.notices import N_, Notice, Refusal

Points = Annotated[Values, Field(min_length=3)]
Responses = Annotated[Values, Field(min_length=1)]


class LineFit(Schema):
    type: Literal["line_fit"]
    x: Points
    y: Points
    x_offset: Number = 0.0
    predict_y_at_x: Number | None = None
    predict_x_from_y_readings: Responses | None = None


@dataclass(frozen=True)
class Line:
    x: Sample
    y: Sample
    slope: float
    residuals: list[float]

    @classmethod
    def fit(cls, xs: Sequence[float], ys: Sequence[float]) -> "Line":
        if len(xs) != len(ys):
            raise Refusal.of("invalid_value", N_("There must be one y for each x."), field="y")
        x, y = Sample.of(xs), Sample.of(ys)
        if not x.norm:
            raise Refusal.of("invalid_value", N_("A line needs two different x."), field="x")
        slope = x.correlation(y) * y.norm / x.norm
        if not math.isfinite(slope):
            raise out_of_range()
        pairs = zip(x.deviations, y.deviations, strict=True)
        return cls(x, y, slope, [dy - slope * dx for dx, dy in pairs])

    @property
    def dof(self) -> int:
        return len(self.residuals) - 2

    @property
    def residual_sd(self) -> float:
        return math.hypot(*self.residuals) / math.sqrt(self.dof)

    def y_at(self, x: float) -> float:
        return self.y.mean + self.slope * (x - self.x.mean)

    def leverage(self, x: float) -> float:
        """The line's standard uncertainty at x, in residual standard deviations."""
        return math.hypot(len(self.residuals) ** -0.5, (x - self.x.mean) / self.x.norm)

    @property
    def is_level(self) -> bool:
        return abs(self.slope) * self.x.norm <= 1e-14 * self.y.norm

    def x_from(self, readings: Sequence[float]) -> float:
        if self.is_level:
            raise Refusal.of("invalid_value", N_("No x can be read from a level line."), field="y")
        return self.x.mean + (Sample.of(readings).mean - self.y.mean) / self.slope

    def u_x(self, x: float, readings: int) -> float:
        """Of an x read back from the mean of that many readings."""
        return self.residual_sd / abs(self.slope) * math.hypot(readings**-0.5, self.leverage(x))

    def covers(self, x: float) -> bool:
        slack = 1e-9 * self.x.norm
        return min(self.x.deviations) - slack <= x - self.x.mean <= max(self.x.deviations) + slack


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    given = parse(LineFit, document)
    line = Line.fit(given.x, given.y)
    s, origin = line.residual_sd, given.x_offset
    result: dict[str, Any] = {
        "intercept": line.y_at(origin),
        "slope": line.slope,
        "u_intercept": s * line.leverage(origin),
        "u_slope": s / line.x.norm,
        "r_intercept_slope": (origin - line.x.mean) / line.x.norm / line.leverage(origin),
        "residual_sd": s,
        "r_squared": line.x.correlation(line.y) ** 2 if line.y.norm else None,
        "dof": line.dof,
        "residuals": line.residuals,
        **dict.fromkeys(("y_predicted", "u_y_predicted", "x_predicted", "u_x_predicted")),
    }
    if (x := given.predict_y_at_x) is not None:
        result |= {"y_predicted": line.y_at(x), "u_y_predicted": s * line.leverage(x)}
    if readings := given.predict_x_from_y_readings:
        x = line.x_from(readings)
        result |= {"x_predicted": x, "u_x_predicted": line.u_x(x, len(readings))}
    used = (given.predict_y_at_x, result["x_predicted"])
    outside = any(x is not None and not line.covers(x) for x in used)
    warning = Notice.of("extrapolation", N_("The prediction lies outside the range of the line."))
    return result | {"warnings": [warning.as_warning()] if outside else []}
