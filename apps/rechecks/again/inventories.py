from collections.abc import Iterator
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.core.figures import typeset
from apps.inventories.models import InventoryVersion
from apps.inventories.table.calculation import calculate, row_of
from apps.rechecks.again.budgets import Budgets
from apps.rechecks.comparison import Amount, Change, Comparison, Objection, Printed
from labunc.metrology.inventory.result import display
from labunc.notices import Notice

TOTAL = "Σ"
_MOST_PROBLEMS = 20


def compare(inventory: InventoryVersion, budgets: Budgets) -> Comparison:
    def version_in_use(series: int) -> BudgetVersion | None:
        earlier = BudgetVersion.objects.current(inventory.approved_at).filter(series=series)
        pk = earlier.values_list("pk", flat=True).last()
        return budgets.again(pk) if pk else None

    rounding = inventory.document.get("rounding", "half_up")
    settings = {"gwp_set": inventory.gwp_set, "gwps": inventory.gwps, "rounding": rounding}
    calculation = calculate(inventory.rows, settings, version_in_use)
    if problems := calculation.problems[:_MOST_PROBLEMS]:
        return Comparison(refusals=[_located(inventory, problem) for problem in problems])
    was, now = (
        dict(_figures(result, up=rounding == "up"))
        for result in (inventory.result, calculation.result)
    )
    changes = (
        Change(name=name, was=printed, now=now.get(name))
        for name, printed in was.items()
        if not (name in now and printed.has_figure_of(now[name]))
    )
    answered = {question["code"] for question in inventory.questions or ()}
    questions = [
        Objection(notice=question.notice)
        for question in calculation.questions
        if question.notice.code not in answered
    ]
    return Comparison.of(len(was), changes, questions=questions)


def _figures(result: dict[str, Any], *, up: bool) -> Iterator[tuple[str, Printed]]:
    for name, figures in ((TOTAL, result["total"]), *result["sources"].items()):
        shown, U, unit = display(figures, up=up), figures["U"], result["unit"]
        amount = Amount(value=figures["emission"], below=U, above=U, unit=unit)
        text = f"{typeset(shown['emission'] or '')} ± {shown['U']} {unit}"
        yield name, Printed(text=text, amount=amount)


def _located(inventory: InventoryVersion, problem: Notice) -> Objection:
    index = row_of(problem)
    row = {} if index is None else inventory.rows[index]
    place = ": ".join(filter(None, [row.get("source"), row.get("parameter")]))
    return Objection(notice=problem, place=place)
