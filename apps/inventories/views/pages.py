"""Reading inventories: the list, the summary, the four steps, and the files."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext

from apps.core.access import EVERYONE, READERS, Request, allow
from apps.core.pages import PAGE_SIZE, paginate, search_text
from apps.inventories import exports
from apps.inventories.display import summary
from apps.inventories.display.outline import MOST_TOLD, particulars, with_column
from apps.inventories.display.questions import questions_of
from apps.inventories.display.steps import Steps
from apps.inventories.forms import PAGE_ROWS
from apps.inventories.models import InventoryVersion
from apps.inventories.table.calculation import row_of
from apps.versions.pages import list_page, visible
from labunc.notices import N_

# By route: the tab's label, and the lines of `Steps` that it shows.
STEPS = {
    "parameters": (N_("1. Parameters"), "parameters"),
    "uncertainties": (N_("2. Uncertainty of each"), "parameters"),
    "sources": (N_("3. Product rule"), "sources"),
    "sums": (N_("4. Sum rule"), "facilities"),
}


@allow(EVERYONE)
def index(request: Request) -> HttpResponse:
    if request.user.has_role(READERS):
        searched = ["site", "customer__name"]
        return list_page(request, InventoryVersion, "inventories/list.html", searched)
    found = InventoryVersion.objects.visible_to(request.user)
    found = found.filter(name__icontains=search_text(request)).order_by("-period_end", "-id")
    return render(request, "inventories/portal_list.html", {"page": paginate(request, found)})


@allow(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    inventory = visible(request, InventoryVersion, pk)
    context = _frame(inventory, "detail") | {"particulars": particulars(inventory)}
    if inventory.total:
        context["ranking"] = summary.ranking(inventory.result)
        context["check"] = summary.cross_check(inventory.total, inventory.cross_check)
    page = "detail" if request.user.has_role(READERS) else "portal"
    return render(request, f"inventories/{page}.html", context)


@allow(READERS)
def step(request: Request, pk: int, name: str) -> HttpResponse:
    inventory = visible(request, InventoryVersion, pk)
    context = _frame(inventory, name) | {"step": f"inventories/steps/{name}.html"}
    if inventory.total:
        steps = Steps(inventory.document, inventory.result)
        lines = getattr(steps, STEPS[name][1])
        if text := search_text(request).casefold():
            lines = [line for line in lines if text in line.keywords.casefold()]
        page = Paginator(lines, PAGE_SIZE).get_page(request.GET.get("page"))
        context |= {"page": page, "site": steps.site}
    return render(request, "inventories/step.html", context)


@allow(EVERYONE)
def pdf(request: Request, pk: int) -> HttpResponse:
    return exports.pdf(visible(request, InventoryVersion, pk))


@allow(EVERYONE)
def xlsx(request: Request, pk: int) -> HttpResponse:
    return exports.xlsx(visible(request, InventoryVersion, pk))


def problems_of(inventory: InventoryVersion) -> list[dict[str, Any]]:
    """The first few, each with its row's number and the editor's page that shows it."""
    return [
        {"text": with_column(problem)}
        | ({} if (n := row_of(problem)) is None else {"row": n + 1, "page": n // PAGE_ROWS + 1})
        for problem in inventory.faults[:MOST_TOLD]
    ]


def _frame(inventory: InventoryVersion, tab: str) -> dict[str, Any]:
    labels = {"detail": N_("Overview")} | {name: label for name, (label, _) in STEPS.items()}
    return {
        "record": inventory,
        "tabs": [
            (inventory.url(name), gettext(text), name == tab) for name, text in labels.items()
        ],
        "problems": problems_of(inventory),
        "questions": questions_of(inventory, PAGE_ROWS),
        "is_incomplete": not inventory.total,
    }
