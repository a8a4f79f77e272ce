"""The result of a `curve` document."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from labunc.metrology.curve import goodness
from labunc.metrology.curve.document import Curve, Response, Stimulus
from labunc.metrology.curve.fit import Fit
from labunc.metrology.curve.least_squares import fit_curve
from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.schema import parse
from labunc.notices import N_, Notice, Refusal


@dataclass(frozen=True)
class Parameter:
    value: float
    u: float


@dataclass(frozen=True)
class ReadValue:
    """The other variable, as read from the curve."""

    value: float
    u: float
    extrapolated: bool


@dataclass(frozen=True)
class CurveResult:
    parameters: dict[str, Parameter]
    correlations: dict[str, dict[str, float]]
    n: int
    # None stands for infinity.
    dof: int | None
    residual_dof: int
    residual_sd: float | None
    chi_squared: float | None
    chi_squared_test: goodness.ChiSquaredTest | None
    lack_of_fit: goodness.LackOfFit | None
    r_squared: float | None
    residuals: list[float]
    standardised_residuals: list[float]
    at_x: list[ReadValue]
    at_y: list[ReadValue]


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    fit = fit_curve(parse(Curve, document))
    result = evaluate(fit)
    return asdict(result) | {"warnings": [n.as_warning() for n in _warnings(fit, result)]}


@np.errstate(all="ignore")
def evaluate(fit: Fit) -> CurveResult:
    curve, names = fit.curve, fit.shape.names
    to_parameters = fit.shape.to_parameters()
    if not np.diag(to_parameters).all():  # a power of x has underflowed
        raise out_of_range()
    values, root = to_parameters @ fit.coefficients, to_parameters @ fit.root
    u = np.hypot.reduce(root, axis=1, initial=0.0)
    directions = root / np.where(u, u, 1.0)[:, None]
    correlations = np.clip(directions @ directions.T, -1, 1)
    np.fill_diagonal(correlations, 1.0)
    residuals = np.where(fit.distances, curve.y - fit.value(curve.x), 0.0)
    return CurveResult(
        parameters={
            name: Parameter(float(values[index]), float(u[index]))
            for index, name in enumerate(names)
        },
        correlations={
            name: dict(zip(names, row, strict=True))
            for name, row in zip(names, correlations.tolist(), strict=True)
        },
        n=len(curve.x),
        dof=None if math.isinf(fit.dof) else fit.residual_dof,
        residual_dof=fit.residual_dof,
        residual_sd=fit.residual_sd,
        chi_squared=float(fit.distances @ fit.distances) if curve.is_weighted else None,
        chi_squared_test=goodness.chi_squared_test(fit),
        lack_of_fit=goodness.lack_of_fit(fit),
        r_squared=goodness.r_squared(fit),
        residuals=residuals.tolist(),
        standardised_residuals=(fit.distances / (fit.scale or 1.0)).tolist(),
        at_x=[_read(fit, given, f"at_x.{index}") for index, given in enumerate(curve.at_x)],
        at_y=[_read(fit, given, f"at_y.{index}") for index, given in enumerate(curve.at_y)],
    )


def read(fit: Fit, given: Stimulus) -> ReadValue:
    """The x of a `Response`, or else the y of an x."""
    if isinstance(given, Response):
        x = fit.backward(given.value, fit.u_response(given.value, given.u, given.n) or 0.0)
        return ReadValue(*x, extrapolated=not fit.covers(x.value))
    y = fit.forward(given.value, given.u or 0.0)
    return ReadValue(*y, extrapolated=not fit.covers(given.value))


def reading_warnings(
    fit: Fit, given: Sequence[Stimulus], values: Sequence[ReadValue]
) -> Iterator[Notice]:
    if any(value.extrapolated for value in values):
        template = N_("A value was read outside the range of the curve's points.")
        yield Notice.of("extrapolation", template)
    if fit.curve.u_y and any(isinstance(each, Response) and each.u is None for each in given):
        yield Notice.of(
            "exact_response",
            N_("A response has no u of its own, so its x has only the uncertainty of the curve."),
        )


def _read(fit: Fit, given: Stimulus, field: str) -> ReadValue:
    try:
        return read(fit, given)
    except Refusal as refusal:
        raise refusal.under(f"{field}.value") from None


def _warnings(fit: Fit, result: CurveResult) -> Iterator[Notice]:
    test, chi_squared = result.chi_squared_test, result.chi_squared or 0.0
    if test and chi_squared > test.critical:
        yield Notice.of(
            "poor_fit",
            N_(
                "χ² is %(chi_squared)s, beyond its 95 %% point of %(critical)s: the curve does not "
                "suit the points, or their uncertainties are too small."
            ),
            chi_squared=f"{chi_squared:.4g}",
            critical=f"{test.critical:.4g}",
        )
    if not fit.scale:
        template = N_("The points lie exactly on the curve, so they show no uncertainty of it.")
        yield Notice.of("zero_scatter", template)
    yield from reading_warnings(fit, [*fit.curve.at_x, *fit.curve.at_y], result.at_x + result.at_y)
