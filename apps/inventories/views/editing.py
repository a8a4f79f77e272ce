"""Starting and changing inventories."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy as duplicate
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, MANAGERS, Request, allow
from apps.core.imports import Import, Record, import_page
from apps.core.pages import form_page, posted
from apps.inventories import importing, services
from apps.inventories.forms import PAGE_ROWS, CopyForm, DetailsForm, GridForm
from apps.inventories.models import InventoryVersion
from apps.inventories.table.rows import COLUMNS, MOST_ROWS, within_limit
from apps.inventories.views.pages import problems_of
from apps.versions.pages import draft_page, visible


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    return form_page(
        request,
        DetailsForm(**posted(request), initial={"language": request.user.language}),
        lambda details: services.create(request.user, **details).url("edit"),
        title=_("New inventory"),
        intro=_("Next you fill in the table of parameters, or import it."),
        button=_("Save"),
        cancel=reverse("inventories:list"),
    )


@allow(DRAFTERS)
def details(request: Request, pk: int) -> HttpResponse:
    inventory = visible(request, InventoryVersion, pk)
    initial = {"gwps": inventory.gwps}
    form = DetailsForm(**posted(request), instance=duplicate(inventory), initial=initial)
    return draft_page(request, inventory, form, title=str(inventory), button=_("Save"))


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    inventory = visible(request, InventoryVersion, pk)
    page = Paginator(inventory.rows, PAGE_ROWS).get_page(request.GET.get("page"))
    data = request.POST if request.method == "POST" else None
    response = draft_page(
        request,
        inventory,
        GridForm(inventory, (page.number - 1) * PAGE_ROWS, data),
        lambda cleaned: {"rows": within_limit(cleaned["rows"])},
        "inventories/table.html",
        save=services.save,
        page=page,
        columns=COLUMNS,
        problems=problems_of(inventory) if inventory.rows and data is None else [],
    )
    if not isinstance(response, HttpResponseRedirect):
        return response
    if "import" in request.POST:
        return redirect(inventory.url("import"))
    # It is saved, however wrong; now each fault can be shown beside its cell.
    return redirect(request.get_full_path()) if inventory.problems else response


@allow(DRAFTERS)
def import_rows(request: Request, pk: int) -> HttpResponse:
    inventory, replace = visible(request, InventoryVersion, pk), "replace" in request.GET

    def save(records: list[Record]) -> InventoryVersion:
        rows = importing.rows(records)
        return services.import_rows(request.user, inventory, rows, replace=replace)

    intro = _("The rows are added after those that the table has.")
    if replace:
        intro = _("The rows replace the whole table.")
    title, back = _("Import parameters"), inventory.url("edit")
    return import_page(request, Import(title, importing.fields(), save, back, intro, MOST_ROWS))


@allow(DRAFTERS)
def copy(request: Request, pk: int) -> HttpResponse:
    inventory = visible(request, InventoryVersion, pk)
    initial: dict[str, Any] = {"name": inventory.name}
    with suppress(OverflowError, ValueError):  # no period follows the year 9999
        start, end = services.next_period(inventory)
        name = inventory.name.replace(str(inventory.period_start.year), str(start.year))
        initial = {"name": name, "period_start": start, "period_end": end}
    return form_page(
        request,
        CopyForm(**posted(request), initial=initial),
        lambda data: services.copy(request.user, inventory, **data).url("edit"),
        title=_("Copy to the next period"),
        intro=str(inventory),
        button=_("Make a copy"),
        cancel=inventory.get_absolute_url(),
    )


def _step(service: Callable[..., InventoryVersion]) -> Callable[..., HttpResponse]:
    @require_POST
    def view(request: Request, pk: int) -> HttpResponse:
        return redirect(service(request.user, visible(request, InventoryVersion, pk)))

    return view


simulate = allow(DRAFTERS)(_step(services.simulate))
cancel = allow(DRAFTERS)(_step(services.cancel))
issue = allow(MANAGERS)(_step(services.retry_issue))
