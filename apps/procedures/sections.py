"""New tables for a plan, with the settings that most laboratories would choose."""

import re

from django.utils import translation
from django.utils.translation import gettext

from apps.budgets.models import BudgetVersion, SampleInput
from apps.procedures.budgets import result_unit
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import READINGS, RESULT, Measured, Section
from apps.procedures.units import converts
from apps.reports.models import Language
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.tables import ColumnKey, PrintedColumn, Statistic, Table
from labunc.metrology.rounding import plain

_NOMINAL = re.compile(r"nominal|set.?point|setting|공칭|명목|설정", re.IGNORECASE)
_USUAL_READINGS = 5


def typed_section() -> Section:
    return Section(table=Table(), measured=[Measured(name=RESULT)])


def statistic_section(statistic: Statistic = "s") -> Section:
    measured = Measured(name=READINGS, count=_USUAL_READINGS)
    return Section(table=Table(statistic=statistic), measured=[measured])


def budget_section(budget: BudgetVersion, output: str, supplied: set[str]) -> Section:
    """The points give the inputs in `supplied`, and one that is named as the nominal value."""
    others = [each for each in budget.sample_inputs if each.name not in supplied]
    nominal = next((each for each in others if _is_nominal(each)), None)
    typical = AppliedBudget(budget.document, budget.result, output)
    measured = [
        Measured(name=each.name, count=min(len(typical.inputs[each.name].readings), 100) or 1)
        for each in others
        if each is not nominal
    ]
    table = Table(budget=budget.pk, output=output, nominal_unit=nominal.unit if nominal else "")
    return Section(table=table, measured=measured, nominal_input=nominal.name if nominal else "")


def usual_columns(
    section: Section, budget: BudgetVersion, *, shows_labels: bool
) -> list[PrintedColumn]:
    """For errors of indication: what was applied and what was shown stand before the error."""
    unit, rows = result_unit(budget, section.table.output), section.table.rows
    at_points = {each.name for each in section.measured if each.per == "point"}
    shown = [i.name for i in budget.sample_inputs if i.name in at_points and converts(i.unit, unit)]
    is_wanted: dict[ColumnKey, bool] = {
        "label": shows_labels,
        "range": any(row.range for row in rows),
        "nominal": any(row.nominal != "" for row in rows),
        "indication": len(shown) == 1,
        **dict.fromkeys(("value", "U", "tolerance", "verdict"), True),
    }
    return [
        PrintedColumn(key=key, name=shown[0] if key == "indication" else "")
        for key, wanted in is_wanted.items()
        if wanted
    ]


def point_name(
    procedure: ProcedureVersion, range_name: str, nominal: str | float, unit: str
) -> str:
    """Such as "10 V range, 5 V", in the language of the certificate."""
    if nominal == "":
        return ""
    point = f"{nominal if isinstance(nominal, str) else plain(nominal)} {unit}".strip()
    with translation.override("ko" if procedure.language == Language.KOREAN else "en"):
        named = gettext("%(range)s range, %(point)s") % {"range": range_name, "point": point}
    return named if range_name else point


def _is_nominal(wanted: SampleInput) -> bool:
    return not wanted.takes_readings and bool(
        _NOMINAL.search(f"{wanted.name} {wanted.description}")
    )
