"""The columns that a table of points may have."""

from collections.abc import Sequence

from django.utils.translation import gettext

from apps.budgets.models import BudgetVersion
from apps.core.imports import Field, column
from apps.procedures.display.words import input_name
from apps.procedures.sections import is_nominal
from labunc.notices import N_

INPUT = "input."


def fields(budgets: Sequence[BudgetVersion]) -> list[Field]:
    """Budgets that have inputs of one name share their column."""
    inputs, of_points = {}, ["points", "point", "nominal", "setpoint", "load", "교정점", "공칭값"]
    for wanted in (each for budget in budgets for each in budget.sample_inputs):
        names = list(filter(None, [wanted.name, wanted.description]))
        if is_nominal(wanted):
            of_points += names
        elif not wanted.takes_readings:
            label = input_name(wanted) if len(budgets) == 1 else names[-1]
            inputs[wanted.name] = Field(INPUT + wanted.name, label, "number", names=names)
    stated = [column("U", "U", "result"), column("k", "k", "number")]
    return [
        column(
            "label", N_("Point or analyte"), names=["point", "analyte", "name", "항목", "시험항목"]
        ),
        column("range", N_("Measuring range"), names=["range", "범위", "레인지"]),
        column("unit", N_("Unit")),
        column(
            "points",
            N_("Nominal value"),
            "readings",
            names=of_points,
            help=gettext("Several points may share a cell, with spaces between them."),
            is_listed=True,
        ),
        *inputs.values(),
        *([column("members", N_("Members of the set"), names=["weights"])] if budgets else stated),
        column("loq", N_("LOQ"), "number"),
        column("decimals", N_("Decimal places"), "number", names=["decimals"]),
        column("method", N_("Method"), names=["시험방법"]),
        column("aliases", N_("Other names")),
        column("lower", N_("Lower limit"), "number", names=["min", "minimum", "하한"]),
        column(
            "upper", N_("Upper limit"), "number", names=["max", "maximum", "limit", "상한", "기준"]
        ),
        column(
            "offset",
            N_("MPE, fixed part"),
            "number",
            names=["MPE", "tolerance", "허용오차", "최대허용오차"],
        ),
        column(
            "percent_of_reading",
            N_("MPE, per cent of the reading"),
            "number",
            names=["% of reading", "% rdg", "지시값의 %"],
        ),
        column(
            "percent_of_range",
            N_("MPE, per cent of the range"),
            "number",
            names=["% of range", "% FS", "% of full scale", "범위의 %"],
        ),
        column("full_scale", N_("Full scale"), "number", names=["range", "span", "FS"]),
    ]
