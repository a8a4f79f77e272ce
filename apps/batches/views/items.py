"""One item of a batch, and one of its results."""

from urllib.parse import urlencode

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.batches.display.result import ShownResult
from apps.batches.display.review import result_url
from apps.batches.display.words import point_name
from apps.batches.forms import ItemForm
from apps.batches.layout import Layout
from apps.batches.services import batches, typing
from apps.batches.views.records import named_point, visible_item
from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.forms import ReasonForm
from apps.core.pages import form_page, posted


@allow(READERS)
def detail(request: Request, pk: int, item: int) -> HttpResponse:
    shown = visible_item(request, pk, item)
    return render(request, "batches/item.html", {"item": shown, "batch": shown.batch})


@allow(DRAFTERS)
def edit(request: Request, pk: int, item: int) -> HttpResponse:
    edited = visible_item(request, pk, item)
    return form_page(
        request,
        ItemForm(**posted(request), instance=edited),
        lambda details: batches.update_item(request.user, edited, **details).batch,
        title=str(edited),
        intro=_("What is left empty is taken from the batch or its procedure."),
        button=_("Save"),
        cancel=edited.get_absolute_url(),
    )


@allow(DRAFTERS)
@require_POST
def remove(request: Request, pk: int, item: int) -> HttpResponse:
    return redirect(batches.remove_item(request.user, visible_item(request, pk, item)))


@allow(READERS)
def result(request: Request, pk: int, item: int) -> HttpResponse:
    owner = visible_item(request, pk, item)
    shown = ShownResult(owner, named_point(request, Layout(owner.batch.procedure)))
    return render(
        request, "batches/result.html", {"result": shown, "item": owner, "batch": owner.batch}
    )


@allow(DRAFTERS)
def measure_again(request: Request, pk: int, item: int) -> HttpResponse:
    owner = visible_item(request, pk, item)
    point = named_point(request, Layout(owner.batch.procedure))

    def act(data: dict[str, str]) -> str:
        typing.measure_again(request.user, owner, point, data["reason"])
        query = urlencode({"item": owner.pk, "point": point.label})
        return f"{reverse('batches:sheet', args=[pk])}?{query}"

    return form_page(
        request,
        ReasonForm(**posted(request)),
        act,
        title=f"{owner.identity}, {point_name(point)}",
        intro=_("The present readings and their result stay in the record, with your reason."),
        button=_("Measure again"),
        cancel=result_url(owner, point),
    )
