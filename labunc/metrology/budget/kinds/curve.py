"""A value that is read from a fitted curve, in either direction."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, StrictStr, model_validator

from labunc.metrology.budget.kinds.base import (
    About,
    Entry,
    OnCurve,
    Stated,
    UnitText,
    Working,
    bell,
    require,
)
from labunc.metrology.budget.kinds.type_a import RESPONSE_UNIT, Measured
from labunc.metrology.curve import Curve, Fit, fit_curve
from labunc.metrology.curve.document import Weights
from labunc.metrology.curve.equation import with_left_side
from labunc.metrology.curve.goodness import chi_squared_test
from labunc.metrology.finite import out_of_range
from labunc.metrology.line_fit import Responses
from labunc.metrology.model.names import sides
from labunc.metrology.readings import Sample, Values
from labunc.metrology.schema import Count, Flag, NonNegative, Number, Schema, parse
from labunc.notices import N_, Notice, Refusal

# Far beyond any measurement, and small enough that no slope or variance overflows.
_LARGEST = 1e30
_DIRECTIONS = (("", N_("x, from readings of y")), ("y", N_("y, from readings of x")))
_INTERCEPTS = (("", N_("Fitted")), ("true", N_("Forced through zero")))
_WEIGHTS = (
    ("", N_("None: all alike")),
    *(("1/x", "1/x"), ("1/x^2", "1/x²"), ("1/y", "1/y"), ("1/y^2", "1/y²")),
    ("known", N_("Stated uncertainties")),
    ("relative", N_("Uncertainties, scaled to the scatter")),
)
_SCATTERS = (
    ("", N_("As suits the curve")),
    ("points", N_("That of the curve's points")),
    ("readings", N_("Their own")),
)


class Definition(Schema):
    """The fields of a `curve` document that say what is fitted. That document checks them."""

    x: Values | None = None
    y: Values | None = None
    u_x: Values | None = None
    u_y: Values | None = None
    weights: Weights | None = None
    degree: Count | None = None
    through_zero: Flag | None = None
    equation: StrictStr | None = None
    start: dict[StrictStr, Number] | None = None


DEFINITION = tuple(Definition.model_fields)


@dataclass(frozen=True)
class Place:
    """Where a curve is read. The mean of the readings is `reading`, and has the uncertainty `u`.

    `own_dof` are those of `u`, unless it comes from the fit and so shares the curve's.
    """

    fit: Fit
    is_backward: bool
    x: float
    reading: float
    u: float
    own_dof: float | None

    @cached_property
    def slope(self) -> float:
        return float(self.fit.slope(self.x))

    @property
    def value(self) -> float:
        return self.x if self.is_backward else float(self.fit.value(self.x))

    def on_curve(self, key: str) -> OnCurve:
        of_curve, of_reading = (-1 / self.slope,) * 2 if self.is_backward else (1.0, self.slope)
        loadings = tuple((of_curve * self.fit.loadings(self.x)).tolist())
        scatter = abs(of_reading) * self.u if self.u else 0.0
        return OnCurve(key, loadings, self.fit.dof, scatter, self.own_dof, self)


class FromCurve(Measured, Definition):
    about = About(
        N_("Read from any curve"),
        N_("A polynomial or any equation, with or without weights, read in either direction."),
        "t",
        (
            Entry("x", N_("Points, x"), "list"),
            Entry("y", N_("Their y"), "list"),
            Entry("degree", N_("Degree"), "count", required=False, placeholder="1"),
            Entry("weights", N_("Weights"), "choice", required=False, choices=_WEIGHTS),
            Entry("u_y", N_("u of each y"), "list"),
            Entry("u_x", N_("u of each x, if any"), "list", required=False),
            Entry("read", N_("The value is"), "choice", required=False, choices=_DIRECTIONS),
            Entry("readings", N_("The sample's readings"), "list"),
            RESPONSE_UNIT,
        ),
        symbol="u",
        further=(
            Entry("through_zero", N_("At x = 0"), "flag", required=False, choices=_INTERCEPTS),
            Entry("equation", N_("or an equation"), "text", False, placeholder="a * exp(b * x)"),
            Entry("start", N_("Starting values"), "pairs", False, placeholder="a = 1; b = 0.1"),
            Entry("scatter", N_("Scatter of the readings"), "choice", False, choices=_SCATTERS),
            Entry("u_reading", N_("or u of their mean"), required=False),
            Entry("same_as", N_("Same curve as the input"), "text", required=False),
        ),
        evaluation="A",
        size_label=N_("Standard uncertainty u"),
        measured="readings",
    )
    kind: Literal["curve"]
    same_as: Annotated[StrictStr, Field(max_length=100)] | None = None
    read: Literal["x", "y"] | None = None
    readings: Responses
    response_unit: UnitText | None = None
    scatter: Literal["points", "readings"] | None = None
    u_reading: NonNegative | None = None

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        has_points = any(getattr(self, field) is not None for field in DEFINITION)
        template = N_("Give a curve, or name the input whose curve it is, but not both.")
        require(not (self.same_as and has_points), template, "same_as")
        template = N_("Choose the readings' scatter or give their u, but not both.")
        require(not self.scatter or self.u_reading is None, template, "u_reading")
        return self

    @model_validator(mode="after")
    def _of_workable_size(self) -> Self:
        columns = {name: getattr(self, name) or () for name in ("x", "y", "u_x", "u_y", "readings")}
        for name, numbers in (columns | {"u_reading": [self.u_reading]}).items():
            if any(number and not 1 / _LARGEST <= abs(number) <= _LARGEST for number in numbers):
                raise out_of_range().under(name)
        return self

    @cached_property
    def key(self) -> str:
        """The same for every component that has this curve."""
        fields = {name: value for name in DEFINITION if (value := getattr(self, name)) is not None}
        usual = {"weights": "known", "through_zero": False} | (
            {} if self.equation else {"degree": 1}
        )
        return json.dumps(usual | fields, sort_keys=True)

    @property
    def fit(self) -> Fit:
        return _fitted(self.key)

    @cached_property
    def place(self) -> Place:
        fit, mean = self.fit, Sample.of(self.readings).mean
        try:
            x = mean if self.read == "y" else fit.x_at(mean)
            fit.forward(x)
        except Refusal as refusal:
            raise refusal.under("readings") from None
        return self._at(fit, x, mean)

    def estimate(self) -> float:
        return self.place.value

    def stated(self, value: float) -> Stated:
        place, fit = self.place, self.place.fit
        if not math.isclose(value, place.value, rel_tol=1e-12, abs_tol=1e-300):
            x = value if place.is_backward else fit.x_at(value)
            place = self._at(fit, x, fit.forward(x).value if place.is_backward else x)
        on_curve = place.on_curve(self.key)
        return bell(on_curve.u, 1.0, on_curve.effective_dof)._replace(on_curve=on_curve)

    def _at(self, fit: Fit, x: float, reading: float) -> Place:
        return Place(fit, self.read != "y", x, reading, *self._scatter(fit, x, reading))

    def _scatter(self, fit: Fit, x: float, reading: float) -> tuple[float, float | None]:
        """The u of the readings' mean, and its own degrees of freedom."""
        curve, count = fit.curve, len(self.readings)
        if self.u_reading is not None:
            return self.u_reading, math.inf
        stated = curve.u_x if self.read == "y" else curve.u_y
        is_from_fit = self.read != "y" and stated is None
        if self.scatter == "readings" or not (self.scatter or is_from_fit or count == 1):
            require(count > 1, N_("One reading has no scatter of its own."), "readings")
            return Sample.of(self.readings).s / math.sqrt(count), count - 1
        if is_from_fit:
            return fit.u_response(reading, n=count) or 0.0, None
        if stated is None:
            require(not self.scatter, N_("The curve's points have no u of x."), "scatter")
            return 0.0, None
        # A point's u may be that of a mean already, so it is not divided by √n.
        levels, level_of = np.unique(curve.x, return_inverse=True)
        at_levels = np.bincount(level_of, stated) / np.bincount(level_of)
        return fit.scale * float(np.interp(x, levels, at_levels)), None

    def renamed(self, rename: Callable[[str], str]) -> dict[str, str]:
        return {"same_as": rename(self.same_as)} if self.same_as else {}

    def warnings(self, name: str) -> Iterator[Notice]:
        place, fit = self.place, self.place.fit
        if not fit.covers(place.x):
            template = N_("%(name)s is read outside the range of its curve's points.")
            yield Notice.of("extrapolation", template, name=name)
        if (test := chi_squared_test(fit)) and fit.distances @ fit.distances > test.critical:
            template = N_(
                "The points of %(name)s miss its curve by more than their uncertainties allow."
            )
            yield Notice.of("poor_fit", template, name=name)
        if not fit.scale:
            template = N_(
                "The points of %(name)s lie exactly on its curve, which hides their scatter."
            )
            yield Notice.of("zero_scatter", template, name=name)
        if place.own_dof not in (None, math.inf) and not place.u:
            template = N_(
                "The readings of %(name)s are all equal: the resolution is hiding the scatter."
            )
            yield Notice.of("zero_scatter", template, name=name)

    def working(self) -> Iterator[Working]:
        place, fit = self.place, self.place.fit
        names, parameters = fit.shape.names, fit.shape.to_parameters() @ fit.coefficients
        polynomial = " + ".join(map(_term, names))
        yield (f"y = {sides(with_left_side(self.equation))[1] if self.equation else polynomial}",)
        figures: list[float] = [*parameters, len(fit.distances)]
        yield ", ".join(f"{name} = {{}}" for name in (*names, "n")), *figures
        u_curve, slope, count = float(fit.u_curve(place.x)), place.slope, len(self.readings)
        mean = "ȳ₀" if place.is_backward else "x̄₀"
        yield f"{mean} = {{}}, p = {{}}, u({mean}) = {{}}", place.reading, count, place.u
        value = "x₀" if place.is_backward else "y₀"
        yield f"{value} = {{}}, y′ = {{}}, u(y) = √(gᵀ·V·g) = {{}}", place.value, slope, u_curve
        if place.is_backward:
            yield "u = √(u(y)² + u(ȳ₀)²) / |y′| = √(({})² + ({})²) / |{}|", u_curve, place.u, slope
        else:
            yield "u = √(u(y)² + (y′·u(x̄₀))²) = √(({})² + ({} × {})²)", u_curve, slope, place.u

    def dof_working(self) -> Working | None:
        fit = self.place.fit
        if self.place.own_dof is not None or math.isinf(fit.dof):
            return None
        return "{} − {}", len(fit.distances), len(fit.coefficients)


def _term(coefficient: str) -> str:
    """Of a polynomial, whose coefficients are named after their powers."""
    power = coefficient.removeprefix("b")
    return coefficient + {"0": "", "1": "·x", "2": "·x²", "3": "·x³"}.get(power, f"·x^{power}")


@lru_cache(maxsize=128)
def _fitted(key: str) -> Fit:
    return fit_curve(parse(Curve, json.loads(key)))
