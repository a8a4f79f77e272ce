"""Compare a measured mean with a certified value (ERM Application Note 1)."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labunc.metrology.budget.kinds import Certificate, Rectangular, SampleSize, UnitText
from labunc.metrology.decision.exact import difference, slack
from labunc.metrology.density import Density, with_advice_on_density
from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.readings import Reading, Repeated, Sample
from labunc.metrology.rounding import round_like, round_result, significant
from labunc.metrology.schema import Flag, NonNegative, Number, Positive, Probability, Schema, parse
from labunc.metrology.units import conversion_warnings, convert_difference, convert_value
from labunc.notices import N_, Notice, Refusal

COVERAGE_FACTOR = 2
# Where u_m comes from, the best first.
Source = Literal["budget", "reproducibility", "outside_study", "repeatability"]


def _require(condition: object, template: str, field: str) -> None:
    if not condition:
        raise Refusal.of("invalid_value", template, field=field)


class Certified(Schema):
    """A value as its certificate states it. A `relative` uncertainty is a fraction of it."""

    value: Number
    unit: UnitText | None = None
    U: Positive | None = None
    k: Positive | None = None
    confidence: Probability | None = None
    n: Annotated[SampleSize, Field(ge=2)] | None = None
    max_deviation: Positive | None = None
    relative: Flag = False
    indicative: Flag = False

    @model_validator(mode="after")
    def _one_statement(self) -> Self:
        of_interval = self.U or self.k or self.confidence or self.n
        if self.max_deviation:
            _require(not of_interval, N_("Give U or a maximum deviation, not both."), "U")
        elif of_interval or not self.indicative:
            _require(self.U, N_("Give the uncertainty that the certificate states."), "U")
            template = N_(
                "Give either k, or the level of confidence with the number of data sets, as the "
                "certificate states it. k is never assumed."
            )
            _require(bool(self.k) != bool(self.confidence), template, "k")
            template = N_("A confidence interval needs the number of data sets behind it.")
            _require(self.k or self.n, template, "n")
        template = N_("A value of zero cannot have a relative uncertainty.")
        _require(self.value or not self.relative, template, "value")
        if self.has_uncertainty and not 0 < self.u < math.inf:
            raise out_of_range()
        return self

    @property
    def has_uncertainty(self) -> bool:
        """Only an indicative value may have none."""
        return bool(self.U or self.max_deviation)

    @property
    def component(self) -> Certificate | Rectangular:
        """The uncertainty as a budget states it."""
        if self.max_deviation:
            return Rectangular(
                kind="rectangular", half_width=self.max_deviation, relative=self.relative
            )
        stated = self.model_dump(include={"U", "k", "confidence", "n", "relative"})
        return Certificate(kind="certificate", **stated)

    @property
    def half_width(self) -> float:
        """U or the maximum deviation, in the value's unit."""
        return self.component.stated(self.value).size * (abs(self.value) if self.relative else 1)

    @property
    def divisor(self) -> float:
        return self.component.stated(self.value).divisor

    @property
    def u(self) -> float:
        return self.half_width / self.divisor if self.divisor else math.inf

    def require_certified(self) -> None:
        if self.indicative:
            template = N_(
                "This value is only indicative. It is not certified, so it gives no traceability "
                "and cannot serve as a reference."
            )
            raise Refusal.of("indicative_value", template)


class Measured(Schema):
    """`s` is the standard deviation of one result, and `n` the number of results in the mean."""

    value: Reading | None = None
    u: NonNegative | None = None
    s: NonNegative | None = None
    n: SampleSize | None = None
    readings: Repeated | None = None
    unit: UnitText | None = None
    source: Source | None = None

    @model_validator(mode="after")
    def _one_statement(self) -> Self:
        given = {name for name, field in self if field is not None} - {"unit", "source"}
        if given not in ({"value", "u"}, {"value", "s", "n"}, {"readings"}):
            template = N_("Give a value with u, a value with s and n, or the readings.")
            raise Refusal.of("invalid_value", template)
        template = N_("The scatter of the readings needs at least two of them.")
        _require(self.source != "repeatability" or self.n != 1, template, "n")
        return self

    def mean_and_u(self) -> tuple[float, float]:
        if self.readings:
            sample = Sample.of(self.readings)
            return sample.mean, sample.s / math.sqrt(len(self.readings))
        assert self.value is not None
        return self.value, self.u or (self.s or 0.0) / math.sqrt(self.n or 1)

    @property
    def is_own_scatter(self) -> bool:
        if self.source and not self.readings:
            return self.source == "repeatability"
        return self.u is None


class Check(Schema):
    type: Literal["crm_check"]
    certified: Certified
    measured: Measured
    density: Density | None = None


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    check = parse(Check, document)
    certified, measured = check.certified, check.measured
    try:
        certified.require_certified()
    except Refusal as refusal:
        raise refusal.under("certified.indicative") from None
    mean, u_measured = measured.mean_and_u()
    # A side without a unit is in that of the other.
    given, unit = measured.unit or certified.unit, certified.unit or measured.unit
    density = check.density
    conversion = density.conversion(given, unit) if density else None
    by_density: dict[str, float] = {}
    if density and conversion:
        mean, u_measured = mean * conversion.factor, u_measured * conversion.factor
        by_density = {"u_density": abs(mean) * density.relative_u}
    else:
        try:
            mean = convert_value(mean, given, unit)
            u_measured = convert_difference(u_measured, given, unit)
        except Refusal as refusal:
            raise with_advice_on_density(refusal, given, unit).under("measured.unit") from None
    delta = difference(mean, certified.value)
    u = math.hypot(u_measured, certified.u, *by_density.values())
    U = COVERAGE_FACTOR * u
    if not (math.isfinite(delta) and math.isfinite(U)):
        raise out_of_range()
    is_significant = abs(delta) - U > slack(mean, certified.value, U)
    warnings = [*conversion_warnings(given, unit), *_warnings(measured, u_measured)]
    if density and not conversion:
        template = N_("The density was not used: these units convert without one.")
        warnings.append(Notice.of("unused_density", template))
    return {
        "unit": unit or None,
        "certified": certified.value,
        "measured": mean,
        "u_certified": certified.u,
        "u_measured": u_measured,
        **by_density,
        "difference": delta,
        "u_difference": u,
        "U_difference": U,
        "significant": is_significant,
        "display": _display(delta, U, is_significant),
        "warnings": [notice.as_warning() for notice in warnings],
    }


def _display(delta: float, U: float, is_significant: bool) -> dict[str, str]:
    """To two digits of U, or to as many as it takes for the figures to show the verdict."""
    shown, limit = round_result(delta, U)
    for digits in range(3, 16):
        if (abs(float(shown)) > float(limit)) == is_significant:
            break
        limit = significant(U, digits)
        shown = round_like(delta, limit)
    return {"difference": shown, "U_difference": limit}


def _warnings(measured: Measured, u_measured: float) -> Iterator[Notice]:
    if measured.is_own_scatter:
        template = N_(
            "The uncertainty of the mean is only the scatter of these readings, which is usually "
            "too small. A difference may look significant when it is not."
        )
        yield Notice.of("repeatability_only", template)
        if not u_measured:
            template = N_("The readings are all equal: the resolution is hiding the scatter.")
            yield Notice.of("zero_scatter", template)
