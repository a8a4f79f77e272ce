"""Writing a budget: the editor with its live update, import and copy."""

from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.budgets import importing, services
from apps.budgets.display import live
from apps.budgets.display.contents import TEMPERATURES
from apps.budgets.forms import CopyForm, EditorForm, ImportForm, read_json
from apps.budgets.models import BudgetVersion
from apps.budgets.starters import STARTERS, starter
from apps.budgets.worksheet.from_document import from_document
from apps.budgets.worksheet.respelling import as_kept
from apps.budgets.worksheet.schema import Worksheet
from apps.core.access import DRAFTERS, Request, allow
from apps.core.imports import Import, Record, import_page
from apps.core.pages import form_page, posted
from apps.suppliers import registry as suppliers
from apps.suppliers.curves import curve_choices
from apps.versions import drafts
from apps.versions.pages import draft_page, visible
from labunc.metrology.budget.kinds import KINDS
from labunc.metrology.distributions import distribution
from labunc.notices import Refusal
from labunc.plots.sketches import sketch

_EDITOR = "budgets/editor.html"


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    key, name, sheet = request.GET.get("template", ""), "", Worksheet(probability="95")
    if key in STARTERS:
        name, sheet = _(STARTERS[key][0]), from_document(starter(key))
    return form_page(
        request,
        EditorForm.showing(name, sheet.stored(), **posted(request)),
        lambda content: services.create(request.user, **content),
        _EDITOR,
        starters={key: _(label) for key, (label, _document) in STARTERS.items()},
        from_starter=key in STARTERS,
        **_choices(sheet),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    version = visible(request, BudgetVersion, pk)
    if not version.is_editable and request.method == "GET":
        return redirect(version)
    form = EditorForm.showing(version.name, version.worksheet, version.method, **posted(request))
    return draft_page(request, version, form, template=_EDITOR, **_choices(version.sheet))


@allow(DRAFTERS)
@require_POST
def preview(request: Request) -> HttpResponse:
    try:
        sheet = as_kept(read_json(request.POST.get("worksheet", "")))
    except Refusal as refusal:
        return JsonResponse({"errors": [n.as_error(_) for n in refusal.notices]}, status=400)
    output, view = request.POST.get("output", ""), request.POST.get("view")
    return JsonResponse(live.update(sheet, output, with_working=view == "working"))


@allow(DRAFTERS)
def upload(request: Request) -> HttpResponse:
    return form_page(
        request,
        ImportForm(**posted(request)),
        lambda data: services.create(request.user, **data["file"]),
        title=_("Import a budget"),
        intro=_("It becomes a new draft, and takes this laboratory's way of rounding."),
        button=_("Import"),
    )


@allow(DRAFTERS)
def import_readings(request: Request, pk: int) -> HttpResponse:
    version = visible(request, BudgetVersion, pk)
    sheet, revision = version.sheet, version.revision

    def save(records: list[Record]) -> BudgetVersion:
        worksheet = importing.filled(sheet, records)
        return drafts.save(request.user, version, revision, worksheet=worksheet)

    intro = _("Each column replaces the readings of one input. The other inputs stay as they are.")
    fields, page = importing.fields(sheet), version.get_absolute_url()
    return import_page(request, Import(_("Import readings"), fields, save, page, intro, 100_000))


@allow(DRAFTERS)
def copy(request: Request, pk: int) -> HttpResponse:
    version = visible(request, BudgetVersion, pk)
    return form_page(
        request,
        CopyForm(initial={"name": version.name}, **posted(request)),
        lambda data: services.copy(request.user, version, data["name"]).url("edit"),
        title=_("Copy %(label)s") % {"label": version.label},
        intro=_("The copy is a new budget. To change this one, revise it instead."),
        button=_("Make a copy"),
        cancel=version.get_absolute_url(),
    )


def _choices(sheet: Worksheet) -> dict[str, Any]:
    return {
        "kinds": [
            (key, kind, SafeString(sketch(shape, _(shape.label))))
            for key, kind in KINDS.items()
            for shape in [distribution(kind.shape)]
        ],
        "curves": curve_choices(c.curve_origin for row in sheet.inputs for c in row.components),
        "temperatures": TEMPERATURES,
        "origins": suppliers.choices(row.origin for row in sheet.inputs),
    }
