from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import DRAFTERS, EVERYONE, READERS, Request, allow
from apps.core.imports import import_page
from apps.core.pages import form_page, paginate, posted, query_id, search_text
from apps.customers.models import Customer
from apps.equipment import charts, overview
from apps.equipment.forms import ItemForm, LogForm
from apps.equipment.models import Item, Status
from apps.equipment.reading import register
from apps.equipment.services import items

CHARTS_ON_A_PAGE = 18


def visible_item(request: Request, pk: int) -> Item:
    return get_object_or_404(Item.objects.visible_to(request.user).select_related("owner"), pk=pk)


@allow(EVERYONE)
def index(request: Request) -> HttpResponse:
    listed = Item.objects.visible_to(request.user).select_related("owner")
    if text := search_text(request):
        listed = listed.mentioning(text)
    if not request.user.has_role(READERS):
        return render(request, "equipment/portal_list.html", {"page": paginate(request, listed)})
    if request.GET.get("owner") == "own":
        listed = listed.own()
    if owner := query_id(request, "owner"):
        listed = listed.filter(owner=owner)
    if (status := request.GET.get("status")) in Status.values:
        listed = listed.filter(status=status)
    context = {
        "page": paginate(request, listed.falling_due() if status == "due" else listed),
        "customers": Customer.objects.values_list("pk", "name"),
        "owner_id": owner,
        "statuses": Status,
    }
    return render(request, "equipment/list.html", context)


@allow(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    item, user = visible_item(request, pk), request.user
    page = Paginator(charts.series_of(item, user), CHARTS_ON_A_PAGE).get_page(
        query_id(request, "charts")
    )
    context: dict[str, Any] = {
        "item": item,
        "charts": [charts.chart(series(), item) for series in page],
        "chart_page": page,
    }
    if user.has_role(READERS):
        return render(
            request, "equipment/detail.html", context | {"records": overview.of(item, user)}
        )
    return render(
        request, "equipment/portal.html", context | {"records": overview.for_owner(item, user)}
    )


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    return form_page(
        request,
        ItemForm(**posted(request)),
        lambda details: items.create(request.user, **details),
        "equipment/item_form.html",
        title=_("New equipment"),
        button=_("Save"),
        cancel=reverse("equipment:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    item = visible_item(request, pk)
    return form_page(
        request,
        ItemForm(**posted(request), instance=item, is_calibrated=bool(item.calibrated_on)),
        lambda details: items.update(request.user, item, **details),
        "equipment/item_form.html",
        title=str(item),
        button=_("Save"),
        cancel=item.get_absolute_url(),
    )


@allow(DRAFTERS)
def import_table(request: Request) -> HttpResponse:
    return import_page(request, register.of_items(request.user))


@allow(DRAFTERS)
def log(request: Request, pk: int) -> HttpResponse:
    item = visible_item(request, pk)
    return form_page(
        request,
        LogForm(**posted(request)),
        lambda entry: items.log(request.user, item, **entry),
        title=_("Add to the log of %(code)s") % {"code": item.code},
        intro=_("Work done while it is out of service is held before issue."),
        button=_("Save"),
        cancel=item.get_absolute_url(),
    )
