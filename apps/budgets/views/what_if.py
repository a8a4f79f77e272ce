"""The tab that sweeps one input, and finds the size of a component for a target U."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.budgets.display.numbers import estimate, figure, freedom, with_unit
from apps.budgets.display.table import first_order_statement
from apps.budgets.forms import SweepForm, TargetForm
from apps.budgets.views.pages import tab_context
from apps.core.access import READERS, Request, allow
from apps.core.figures import aligned
from apps.core.forms import show_refusal
from labunc.notices import Refusal
from labunc.plots.sweep import sweep_plot


@allow(READERS)
def what_if(request: Request, pk: int) -> HttpResponse:
    context = tab_context(request, pk, "what_if")
    questions: Any = (("sweep", SweepForm, _swept), ("target", TargetForm, _needed))
    for name, form_class, shown in questions if context["result"] else ():
        data = request.GET if request.GET.get("ask") == name else None
        form = context[f"{name}_form"] = form_class(context["document"], data, auto_id=f"{name}_%s")
        if form.is_valid():
            unit = context["result"]["outputs"][form.cleaned_data["output"]]["unit"]
            try:
                context[name] = shown(form, unit)
            except Refusal as refusal:
                show_refusal(form, refusal)
    outputs = context["result"]["outputs"] if context["result"] else {}
    context["statements"] = {name: first_order_statement(f) for name, f in outputs.items()}
    return render(request, "budgets/what_if.html", context)


def _swept(form: SweepForm, unit: str | None) -> dict[str, Any]:
    found, data = form.answer(), form.cleaned_data
    across, up = data["vary"].caption, f"U({data['output']}){f', {unit}' if unit else ''}"
    plot = sweep_plot([(row["at"], row.get("U")) for row in found], across, up, data["logarithmic"])
    cells = [
        [figure(row["at"], 6), *(["—"] * 5 if "errors" in row else _figures(row))] for row in found
    ]
    return {
        "plot": SafeString(plot),
        "headings": [
            across,
            with_unit(data["output"], unit and f"({unit})"),
            "u",
            _("dof"),
            "k",
            "U",
        ],
        "rows": list(zip(*map(aligned, zip(*cells, strict=True)), strict=True)),
        "has_gaps": any("errors" in row for row in found),
    }


def _figures(row: dict[str, Any]) -> list[str]:
    value = estimate(row["value"], row["u"])
    return [value, figure(row["u"]), freedom(row["dof"]), figure(row["k"]), figure(row["U"])]


def _needed(form: TargetForm, unit: str | None) -> str:
    found, lever = form.answer(), form.cleaned_data["vary"]
    if found["already_met"]:
        sentence = _("The target is met already: U is %(U)s.")
    elif found["reachable"]:
        sentence = _("%(what)s has to come down from %(present)s to %(size)s. U is then %(U)s.")
    else:
        sentence = _(
            "This component alone cannot reach the target. The lowest U is %(U)s, at %(size)s."
        )
    return sentence % {
        "what": lever.label,
        "present": lever.present_text,
        "size": lever.text(found["size"]),
        "U": with_unit(figure(found["U"]), unit),
    }
