from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.imports import Import, Record, import_page
from apps.core.pages import form_page, posted
from apps.decisions import importing
from apps.decisions.forms.specifications import SpecificationForm
from apps.decisions.models import Agreement, SpecificationVersion
from apps.decisions.views.lookups import named_in_query
from apps.versions import services as versions
from apps.versions.pages import draft_page, list_page, visible

_FORM = "decisions/specification_form.html"


@allow(READERS)
def index(request: Request) -> HttpResponse:
    return list_page(request, SpecificationVersion, "decisions/specifications.html")


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = visible(request, SpecificationVersion, pk)
    context = {"record": record, "agreements": Agreement.objects.covering(record)[:20]}
    return render(request, "decisions/specification.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    like = named_in_query(request, "copy", SpecificationVersion.objects.visible_to(request.user))
    return form_page(
        request,
        SpecificationForm(like, **posted(request)),
        lambda content: versions.create(request.user, SpecificationVersion(**content)),
        _FORM,
        title=_("New specification"),
        cancel=reverse("specifications:list"),
    )


@allow(DRAFTERS)
def import_table(request: Request) -> HttpResponse:
    def save(records: list[Record]) -> str:
        items = importing.characteristics(records)
        draft = SpecificationVersion(name=_("Imported specification"), characteristics=items)
        return versions.create(request.user, draft).url("edit")

    intro = _("One row for each characteristic. You then name the draft and give its source.")
    cancel, title = reverse("specifications:list"), _("Import a specification")
    return import_page(request, Import(title, importing.fields(), save, cancel, intro))


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    record = visible(request, SpecificationVersion, pk)
    form = SpecificationForm(record, **posted(request))
    return draft_page(request, record, form, template=_FORM, title=record)
