"""An inventory's content and problems in words."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.inventories.models import InventoryVersion
from apps.inventories.table.calculation import row_of
from apps.inventories.table.rows import BY_KEY, COLUMNS, shown
from apps.versions.reviews import Change
from labunc.metrology.inventory.gases import UNIT
from labunc.metrology.rounding import plain
from labunc.notices import N_, Notice, Refusal

MOST_TOLD, MOST_CHANGES = 20, 100


def particulars(inventory: InventoryVersion) -> dict[str, str]:
    others = [f"{gas} {plain(gwp)}" for gas, gwp in inventory.gwps.items()]
    return {
        _("Customer"): inventory.customer.name,
        _("Site"): inventory.site,
        _("Reporting period"): inventory.period,
        _("Warming potentials"): "; ".join([inventory.get_gwp_set_display(), *others]),
    }


def figures_of(inventory: InventoryVersion) -> dict[str, Any]:
    """As they were last calculated; or a `Refusal` with a draft's problems."""
    if inventory.problems:
        raise told(inventory.faults)
    return {
        "document": inventory.document,
        "result": inventory.result,
        "monte_carlo": inventory.cross_check,
    }


def outline_of(inventory: InventoryVersion) -> dict[str, str]:
    total = inventory.total and inventory.total["display"]
    outline = {_("Name"): inventory.name, **particulars(inventory)}
    outline[_("Language of the PDF")] = inventory.get_language_display()
    outline[_("Site total")] = f"({total['emission']} ± {total['U']}) {UNIT}" if total else ""
    for row in inventory.rows:
        cells = [shown(row, column) for column in COLUMNS]
        outline[" / ".join(filter(None, cells[:4]))] = " · ".join(filter(None, cells[4:]))
    return outline


def bounded(changes: list[Change]) -> list[Change]:
    if len(changes) <= MOST_CHANGES:
        return changes
    rest = _("Further changes: %(count)s") % {"count": len(changes) - MOST_CHANGES}
    return [*changes[:MOST_CHANGES], Change(rest, "", "")]


def with_column(problem: Notice) -> str:
    """The problem's text, after the heading of its cell if it has one."""
    column = BY_KEY.get(problem.field.rpartition(".")[2])
    return f"{column.heading}: {problem.text(_)}" if column else problem.text(_)


def told(problems: Sequence[Notice]) -> Refusal:
    """For a reader who does not see the table beside the message."""
    return Refusal(
        problem
        if (index := row_of(problem)) is None
        else Notice(
            problem.code,
            N_("Row %(row)s: %(problem)s"),
            {"row": index + 1, "problem": with_column(problem)},
            problem.field,
        )
        for problem in problems[:MOST_TOLD]
    )
