"""The tabs that run Monte Carlo on a budget, and sweep it by both methods."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from apps.budgets.display.comparison import comparison
from apps.budgets.display.simulation import simulation
from apps.budgets.figures import figures_of
from apps.budgets.forms import ComparisonForm
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo import services
from apps.budgets.views.pages import tab_context
from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.pages import form_page, posted
from apps.jobs import simulations
from apps.versions.pages import visible

MOST_SHOWN = 5


@allow(READERS)
def monte_carlo(request: Request, pk: int) -> HttpResponse:
    context = tab_context(request, pk, "monte_carlo")
    if run := context.get("run"):
        document, result = run.document, run.result
        output = request.GET.get("output", "")
        names = list(result["outputs"])
        context["outputs"] = {n: result["outputs"][n]["monte_carlo"] for n in names}
        context["shown"] = simulation(document, result, output if output in names else names[0])
    return render(request, "budgets/monte_carlo.html", context)


@allow(DRAFTERS)
@require_POST
def run(request: Request, pk: int) -> HttpResponse:
    version = visible(request, BudgetVersion, pk)
    services.start(request.user, version)
    return redirect(version.url("monte_carlo"))


@allow(DRAFTERS)
@require_POST
def cancel_run(request: Request, pk: int) -> HttpResponse:
    version = visible(request, BudgetVersion, pk)
    simulations.cancel(request.user, version)
    return redirect(version.url("monte_carlo"))


@allow(READERS)
def comparisons(request: Request, pk: int) -> HttpResponse:
    context = _comparisons(request, pk)
    if context["document"]:
        context["form"] = ComparisonForm(context["document"])
    return render(request, "budgets/comparisons.html", context)


@allow(DRAFTERS)
@require_POST
def compare(request: Request, pk: int) -> HttpResponse:
    context = _comparisons(request, pk)
    version = context["record"]
    form = ComparisonForm(figures_of(version).document, **posted(request))

    def start(_data: dict[str, Any]) -> str:
        services.compare(request.user, version, **form.question())
        return version.url("comparisons")

    return form_page(request, form, start, "budgets/comparisons.html", **context)


@allow(DRAFTERS)
@require_POST
def cancel_comparison(request: Request, pk: int) -> HttpResponse:
    version = visible(request, BudgetVersion, pk)
    simulations.cancel(request.user, version, version.sweep_jobs.unfinished())
    return redirect(version.url("comparisons"))


def _comparisons(request: Request, pk: int) -> dict[str, Any]:
    context = tab_context(request, pk, "comparisons")
    latest = context["record"].comparisons.reverse()[:MOST_SHOWN]
    return context | {"comparisons": [comparison(found, context["document"]) for found in latest]}
