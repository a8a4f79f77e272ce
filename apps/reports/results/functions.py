"""What follows from all of a table's rows: a fitted curve, and U as a function of the value."""

from dataclasses import replace

from apps.reports.results.applied import Quantity
from apps.reports.results.printing import decimals
from apps.reports.results.rows import ComputedRow
from apps.reports.results.tables import Fit
from apps.reports.snapshot import Coefficient, FittedCurve, UncertaintyLine
from labunc.metrology import calculate
from labunc.metrology.capability import covering_line
from labunc.metrology.rounding import plain, round_like, round_result, significant
from labunc.metrology.units import convert_difference
from labunc.notices import N_, Refusal

MOST_STEPS = 500
# Enough to give the curve back to well within any uncertainty that a calibration reaches.
_COEFFICIENT_DIGITS = 8
_POWERS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def fitted_curve(fit: Fit, rows: list[ComputedRow]) -> FittedCurve:
    applied = [row.applied for row in rows if row.applied and row.result.display]
    if len(applied) < fit.degree + 2:
        message = N_("This curve needs at least %(least)s measured points.")
        raise Refusal.of("invalid_value", message, field="fit", least=fit.degree + 2)
    try:
        x, y = ([each.quantity(name) for each in applied] for name in (fit.x, fit.y))
        return _fitted(fit, x, y)
    except Refusal as refusal:
        raise Refusal(replace(notice, field="fit") for notice in refusal.notices) from None


def uncertainty_line(rows: list[ComputedRow]) -> UncertaintyLine:
    """In the unit in which the table was calculated, whatever prefixes its rows print."""
    points, unit, nominal_unit = [], "", ""
    for row in rows:
        if row.nominal and (interval := row.result.interval) and row.result.value is not None:
            unit = unit or (row.applied.reported.unit if row.applied else row.result.unit)
            U = max(row.result.value - interval[0], interval[1] - row.result.value)
            points.append((abs(row.nominal.value), convert_difference(U, row.result.unit, unit)))
            nominal_unit = nominal_unit or row.nominal.unit
    if len({size for size, _U in points}) < 2:
        message = N_("U as a function of the value needs results at two nominal values or more.")
        raise Refusal.of("invalid_value", message, field="with_uncertainty_line")
    constant, slope = (round_result(0, term, up=True).U for term in covering_line(points))
    sizes = [size for size, _U in points]
    return UncertaintyLine(
        constant=constant,
        slope=_scientific(slope),
        unit=unit,
        nominal_unit=nominal_unit,
        lowest=plain(min(sizes)),
        highest=plain(max(sizes)),
    )


def _fitted(fit: Fit, x: list[Quantity], y: list[Quantity]) -> FittedCurve:
    grid = _grid(fit, [point.value for point in x])
    points = {"type": "curve", "x": [p.value for p in x], "y": [p.value for p in y]}
    result = calculate(points | {"degree": fit.degree, "at_x": [{"value": at} for at in grid]})
    parameters, keys = result["parameters"], [f"b{power}" for power in range(fit.degree + 1)]
    if fit.is_factored:
        values = [parameters[key]["value"] for key in keys]
        start = {"b0": values[0]} | {
            k: v / (values[0] or 1) for k, v in zip(keys[1:], values[1:], strict=True)
        }
        terms = " + ".join(f"{key}*x^{power}" for power, key in enumerate(keys) if power)
        parameters = calculate(points | {"equation": f"b0*(1 + {terms})", "start": start})[
            "parameters"
        ]
    names = [*fit.names, *keys[len(fit.names) :]][: len(keys)]
    scatter = significant(result["residual_sd"], 2)
    place = max(scatter, significant(max(point.u for point in y), 2), key=decimals)
    place = min(place, significant(max(abs(point.value) for point in y), 7), key=decimals)
    return FittedCurve(
        equation=_equation(fit, names),
        x_name=fit.x,
        x_unit=x[0].unit,
        y_name=fit.y,
        y_unit=y[0].unit,
        coefficients=[
            Coefficient(
                name=name,
                value=parameters[key]["value"],
                text=_scientific(significant(parameters[key]["value"], _COEFFICIENT_DIGITS)),
                u=_scientific(significant(parameters[key]["u"], 2)),
                unit=_coefficient_unit(fit, power, x[0].unit, y[0].unit),
            )
            for power, (key, name) in enumerate(zip(keys, names, strict=True))
        ],
        residual_sd=scatter,
        table=[
            (plain(at), round_like(read["value"], place))
            for at, read in zip(grid, result.get("at_x", []), strict=True)
        ],
    )


def _grid(fit: Fit, x: list[float]) -> list[float]:
    """The multiples of the step that are nearest to the points, and all between."""
    if fit.step is None:
        return []
    if (max(x) - min(x)) / fit.step > MOST_STEPS:
        message = N_("The curve's table may have %(most)s steps. Choose a larger step.")
        raise Refusal.of("invalid_value", message, most=MOST_STEPS)
    return [n * fit.step for n in range(round(min(x) / fit.step), round(max(x) / fit.step) + 1)]


def _equation(fit: Fit, names: list[str]) -> str:
    powers = (f"{fit.x}{_raised(power)}" for power in range(1, len(names)))
    terms = " + ".join(f"{name}·{power}" for name, power in zip(names[1:], powers, strict=True))
    return (
        f"{fit.y} = {names[0]}·(1 + {terms})"
        if fit.is_factored
        else f"{fit.y} = {names[0]} + {terms}"
    )


def _coefficient_unit(fit: Fit, power: int, x_unit: str, y_unit: str) -> str:
    above = "" if fit.is_factored and power else y_unit
    if not (power and x_unit):
        return above
    below = f"({x_unit})" if set(x_unit) & set("/·* ") else x_unit
    return f"{above or 1}/{below}{_raised(power)}"


def _raised(power: int) -> str:
    return "" if power == 1 else str(power).translate(_POWERS)


def _scientific(number: str) -> str:
    """A decimal string with the same digits, and a power of ten if it is under 0.01."""
    sign, size = ("−", number[1:]) if number.startswith("-") else ("", number)
    if not size.startswith("0.00"):
        return sign + size
    digits = size[2:].lstrip("0")
    power = str(len(digits) - len(size) + 1).translate(_POWERS)
    return f"{sign}{digits[0]}.{digits[1:]}".rstrip(".") + f" × 10{power}"
