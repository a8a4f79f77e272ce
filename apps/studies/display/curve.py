"""A calibration curve: its equation, its figures, its parameters and how well it fits."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from apps.budgets.display import equations
from apps.budgets.display.numbers import calculated, figure, freedom, with_unit, worked
from apps.budgets.worksheet.schema import Worksheet
from apps.core.figures import typeset
from apps.laboratory.models import Laboratory
from apps.studies.curves import PROBABILITY, Reading
from apps.studies.display.base import Fact, Figure, PointsDisplay, Table, probability, titled
from apps.studies.kinds.curve import WEIGHTS, CurveDesign
from labunc.metrology.curve.equation import with_left_side
from labunc.metrology.rounding import round_like, round_result, significant
from labunc.metrology.student import t_factor
from labunc.notices import N_
from labunc.plots.scatter import Mark, Point, Scatter, Section

_SHAPES = {1: N_("Straight line"), 2: N_("Quadratic"), 3: N_("Cubic")}
_FROM_THE_SCATTER = N_(
    "Without a u, a y takes the scatter of the points, for the mean of its readings, and an x is "
    "taken as exact."
)
_READING_HELP = {
    "known": N_("Give the u of the value itself. Without it, the value is taken as exact."),
    "relative": N_(
        "Give the u of a y on the scale of the points' own: it is scaled as theirs are. "
        "Without a u, the value is taken as exact."
    ),
}
_SECTIONS = 200
_LOW = 210  # the height of a figure of residuals
_MOST_CORRELATED = 6  # more parameters' correlations are wider than a page


def shape_name(degree: int) -> str:
    if degree in _SHAPES:
        return _(_SHAPES[degree])
    return _("Polynomial of degree %(degree)s") % {"degree": degree}


def reading_text(reading: Reading) -> Fact:
    """The result, and how its U comes about."""
    value, U = round_result(reading.value, reading.U, up=Laboratory.get().rounds_up)
    statement = with_unit(f"{reading.variable} = ({typeset(value)} ± {U})", reading.unit)
    u = with_unit(figure(reading.u), reading.unit)
    return Fact(statement, f"u = {u}, ν = {freedom(reading.dof)}, k = {reading.k:.2f} (95 %)")


class CurveDisplay(PointsDisplay[CurveDesign]):
    def settings(self) -> list[Fact]:
        options = self.design.options
        start = ", ".join(f"{name} = {worked(value)}" for name, value in options.start.items())
        return [
            Fact(_("Curve"), options.equation or shape_name(options.degree)),
            Fact(_("Force it through zero"), _("Yes") if options.through_zero else ""),
            Fact(_("Starting values"), start),
            Fact(_("Weights"), _(WEIGHTS[options.weights])),
        ]

    @cached_property
    def equation(self) -> equations.Line:
        options = self.design.options
        powers = range(options.through_zero, options.degree + 1)
        terms = (f"b{p}{' * x' * (p > 0)}{f'^{p}' * (p > 1)}" for p in powers)
        text = with_left_side(options.equation or " + ".join(terms))
        return equations.lines(Worksheet(model=text), [])[0]

    def headline(self) -> list[Fact]:
        result, facts = self.design.result, []
        if test := result.chi_squared_test:
            limit = _("χ² (95 %% point: %(critical)s)") % {"critical": figure(test.critical)}
            facts.append(Fact(limit, figure(result.chi_squared)))
            facts.append(Fact(_("Largest deviation Γ (ISO 6143: at most 2)"), figure(test.gamma)))
        elif result.chi_squared is None:
            scatter = with_unit(figure(result.residual_sd), self.study.response_unit)
            facts.append(Fact(_("Residual standard deviation"), scatter))
        elif result.residual_sd is not None:
            facts.append(
                Fact(_("Weighted residual standard deviation"), figure(result.residual_sd))
            )
        if result.r_squared is not None and not test:
            facts.append(Fact("R²", _near_one(result.r_squared)))
        return [*facts, Fact(_("Degrees of freedom"), freedom(result.dof))]

    def figures(self) -> list[Figure]:
        fit, result = self.design.fit, self.design.result
        curve, k = fit.curve, t_factor(PROBABILITY, fit.dof)
        x = np.linspace(*fit.x_range, _SECTIONS + 1)
        with np.errstate(all="ignore"):
            sections = [
                Section(*row) for row in zip(x, fit.value(x), k * fit.u_curve(x), strict=True)
            ]
        nothing = [0.0] * result.n
        u_x = [2 * fit.scale * u for u in curve.u_x or nothing]
        u_y = [2 * fit.scale * u for u in curve.u_y or nothing]
        bars = " " + _("Each bar is ±2u.") if curve.u_y else ""
        caption = _("The points, and the curve with its 95 % confidence band.") + bars
        points = [Point(*point) for point in zip(curve.x, curve.y, u_x, u_y, strict=True)]
        whole = Scatter(caption, self.x_title, self.y_title, points, sections)
        caption = _("The residuals, and the same band about zero.") + bars
        # The uncertainty of x moves a residual by the slope.
        with np.errstate(all="ignore"):
            carried = np.hypot(u_y, np.nan_to_num(fit.slope(fit.adjusted_x) * u_x))
        residuals = replace(
            whole,
            label=caption,
            height=_LOW,
            y_title=titled(_("Residual"), self.study.response_unit),
            points=[
                Point(at, residual, up=bar)
                for at, residual, bar in zip(curve.x, result.residuals, carried, strict=True)
            ],
            curve=[Section(at, 0 * y, half) for at, y, half in sections],
        )
        plots = [whole, residuals]
        if curve.is_weighted:
            plots.append(self._standardised())
        return [Figure.of(plot, plot.label) for plot in plots]

    def tables(self) -> list[Table]:
        result = self.design.result
        names = list(result.parameters) if len(result.parameters) <= _MOST_CORRELATED else []
        rows = [
            [name, calculated(parameter.value, min(parameter.u, step)), figure(parameter.u)]
            + [typeset(f"{result.correlations[name][other]:z.3f}") for other in names]
            for (name, parameter), step in zip(
                result.parameters.items(), self._steps(), strict=True
            )
        ]
        headings = [_("Parameter"), _("Value"), "u", *(f"r({name})" for name in names)]
        return [Table(_("Parameters"), headings, rows, note=" ".join(self._verdicts()))]

    def data(self) -> Table:
        table = super().data()
        if self.design.problems:
            return table
        result = self.design.result
        place = significant(max(map(abs, result.residuals)), 3)
        pairs = zip(result.residuals, result.standardised_residuals, strict=True)
        cells = ([round_like(residual, place), f"{ratio:z.2f}"] for residual, ratio in pairs)
        residual = titled(_("Residual"), self.study.response_unit)
        return replace(
            table,
            headings=[*table.headings, residual, _("Standardised residual")],
            rows=[[*row, *more] for row, more in zip(table.rows, cells, strict=True)],
        )

    def working(self) -> str:
        curve = self.design.fit.curve
        if curve.u_x:
            method = _("Least squares in both variables, each weighted by its uncertainty.")
        else:
            method = _("Weighted least squares.") if curve.is_weighted else _("Least squares.")
        if curve.is_scaled:
            source = _("The curve's uncertainty comes from the scatter of the points about it.")
        else:
            source = _("The curve's uncertainty comes from the points' stated uncertainties.")
        return f"{method} {source}"

    def reading_help(self) -> str:
        return _(_READING_HELP.get(self.design.options.weights, _FROM_THE_SCATTER))

    @np.errstate(all="ignore")
    def _steps(self) -> list[float]:
        """The change of each parameter alone that would move the curve by its uncertainty.

        Correlated parameters need that digit, not the one of their own u, to give the curve back.
        """
        fit, options = self.design.fit, self.design.options
        x = fit.adjusted_x
        powers = np.arange(options.through_zero, options.degree + 1)
        effects = fit.gradient(x) if options.equation else x[:, None] ** powers
        return np.nan_to_num(np.median(fit.u_curve(x)) / np.abs(effects).max(axis=0)).tolist()

    def _standardised(self) -> Scatter:
        pairs = zip(self.design.fit.curve.x, self.design.result.standardised_residuals, strict=True)
        return Scatter(
            _("Each residual over its own uncertainty. Suitable weights leave an even scatter."),
            self.x_title,
            _("Standardised residual"),
            [Point(x, residual) for x, residual in pairs],
            [Section(x, 0.0) for x in self.design.fit.x_range],
            y_marks=[Mark(-2), Mark(2)],
            height=_LOW,
        )

    def _verdicts(self) -> Iterator[str]:
        result = self.design.result
        if (test := result.chi_squared_test) and (result.chi_squared or 0) <= test.critical:
            verdict = _("The scatter agrees with the stated uncertainties.")
            yield f"χ² = {figure(result.chi_squared)}, {probability(test.p_value)}. {verdict}"
        if lack := result.lack_of_fit:
            if lack.p_value < 0.05:
                verdict = _("The curve misses the replicates by more than their scatter explains.")
            else:
                verdict = _("The replicates show no lack of fit.")
            yield f"F = {figure(lack.F)}, {probability(lack.p_value)}. {verdict}"


def _near_one(number: float) -> str:
    """With two digits beyond its leading nines, so that 0.99996 does not read as 1."""
    nines = -math.floor(math.log10(1 - number)) - 1 if number < 1 else 0
    return typeset(f"{number:.{min(max(nines + 2, 4), 12)}f}")
