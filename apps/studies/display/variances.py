"""Precision and sampling: the two analyses of variance."""

import math

from django.utils.translation import gettext as _

from apps.budgets.display.numbers import calculated, figure, freedom, with_unit
from apps.studies.display.base import Display, Fact, Figure, Table, probability, titled
from apps.studies.kinds.precision import BETWEEN, INTERMEDIATE, REPEATABILITY, PrecisionDesign
from apps.studies.kinds.sampling import ANALYSIS, MEASUREMENT, SAMPLING, SamplingDesign
from labunc.metrology.rounding import plain, round_like, significant
from labunc.plots.scatter import Point, Scatter, Section


class PrecisionDisplay(Display[PrecisionDesign]):
    def settings(self) -> list[Fact]:
        options = self.design.options
        return [
            Fact(_("Readings in a routine result"), str(options.replicates)),
            Fact(_("The groups are in columns"), _("Yes") if options.by_column else ""),
        ]

    def headline(self) -> list[Fact]:
        result = self.design.result
        mean = with_unit(calculated(result.mean, result.u_mean * 10), self.study.unit)
        return [
            Fact(_(REPEATABILITY), f"s = {self.amount(result.s_r)}"),
            Fact(_(INTERMEDIATE), f"s = {self.amount(result.s_intermediate)}"),
            Fact(_("Mean"), mean),
            Fact(_("Standard uncertainty of the mean"), self.amount(result.u_mean)),
        ]

    def figures(self) -> list[Figure]:
        result, groups = self.design.result, self.design.groups
        points = [
            Point(place - 0.08, reading)
            for place, group in enumerate(groups)
            for reading in group.readings
        ]
        points += [
            Point(place + 0.08, group.mean, up=group.s or 0.0, second=True)
            for place, group in enumerate(result.groups)
        ]
        band = [
            Section(x, result.mean, 2 * result.s_intermediate) for x in (-0.5, len(groups) - 0.5)
        ]
        caption = _(
            "Each group's readings, and beside them its mean ± s. The band is the overall mean "
            "± 2 s of intermediate precision."
        )
        names = [group.name for group in groups]
        plot = Scatter(caption, _("Group"), self.quantity_title, points, band, names=names)
        return [Figure.of(plot, caption)]

    def tables(self) -> list[Table]:
        result, unit = self.design.result, self.study.unit
        analysis = Table(
            _("Analysis of variance"),
            [
                _("Source of variation"),
                _("Degrees of freedom"),
                _("Mean square"),
                titled("s", unit),
            ],
            [
                _source(_(BETWEEN), result.dof_between, result.ms_between, result.s_between),
                _source(_(REPEATABILITY), result.dof_within, result.ms_within, result.s_r),
                _source(_(INTERMEDIATE), result.dof_intermediate, None, result.s_intermediate),
            ],
            note=_f_test(result.F, result.p_value),
        )
        place = significant(result.s_r, 2)
        named = zip(self.design.groups, result.groups, strict=True)
        groups = Table(
            _("Groups"),
            ["#", _("Group"), "n", titled(_("Mean"), unit), titled("s", unit)],
            [
                [
                    str(number),
                    entered.name,
                    str(group.n),
                    round_like(group.mean, place) if result.s_r else plain(group.mean),
                    "—" if group.s is None else figure(group.s),
                ]
                for number, (entered, group) in enumerate(named, 1)
            ],
            words=(0, 1),
        )
        return [analysis, groups]

    def working(self) -> str:
        return _(
            "One-way analysis of variance (ISO 5725-2). The repeatability variance is the mean "
            "square within the groups. The variance between them is the difference of the two "
            "mean squares over the effective group size, %(size)s, and never below zero. "
            "Intermediate precision is their sum, with Satterthwaite's degrees of freedom."
        ) % {"size": figure(self.design.result.group_size)}


class SamplingDisplay(Display[SamplingDesign]):
    def settings(self) -> list[Fact]:
        options = self.design.options
        return [
            Fact(_("Analyses in a routine result"), str(options.replicates)),
            Fact(_("Work with logarithms"), _("Yes") if options.log else ""),
        ]

    def headline(self) -> list[Fact]:
        result = self.design.result
        if result.factor_U is not None:
            mean = math.exp(result.mean)
            return [
                Fact(_("Uncertainty factor, k = 2"), f"× ÷ {figure(result.factor_U)}"),
                Fact(_("Geometric mean"), self.amount(mean)),
            ]
        percent = "—" if result.U_percent is None else f"{figure(result.U_percent)} %"
        mean_text = with_unit(calculated(result.mean, 10 * result.s_measurement), self.study.unit)
        return [
            Fact(_("Relative expanded uncertainty, k = 2"), percent),
            Fact(_(MEASUREMENT), f"s = {self.amount(result.s_measurement)}"),
            Fact(_("Mean"), mean_text),
        ]

    def figures(self) -> list[Figure]:
        rows = self.design.rows
        points = [
            Point(place + (0.12 if index > 1 else -0.12), value, second=index > 1)
            for place, row in enumerate(rows)
            for index, value in enumerate(row.results)
        ]
        names = [row.label or str(number) for number, row in enumerate(rows, 1)]
        caption = _(
            "The two analyses of sample 1 (filled) and of sample 2 (hollow) of each target."
        )
        plot = Scatter(caption, _("Sampling target"), self.quantity_title, points, names=names)
        return [Figure.of(plot, caption)]

    def tables(self) -> list[Table]:
        result, count = self.design.result, self.design.result.n_targets
        sources = [
            (_("Between targets"), count - 1, result.ms_target, result.s_target),
            (_(SAMPLING), count, result.ms_sampling, result.s_sampling),
            (_(ANALYSIS), 2 * count, result.ms_analysis, result.s_analysis),
            (_(MEASUREMENT), result.dof_measurement, None, result.s_measurement),
        ]
        s = _("s of the logarithms") if self.design.options.log else titled("s", self.study.unit)
        total = result.s_total or 1.0
        return [
            Table(
                _("Analysis of variance"),
                [
                    _("Source of variation"),
                    _("Degrees of freedom"),
                    _("Mean square"),
                    s,
                    _("Share of variance"),
                ],
                [[*_source(*row), f"{100 * (row[3] / total) ** 2:.1f} %"] for row in sources],
            )
        ]

    def working(self) -> str:
        return _(
            "Classical nested analysis of variance, as in Eurachem's duplicate method. A variance "
            "that comes out below zero counts as zero. The uncertainty of measurement combines "
            "sampling and analysis. It does not include the bias of either."
        )


def _source(name: str, dof: float, mean_square: float | None, s: float) -> list[str]:
    return [name, freedom(dof), "" if mean_square is None else figure(mean_square, 4), figure(s)]


def _f_test(F: float | None, p_value: float | None) -> str:
    if F is None or p_value is None:
        return ""
    if p_value < 0.05:
        verdict = _("The groups differ by more than the repeatability explains.")
    else:
        verdict = _("The repeatability may explain the differences between the groups.")
    return f"F = {figure(F)}, {probability(p_value)}. {verdict}"
