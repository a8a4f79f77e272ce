from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from apps.core.access import READERS, Request, allow
from apps.core.forms import NumberField
from apps.decisions import diagrams, explorer
from apps.decisions.characteristics import Characteristic
from apps.decisions.forms.explorer import ExplorerForm
from apps.decisions.illustration import illustrate
from apps.decisions.models import SpecificationVersion
from apps.decisions.views.lookups import named_in_query
from labunc.notices import Refusal

_START = {"r": 1.0, "statement": "non_binary", "compare": ["shared_risk", "global", "three_sigma"]}
_EXAMPLE = {"lower": -1.0, "upper": 1.0, "U": 0.25, "value": 0.85, "probability": "95"}


@allow(READERS)
def index(request: Request) -> HttpResponse:
    specifications = SpecificationVersion.objects.visible_to(request.user)
    specification = named_in_query(request, "specification", specifications)
    item = None
    if specification:
        names, name = specification.characteristic_names, request.GET.get("characteristic")
        item = specification.characteristic(name if name in names else names[0])
    context: dict[str, Any] = {"specification": specification, "item": item}
    if not (item and item.is_qualitative):
        context |= _explored(request, item)
    if request.htmx:
        return render(request, "decisions/_exploration.html", context)
    listed = list(dict.fromkeys(filter(None, [*specifications.current(), specification])))
    return render(request, "decisions/explorer.html", {**context, "specifications": listed})


def _explored(request: Request, item: Characteristic | None) -> dict[str, Any]:
    rules = explorer.candidates(request.user)
    data = request.GET if "U" in request.GET else _starting_point(item)
    form = ExplorerForm(data, item, rules)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        try:
            found = explorer.explore(form.scenario)
        except Refusal as refusal:
            form.show(refusal)
        else:
            context |= {
                "found": found,
                "span": [repr(end) for end in diagrams.span_of(found)],
                "zones": diagrams.to_scale(found),
                "risks": diagrams.of_risks(found),
            }
    return context


def _starting_point(item: Characteristic | None) -> dict[str, Any]:
    start = _EXAMPLE if item is None else asdict(illustrate(item))
    return {name: NumberField().prepare_value(given) for name, given in (_START | start).items()}
