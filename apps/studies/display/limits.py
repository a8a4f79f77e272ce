"""Limits of detection and quantification."""

from django.utils.translation import gettext as _

from apps.budgets.display.numbers import figure, with_unit, worked
from apps.studies.display.base import Display, Fact, Figure, PointsDisplay, Table
from apps.studies.kinds.limits import BLANK_CONVENTIONS, LINE_CONVENTIONS, BlanksDesign, LineDesign
from labunc.metrology.line_fit import Line
from labunc.metrology.student import t_beyond
from labunc.metrology.studies.detection_limits import LimitsResult
from labunc.plots.scatter import Mark, Point, Scatter, Section

_SECTIONS = 40


def _limits(result: LimitsResult) -> list[Mark]:
    """In rising order."""
    limits = [
        (result.critical, _("Critical value")),
        (result.detection, _("Limit of detection")),
        (result.quantification, _("Limit of quantification")),
    ]
    return [Mark(value, name) for value, name in limits if value is not None]


class LineDisplay(PointsDisplay[LineDesign]):
    def settings(self) -> list[Fact]:
        options = self.design.options
        alpha = figure(options.alpha) if options.convention == "din_32645" else ""
        return [
            Fact(_("Convention"), _(LINE_CONVENTIONS[options.convention])),
            Fact(_("Risk of a false detection, α"), alpha),
            Fact(_("Readings in a routine result"), str(options.replicates)),
        ]

    def headline(self) -> list[Fact]:
        return [Fact(name, self.amount(value)) for value, name in _limits(self.design.result)]

    def figures(self) -> list[Figure]:
        rows, options, result = self.design.rows, self.design.options, self.design.result
        xs = [row.x for row in rows]
        line = Line.fit(xs, [row.y for row in rows])
        if result.critical is None:
            factor, caption = 0.0, _("The standards and their line.")
        else:
            factor = t_beyond(options.alpha, line.dof) * abs(line.slope)
            caption = _(
                "The standards and their line. A routine result lies beyond either edge of the "
                "band with the probability α."
            )
        low, high = min(0.0, *xs), max(xs)
        along = (low + (high - low) * step / _SECTIONS for step in range(_SECTIONS + 1))
        curve = [Section(x, line.y_at(x), factor * line.u_x(x, options.replicates)) for x in along]
        points = [Point(row.x, row.y) for row in rows]
        plot = Scatter(caption, self.x_title, self.y_title, points, curve, _limits(result))
        return [Figure.of(plot, caption)]

    def tables(self) -> list[Table]:
        result, y_unit = self.design.result, self.study.response_unit
        rows = [
            (_("Slope"), worked(result.slope)),
            (_("Intercept"), with_unit(worked(result.intercept), y_unit)),
            (_("Residual standard deviation"), with_unit(figure(result.residual_sd), y_unit)),
            (_("The same over the slope, s"), self.amount(result.s)),
            (_("Degrees of freedom"), str(result.dof)),
        ]
        return [Table(_("Calibration line"), [], rows, words=(0, 1))]

    def working(self) -> str:
        if self.design.result.critical is None:
            return _(
                "With s the residual standard deviation over the slope, the limit of detection "
                "is 3.3 s and the limit of quantification 10 s."
            )
        return _(
            "A result above the critical value counts as detected; a blank gives one with the "
            "probability α. The limit of detection is twice that value. At the limit of "
            "quantification, the half-width of a result's confidence interval is a third of it."
        )


class BlanksDisplay(Display[BlanksDesign]):
    def settings(self) -> list[Fact]:
        options = self.design.options
        return [
            Fact(_("Convention"), _(BLANK_CONVENTIONS[options.convention])),
            Fact(_("Readings in a routine result"), str(options.replicates)),
        ]

    def headline(self) -> list[Fact]:
        return [Fact(name, self.amount(value)) for value, name in _limits(self.design.result)]

    def figures(self) -> list[Figure]:
        rows, result = self.design.rows, self.design.result
        caption = _("The results in their order, with their mean ± 2 s, and the two limits.")
        plot = Scatter(
            caption,
            "#",
            self.quantity_title,
            [Point(place, row.result) for place, row in enumerate(rows)],
            [Section(x, result.mean or 0.0, 2 * result.s) for x in (-0.5, len(rows) - 0.5)],
            y_marks=_limits(result),
            names=[str(number) for number in range(1, len(rows) + 1)],
        )
        return [Figure.of(plot, caption)]

    def tables(self) -> list[Table]:
        result = self.design.result
        rows = [
            ("n", str(result.n)),
            (_("Mean"), self.amount(result.mean or 0.0)),
            (_("Standard deviation"), self.amount(result.s)),
            (_("Degrees of freedom"), str(result.dof)),
        ]
        return [Table(_("Scatter of the blanks"), [], rows, words=(0, 1))]

    def working(self) -> str:
        result = self.design.result
        if result.convention == "mdl":
            return _(
                "The limit of detection is s times the one-sided 99 %% point of Student's t, "
                "%(t)s. The limit of quantification is 10 s. The mean is not added."
            ) % {"t": figure(result.detection / result.s, 4)}
        return _(
            "The limit of detection is 3 s and the limit of quantification 10 s, with s divided "
            "by the root of the number of readings in a routine result. The mean is not added."
        )
