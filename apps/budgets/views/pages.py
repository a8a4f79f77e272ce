"""Reading budgets: the list, the tabs of a version, and its files."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext

from apps.budgets import exports
from apps.budgets.calculation import calculate
from apps.budgets.display import equations, panel
from apps.budgets.display.contents import contents
from apps.budgets.display.names import Names
from apps.budgets.display.series import series
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.status import status
from apps.core.access import READERS, Request, allow
from apps.versions.pages import list_page, visible
from labunc.notices import N_

# By route. Each one's template extends budgets/version.html and fills `tab`.
TABS = {
    "detail": N_("Budget"),
    "working": N_("Show the working"),
    "what_if": N_("What if"),
    "monte_carlo": N_("Monte Carlo"),
    "comparisons": N_("Both methods"),
}


@allow(READERS)
def index(request: Request) -> HttpResponse:
    return list_page(request, BudgetVersion, "budgets/list.html")


def tab_context(request: Request, pk: int, tab: str) -> dict[str, Any]:
    """`record`, and either its `document` and `result` or the `problems` of a draft."""
    version = visible(request, BudgetVersion, pk)
    context = {
        "record": version,
        "tabs": [(version.url(name), gettext(label), name == tab) for name, label in TABS.items()],
        "document": version.document,
        "result": version.result,
        "errors": [],
    }
    if version.document is None:
        found = calculate(version.sheet)
        context |= {"document": found.document, "result": found.result, "errors": found.errors}
        context |= panel.problems(found)
    if context["result"]:
        result = context["result"] = version.by_method(context["document"], context["result"])
        context |= status(version, context["document"]) | {"lacks_run": version.lacks_run(result)}
    return context


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    context = _with_panel(request, pk, "detail")
    version, inputs = context["record"], (context["document"] or {}).get("inputs", [])
    names = Names(context["document"])
    context |= {
        "lines": equations.lines(version.sheet, context["errors"]),
        "contents": contents(version.sheet),
        "lists": [
            (names.component(item["name"], index), listed)
            for item in inputs
            for index, component in enumerate(item.get("components", []))
            if (listed := series(component))
        ],
        "dependants": version.dependants.visible_to(request.user),
    }
    return render(request, "budgets/detail.html", context)


@allow(READERS)
def working(request: Request, pk: int) -> HttpResponse:
    return render(request, "budgets/working.html", _with_panel(request, pk, "working"))


@allow(READERS)
def export(request: Request, pk: int, extension: str) -> HttpResponse:
    return exports.export(visible(request, BudgetVersion, pk), extension)


def _with_panel(request: Request, pk: int, tab: str) -> dict[str, Any]:
    context = tab_context(request, pk, tab)
    if context["result"]:
        figures, output = (context["document"], context["result"]), request.GET.get("output", "")
        context |= panel.panel(*figures, output, with_working=tab == "working")
    return context
