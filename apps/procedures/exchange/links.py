"""What a procedure names that belongs to one laboratory: equipment, materials, scope and charts.

A link is an origin, or "scope:ID" or "chart:ID". One that is not answered on import gets the id
0, which no record has, so that the draft asks for it and nothing of the other laboratory's counts.
"""

from collections.abc import Callable, Iterable, Mapping

from django.utils.translation import gettext

from apps.budgets.supplier import BudgetSupplier
from apps.budgets.worksheet.schema import Worksheet
from apps.laboratory.models import ScopeItem
from apps.procedures.plan import Plan
from apps.suppliers.curves import curve_choices
from apps.suppliers.registry import describe, supplier_of
from apps.suppliers.standards import all_standards, standard_supplier
from apps.trueness.models import Chart

SCOPE, CHART = "scope", "chart"


def named_in(plan: Plan, sheets: Iterable[Worksheet]) -> list[str]:
    origins = [origin for sheet in sheets for row in sheet.inputs for origin in row.origins]
    origins += [role.standard for role in plan.roles if role.standard]
    links = [_link_of(o) for o in origins if not o.startswith(f"{BudgetSupplier.key}:")]
    links += [f"{SCOPE}:{s.table.scope}" for s in plan.sections if s.table.scope]
    links += [f"{CHART}:{pk}" for pk in plan.chart_ids]
    return list(dict.fromkeys(links))


def described(link: str) -> str:
    kind, _colon, pk = link.partition(":")
    if kind in (SCOPE, CHART):
        return str((ScopeItem if kind == SCOPE else Chart).objects.filter(pk=pk).first() or link)
    return describe(link)


def kind_of(link: str) -> str:
    return link.partition(":")[0]


def heading_of(link: str) -> str:
    if supplier := supplier_of(link):
        return gettext(supplier.heading)
    return gettext("Accredited scope") if kind_of(link) == SCOPE else gettext("Control chart")


def candidates(kind: str) -> dict[str, str]:
    """This laboratory's records that could take the place of a link of that kind."""
    if kind == SCOPE:
        return {f"{SCOPE}:{e.pk}": str(e) for e in ScopeItem.objects.filter(is_accredited=True)}
    if kind == CHART:
        return {f"{CHART}:{chart.pk}": str(chart) for chart in Chart.objects.all()}
    if standard_supplier(kind):
        return all_standards()
    supplier = supplier_of(kind)
    curves = {origin: text for origin, text in curve_choices().items() if kind_of(origin) == kind}
    return (supplier.choices() if supplier else {}) | curves


def relinked_sheet(
    sheet: Worksheet, answers: Mapping[str, str], budgets: Mapping[int, int]
) -> Worksheet:
    """`budgets` has the id here of each budget that came in the file."""

    def relinked(origin: str) -> str:
        kind, _colon, rest = origin.partition(":")
        pk, colon, part = rest.partition(":")
        if kind == BudgetSupplier.key:
            new = next((here for there, here in budgets.items() if str(there) == pk), 0)
            return f"{kind}:{new}:{part}"
        if answer := answers.get(_link_of(origin)):
            return f"{answer}{colon}{part}" if standard_supplier(origin) else answer
        return origin and f"{kind}:0{colon}{part}"

    return _with_origins(sheet, relinked)


def relinked_plan(plan: Plan, answers: Mapping[str, str], budgets: Mapping[int, int]) -> Plan:
    def id_of(kind: str, pk: int | None) -> int | None:
        answer = answers.get(f"{kind}:{pk}")
        return int(answer.partition(":")[2]) if answer else None

    sections = [
        s.with_table(
            budget=s.table.budget and budgets[s.table.budget], scope=id_of(SCOPE, s.table.scope)
        )
        for s in plan.sections
    ]
    roles = [r.model_copy(update={"standard": answers.get(r.standard, "")}) for r in plan.roles]
    controls = [
        c.model_copy(update={"charts": {label: id_of(CHART, pk) for label, pk in c.charts.items()}})
        for c in plan.controls
    ]
    return plan.model_copy(update={"sections": sections, "roles": roles, "controls": controls})


def _link_of(origin: str) -> str:
    """A standard is asked for once, whatever is taken from it."""
    return ":".join(origin.split(":")[:2]) if standard_supplier(origin) else origin


def _with_origins(sheet: Worksheet, relinked: Callable[[str], str]) -> Worksheet:
    document = sheet.model_dump()
    for row in document["inputs"]:
        row["origin"] = relinked(row["origin"])
        for component in row["components"]:
            component["curve_origin"] = relinked(component["curve_origin"])
            component["rests_on"] = list(map(relinked, component["rests_on"]))
    return Worksheet.read(document)
