"""The decision document. Each part can be validated alone, with `schema.parse`."""

from itertools import pairwise
from math import inf
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from labunc.metrology.readings import measured
from labunc.metrology.schema import Flag, Number, Probability, Schema
from labunc.notices import N_, Refusal

from .exact import difference

# Far wider than any measurement, and narrow enough that no product or ratio overflows.
Value = Annotated[Number, Field(ge=-1e50, le=1e50)]
Size = Annotated[Number, Field(gt=0), Field(ge=1e-50, le=1e50)]
Term = Annotated[Value, Field(ge=0)]
Risk = Annotated[Probability, Field(ge=1e-50)]

# A side is also the sign of the direction that leads out of the tolerance.
LOWER, UPPER = -1, 1
MOST_QUANTILES = 2000


def invalid(template: str, field: str, **values: str) -> Refusal:
    return Refusal.of("invalid_value", template, field=field, position=None, **values)


def not_applicable(template: str, field: str = "rule.guard_band") -> Refusal:
    return Refusal.of("rule_not_applicable", template, field=field)


def needs_guard_band(field: str) -> Refusal:
    return not_applicable(N_("A non-binary statement needs a guard band greater than zero."), field)


def _exactly(part: Schema, fields: tuple[str, ...], wanted: tuple[str, ...], choice: str) -> None:
    """Of the optional `fields`, those that `choice` wants are given, and no others."""
    for name in fields:
        if name in wanted and getattr(part, name) is None:
            raise invalid(N_("This is required."), name)
        if name not in wanted and getattr(part, name) is not None:
            raise invalid(N_("This field does not go with %(choice)s."), name, choice=choice)


class Quantiles(Schema):
    """Points on the distribution function of a Monte Carlo sample."""

    probabilities: Annotated[list[Probability], Field(min_length=3, max_length=MOST_QUANTILES)]
    values: Annotated[list[Value], Field(max_length=MOST_QUANTILES)]

    @model_validator(mode="after")
    def _is_a_distribution(self) -> Self:
        if len(self.values) != len(self.probabilities):
            raise invalid(N_("Give one value for each probability."), "values")
        ascending = N_("These must be in ascending order.")
        if any(a >= b for a, b in pairwise(self.probabilities)):
            raise invalid(ascending, "probabilities")
        if self.values != sorted(self.values) or self.values[0] == self.values[-1]:
            raise invalid(ascending, "values")
        if self.probabilities[0] > 0.025 or self.probabilities[-1] < 0.975:
            raise invalid(N_("The table must reach from 0.025 to 0.975."), "probabilities")
        return self


class Dominant(Schema):
    """Rectangular terms that dominate: the beta of their trapezoid, and the rest over them."""

    beta: Annotated[Number, Field(ge=0, le=1)]
    ratio: Annotated[Number, Field(ge=0, le=1)]


class Result(Schema):
    value: Annotated[Value, AfterValidator(measured)]
    u: Size | None = None
    u_relative: Size | None = None
    k: Size | None = None
    probability: Risk | None = None
    dof: Annotated[Number, Field(ge=0.1)] | None = None
    distribution: Literal["normal", "lognormal"] = "normal"
    rounding: Literal["half_up", "up"] = "half_up"
    interval: tuple[Value, Value] | None = None
    quantiles: Quantiles | None = None
    dominant: Dominant | None = None

    @model_validator(mode="after")
    def _has_one_distribution(self) -> Self:
        if (self.u is None) == (self.u_relative is None):
            raise invalid(N_("Give either u or u_relative."), "u")
        if self.u_relative and abs(self.value) < 1e-50:
            raise invalid(N_("A value of zero has no relative uncertainty: give u."), "u_relative")
        if self.distribution == "lognormal":
            _exactly(self, ("u_relative", "quantiles"), ("u_relative",), "lognormal")
            if self.value < 0:
                raise invalid(N_("A lognormal result must be positive."), "value")
        if self.quantiles:
            _exactly(self, ("u",), ("u",), "quantiles")
        if self.dominant:
            _exactly(
                self, ("u", "k", "probability", "quantiles"), ("u", "k", "probability"), "dominant"
            )
        if self.interval:
            low, high = self.interval
            if low == high or not low <= self.value <= high:
                raise invalid(
                    N_("The interval must run from below the value to above it."), "interval"
                )
        return self


