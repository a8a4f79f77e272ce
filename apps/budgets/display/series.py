"""The statistics and the plot of a component that holds a list of numbers."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.budgets.display.numbers import estimate, figure
from labunc.metrology import line_fit, readings
from labunc.metrology.budget.kinds import FromCurve
from labunc.metrology.curve import evaluate
from labunc.metrology.schema import parse
from labunc.notices import Refusal
from labunc.plots.dots import dot_plot, line_plot

_MOST_SCORES = 30


@dataclass(frozen=True)
class Series:
    """For `budgets/_series.html`. `main` and `further` are {label: figure}."""

    plot: SafeString
    main: dict[str, str]
    further: dict[str, str]
    warnings: list[dict[str, Any]]


def series(component: Mapping[str, Any]) -> Series | None:
    """Of a document's component; none if it holds no list, or not yet a whole one."""
    try:
        if "values" in component:
            return _readings(component["values"])
        if component["kind"] == "curve":
            return _curve(component)
        if {"x", "y", "readings"} <= component.keys():
            return _line(component["x"], component["y"], component["readings"])
    except Refusal:
        pass  # the calculation says why, beside the field
    return None


def _readings(values: list[float]) -> Series:
    found = readings.calculate({"type": "readings", "values": values})
    test = found["grubbs"]
    outlier = values[test["index"]] if test and test["outlier"] else None

    def near(*numbers: float, by: str = ", ") -> str:
        return by.join(estimate(number, found["standard_error"]) for number in numbers) or "—"

    scores = [figure(z) for z in found["z_scores"][:_MOST_SCORES] if z is not None]
    further = {
        gettext("Median"): near(found["median"]),
        gettext("Most frequent"): near(*found["modes"][:5]),
        gettext("Largest less smallest"): figure(found["range"], 6),
        gettext("Sum of squared deviations"): figure(found["sum_of_squares"], 4),
        gettext("Variance over n − 1"): figure(found["variance"], 4),
        gettext("Variance over n"): figure(found["population_variance"], 4),
        gettext("Coefficient of variation"): (
            "—" if found["cv_percent"] is None else f"{figure(found['cv_percent'])} %"
        ),
        gettext("Standard error of the mean"): figure(found["standard_error"], 4),
        gettext("95 %% interval of the mean") % {}: near(*found["interval_of_mean"], by=" … "),
        gettext("95 %% interval of single readings") % {}: near(
            *found["interval_of_readings"], by=" … "
        ),
        gettext("z-scores"): ", ".join(scores) + (" …" if len(values) > _MOST_SCORES else "")
        or "—",
    }
    main = {"n": str(found["n"]), gettext("Mean"): near(found["mean"]), "s": figure(found["s"], 4)}
    plot = dot_plot(values, found["mean"], gettext("Dot plot of the readings"), outlier)
    return Series(SafeString(plot), main, further, found["warnings"])


def _line(xs: list[float], ys: list[float], responses: list[float]) -> Series:
    document = {"type": "line_fit", "x": xs, "y": ys, "predict_x_from_y_readings": responses}
    found = line_fit.calculate(document)
    main = {
        gettext("Slope"): figure(found["slope"], 5),
        gettext("Intercept"): figure(found["intercept"], 5),
        "R²": figure(found["r_squared"], 5),
    }
    further = {
        "n": str(len(xs)),
        gettext("Standard uncertainty of the slope"): figure(found["u_slope"]),
        gettext("Standard uncertainty of the intercept"): figure(found["u_intercept"]),
        gettext("Residual standard deviation"): figure(found["residual_sd"]),
    }
    y_at = line_fit.Line.fit(xs, ys).y_at
    plot = line_plot(xs, ys, y_at, found["x_predicted"], gettext("Calibration line"))
    return Series(SafeString(plot), main, further, found["warnings"])


def _curve(component: Mapping[str, Any]) -> Series:
    """The fit is shown as soon as its points are there, and a sample on it once it can be read."""
    kind = parse(FromCurve, {"readings": [0], **component})
    fit, at = kind.fit, None
    with suppress(Refusal):
        at = kind.place.x if "readings" in component else None
    result = evaluate(fit)
    main = {"n": str(result.n)}
    if test := result.chi_squared_test:
        main |= {"χ²": figure(result.chi_squared), "Γ": figure(test.gamma)}
    elif result.residual_sd is not None:
        main["s"] = figure(result.residual_sd)
    further = {
        name: f"{estimate(parameter.value, parameter.u)}, u = {figure(parameter.u)}"
        for name, parameter in result.parameters.items()
    }
    label = gettext("Calibration curve")
    plot = line_plot(fit.curve.x, fit.curve.y, lambda x: float(fit.value(x)), at, label)
    return Series(SafeString(plot), main, further, [])
