"""New tables for a plan, with the settings that most laboratories would choose."""

import re

from django.utils import translation
from django.utils.translation import gettext

from apps.budgets.models import BudgetVersion, SampleInput
from apps.procedures.budgets import quantities_of, result_unit
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import MOST_READINGS, READINGS, RESULT, Measured, Section
from apps.procedures.units import converts
from apps.reports.models import Language
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.tables import ColumnKey, PrintedColumn, Statistic, Table
from labunc.metrology.rounding import plain

_NOMINAL = re.compile(r"nominal|set.?point|setting|공칭|명목|설정", re.IGNORECASE)
_DIFFERENCE = re.compile(r"\s*(\w+)\s*=\s*(\w+)\s*[-−]\s*(\w+)\s*")
_USUAL_READINGS = 5


def typed_section() -> Section:
    return Section(table=Table(), measured=[Measured(name=RESULT)])


def statistic_section(statistic: Statistic = "s") -> Section:
    measured = Measured(name=READINGS, count=_USUAL_READINGS)
    return Section(table=Table(statistic=statistic), measured=[measured])


def budget_section(budget: BudgetVersion, output: str, supplied: set[str]) -> Section:
    """The points give the inputs in `supplied`, and one that is named as the nominal value."""
    others = [each for each in budget.sample_inputs if each.name not in supplied]
    nominal = next((each for each in others if is_nominal(each)), None)
    typical = AppliedBudget(budget.document, budget.result, output)
    measured = [
        Measured(
            name=each.name, count=min(len(typical.inputs[each.name].readings), MOST_READINGS) or 1
        )
        for each in others
        if each is not nominal
    ]
    table = Table(budget=budget.pk, output=output, nominal_unit=nominal.unit if nominal else "")
    return Section(table=table, measured=measured, nominal_input=nominal.name if nominal else "")


def usual_columns(
    section: Section, budget: BudgetVersion, *, shows_labels: bool
) -> list[PrintedColumn]:
    """For errors of indication: what was applied and what was shown stand before the error."""
    rows, names = section.table.rows, _terms(section, budget)
    is_wanted: dict[ColumnKey, bool] = {
        "label": shows_labels,
        "range": any(row.range for row in rows),
        "nominal": "applied" not in names and any(row.nominal != "" for row in rows),
        "applied": "applied" in names,
        "indication": "indication" in names,
        **dict.fromkeys(("value", "U", "tolerance", "verdict"), True),
    }
    return [PrintedColumn(key=key, name=names.get(key, "")) for key in is_wanted if is_wanted[key]]


def _terms(section: Section, budget: BudgetVersion) -> dict[str, str]:
    """The names of the indication and of the applied value, as far as the budget shows them."""
    table = section.table
    if table.sign == "deviation":  # A measure, such as a pipette, indicates nothing.
        return {}
    unit = result_unit(budget, table.output)
    at_points = {each.name for each in section.measured if each.per == "point"}
    read = [i.name for i in budget.sample_inputs if i.name in at_points and converts(i.unit, unit)]
    for match in filter(None, map(_DIFFERENCE.fullmatch, budget.own_document["model"])):
        if match[1] == table.output and {match[2], match[3]} <= quantities_of(budget).keys():
            indication, applied = match.group(2, 3) if table.sign == "error" else match.group(3, 2)
            # With only the applied value being read, the sign may be wrong. Nothing is guessed.
            return {} if read == [applied] else {"indication": indication, "applied": applied}
    return {"indication": read[0]} if len(read) == 1 else {}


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


def is_nominal(wanted: SampleInput) -> bool:
    return not wanted.takes_readings and bool(
        _NOMINAL.search(f"{wanted.name} {wanted.description}")
    )