class Specification(Schema):
    lower: Value | None = None
    upper: Value | None = None
    nominal: Value | None = None
    lower_exclusive: Flag = False
    upper_exclusive: Flag = False

    @model_validator(mode="after")
    def _is_an_interval(self) -> Self:
        if not self.limits:
            raise invalid(N_("Give a lower limit, an upper limit or both."), "upper")
        if self.width <= 1e-50:
            raise invalid(N_("The upper limit must be above the lower limit."), "upper")
        return self

    @property
    def limits(self) -> dict[int, float]:
        """The tolerance limit of each side that has one."""
        sides = ((LOWER, self.lower), (UPPER, self.upper))
        return {side: limit for side, limit in sides if limit is not None}

    @property
    def width(self) -> float:
        if self.lower is None or self.upper is None:
            return inf
        return difference(self.upper, self.lower)

    @property
    def half_width(self) -> float | None:
        """T: half the tolerance width, or the distance of a single limit from the nominal."""
        if len(self.limits) == 2:
            return self.width / 2
        (limit,) = self.limits.values()
        return None if self.nominal is None else abs(difference(limit, self.nominal))

    def excludes(self, side: int) -> bool:
        return self.upper_exclusive if side == UPPER else self.lower_exclusive


class Plain(Schema):
    method: Literal["none", "rss", "dobbert"]


class MultipleOfU(Schema):
    method: Literal["multiple_of_U"]
    r: Value


class Fixed(Schema):
    method: Literal["fixed"]
    w: Value


class SpecificRisk(Schema):
    method: Literal["specific_risk"]
    risk: Risk
    protects: Literal["consumer", "producer"] = "consumer"
    u_at: Literal["reading", "limit"] = "reading"


class GlobalRisk(Schema):
    method: Literal["global_risk"]
    risk: Risk


GuardBand = Plain | MultipleOfU | Fixed | SpecificRisk | GlobalRisk


class Rule(Schema):
    guard_band: Annotated[GuardBand, Field(discriminator="method")]
    statement: Literal["binary", "non_binary"] = "binary"
    min_tur: Size | None = None
    when_tur_unmet: Literal["no_statement", "fail", "guard_band_U"] | None = None
    decides_on: Literal["unrounded", "printed"] = "unrounded"

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.min_tur and not self.when_tur_unmet:
            raise invalid(
                N_("A rule with a least TUR must say what happens below it."), "when_tur_unmet"
            )
        if self.when_tur_unmet and not self.min_tur:
            raise invalid(N_("This is required."), "min_tur")
        if self.statement == "non_binary" and not self._may_guard_acceptance():
            raise needs_guard_band("statement")
        return self

    def _may_guard_acceptance(self) -> bool:
        match self.guard_band:
            case MultipleOfU(r=size) | Fixed(w=size):
                return size > 0
            case SpecificRisk(risk=risk, protects=protects):
                return risk < 0.5 if protects == "consumer" else risk > 0.5
        return self.guard_band.method != "none"


class Prior(Schema):
    """What is known of the population that the item comes from (JCGM 106 9.5)."""

    kind: Literal["normal", "gamma", "in_tolerance"]
    mean: Value | None = None
    sd: Size | None = None
    shape: Annotated[Number, Field(ge=0.05, le=1e8)] | None = None
    rate: Size | None = None
    probability: Annotated[Probability, Field(ge=1e-6)] | None = None

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        wanted = {
            "normal": ("mean", "sd"),
            "gamma": ("shape", "rate"),
            "in_tolerance": ("probability",),
        }
        _exactly(self, sum(wanted.values(), ()), wanted[self.kind], self.kind)
        return self


class Mpe(Schema):
    """A maximum permissible error: the sum of its terms. An absolute one is an `offset` alone."""

    offset: Term = 0
    percent_of_reading: Term = 0
    percent_of_range: Term = 0
    range: Size | None = None

    @model_validator(mode="after")
    def _has_a_term(self) -> Self:
        if self.percent_of_range and self.range is None:
            raise invalid(N_("This is required."), "range")
        if not (self.offset or self.percent_of_reading or self.percent_of_range):
            raise invalid(N_("The maximum permissible error must be greater than zero."), "offset")
        return self


class Decision(Schema):
    type: Literal["decision"] = "decision"
    result: Result
    specification: Specification
    rule: Rule
    prior: Prior | None = None
