"""Limits of detection and quantification. The conventions differ, so a result names its own."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labunc.metrology.finite import finite_result
from labunc.metrology.line_fit import Line, Points
from labunc.metrology.readings import Repeated, Sample
from labunc.metrology.schema import Count, Number, Schema, parse
from labunc.metrology.student import t_beyond
from labunc.notices import N_, Notice, Refusal

Convention = Literal["din_32645", "ich_q2", "blanks", "mdl"]
FROM_A_LINE = ("din_32645", "ich_q2")
ADVISED_BLANKS = 7
DEFAULT_ALPHA = 0.05

# DIN 32645's k: at the limit of quantification, the interval's half-width is a third of x.
_K = 3


class DetectionLimits(Schema):
    type: Literal["detection_limits"] = "detection_limits"
    x: Points | None = None
    y: Points | None = None
    blanks: Repeated | None = None
    convention: Convention | None = None
    alpha: Annotated[Number, Field(ge=1e-9, lt=0.5)] = DEFAULT_ALPHA
    # How many readings a routine result is the mean of.
    replicates: Annotated[Count, Field(ge=1, le=10**6)] = 1

    @property
    def applied(self) -> Convention:
        return self.convention or ("blanks" if self.blanks else "din_32645")

    @model_validator(mode="after")
    def _suits_its_convention(self) -> Self:
        if (self.blanks is None) == (self.x is None) or (self.x is None) != (self.y is None):
            template = N_("Give either the x and y of a calibration line, or blanks.")
            raise Refusal.of("invalid_value", template, field="x" if self.x is None else "y")
        if (self.applied in FROM_A_LINE) != (self.blanks is None):
            template = N_("This convention is for the other kind of data: a line, or blanks.")
            raise Refusal.of("invalid_value", template, field="convention")
        if self.applied in ("ich_q2", "mdl") and self.replicates > 1:
            template = N_("This convention is for single readings.")
            raise Refusal.of("invalid_value", template, field="replicates")
        return self


@dataclass(frozen=True)
class LimitsResult:
    convention: Convention
    critical: float | None
    detection: float
    quantification: float
    # The standard deviation of one reading, in the unit of the limits.
    s: float
    dof: int
    n: int
    mean: float | None = None
    intercept: float | None = None
    slope: float | None = None
    residual_sd: float | None = None


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    study = parse(DetectionLimits, document)
    result = evaluate(study)
    return asdict(result) | {"warnings": [n.as_warning() for n in _warnings(study, result)]}


def evaluate(study: DetectionLimits) -> LimitsResult:
    if study.blanks:
        return _from_blanks(study, Sample.of(study.blanks))
    return _from_line(study, Line.fit(study.x or [], study.y or []))


def _from_blanks(study: DetectionLimits, blanks: Sample) -> LimitsResult:
    if not blanks.s:
        raise _no_scatter("blanks")
    n, s_result = len(blanks.deviations), blanks.s / math.sqrt(study.replicates)
    factor = t_beyond(0.01, n - 1) if study.applied == "mdl" else 3
    return LimitsResult(
        study.applied, None, factor * s_result, 10 * s_result, blanks.s, n - 1, n, blanks.mean
    )


def _from_line(study: DetectionLimits, line: Line) -> LimitsResult:
    if line.is_level:
        raise Refusal.of("invalid_value", N_("No x can be read from a level line."), field="y")
    if line.residual_sd <= 1e-14 * (line.y.norm + abs(line.y.mean)):
        raise _no_scatter("y")
    s = line.residual_sd / abs(line.slope)
    if study.applied == "ich_q2":
        critical, detection, quantification = None, 3.3 * s, 10 * s
    else:
        critical = t_beyond(study.alpha, line.dof) * line.u_x(0.0, study.replicates)
        detection, quantification = 2 * critical, _quantification(study, line, s)
    return LimitsResult(
        study.applied,
        critical,
        detection,
        quantification,
        s,
        line.dof,
        len(line.residuals),
        intercept=line.y_at(0.0),
        slope=line.slope,
        residual_sd=line.residual_sd,
    )


def _quantification(study: DetectionLimits, line: Line, s: float) -> float:
    """The least x > 0 with x = k·t·h(x). Squared, that is a quadratic in x."""
    width = _K * t_beyond(study.alpha / 2, line.dof) * s
    centre, growth = line.x.mean / width, (width / line.x.norm) ** 2
    constant = 1 / study.replicates + 1 / len(line.residuals) + growth * centre**2
    discriminant = (growth * centre) ** 2 + (1 - growth) * constant
    if discriminant < 0 or growth * centre + math.sqrt(discriminant) <= 0:
        raise Refusal.of(
            "no_solution",
            N_("The points scatter so widely that no x can be quantified to within a third."),
            field="y",
        )
    return width * constant / (growth * centre + math.sqrt(discriminant))


def _no_scatter(field: str) -> Refusal:
    template = N_("The readings show no scatter, so no limit follows from them. Use more digits.")
    return Refusal.of("zero_scatter", template, field=field)


def _warnings(study: DetectionLimits, result: LimitsResult) -> Iterator[Notice]:
    if study.blanks and result.n < ADVISED_BLANKS:
        template = N_("A limit from fewer than %(least)s results is unreliable.")
        yield Notice.of("few_results", template, least=ADVISED_BLANKS)
    if study.x and result.quantification > max(study.x):
        template = N_("The limit of quantification lies above the highest standard.")
        yield Notice.of("extrapolation", template)
    if study.x and result.critical and max(study.x) > 10 * result.critical:
        yield Notice.of(
            "wide_range",
            N_(
                "The highest standard is over ten times the critical value, so the scatter may "
                "not be that near the limits. DIN 32645 asks for lower standards."
            ),
        )
