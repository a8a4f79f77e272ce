from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.forms import show_refusal
from apps.core.grid import grid_of
from apps.core.imports import import_page
from apps.core.pages import form_page, posted
from apps.studies import exports, importing, services
from apps.studies.curves import curve_of
from apps.studies.display import display_of
from apps.studies.display.curve import reading_text
from apps.studies.forms import ReadingForm, form_of
from apps.studies.kinds import DESIGNS
from apps.studies.models import Kind, StudyVersion
from apps.versions.pages import draft_page, list_page, visible
from labunc.notices import Refusal


@allow(READERS)
def index(request: Request) -> HttpResponse:
    return list_page(request, StudyVersion, "studies/list.html", ("method", "quantity"))


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = visible(request, StudyVersion, pk)
    display = display_of(record)
    context = {
        "record": record,
        "display": display,
        "is_incomplete": bool(display.design.problems),
        "reading_form": ReadingForm() if record.kind == Kind.CURVE else None,
    }
    return render(request, "studies/detail.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    """First the choice of a kind, then its form."""
    kind = request.GET.get("kind", "")
    if kind not in DESIGNS:
        kinds = [(each.value, each.label, _(DESIGNS[each].purpose)) for each in Kind]
        return render(request, "studies/choose.html", {"kinds": kinds})
    form = form_of(StudyVersion(kind=kind), **posted(request))
    return form_page(
        request,
        form,
        lambda data: services.create(request.user, kind=kind, **form.content(data)),
        "studies/form.html",
        title=Kind(kind).label,
        intro=" ".join([_(form.design.purpose), _("The data follow on the next page.")]),
        cancel=reverse("studies:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    record = visible(request, StudyVersion, pk)
    form = form_of(record, **posted(request))
    if "rows" in form.fields and not form.is_bound:
        grid_of(form, "rows").show(form.design.problems)
    template = "studies/form.html"
    return draft_page(request, record, form, form.content, template, services.save, title=record)


@allow(DRAFTERS)
def import_rows(request: Request, pk: int) -> HttpResponse:
    return import_page(request, importing.of_rows(request.user, visible(request, StudyVersion, pk)))


@allow(READERS)
def read(request: Request, pk: int) -> HttpResponse:
    """The part of a curve's page that shows a value read from it."""
    record, form = visible(request, StudyVersion, pk), ReadingForm(request.GET)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        try:
            reading = curve_of(record).read(form.wanted())
            context |= {"reading": reading, "text": reading_text(reading)}
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, "studies/_reading.html", context)


@allow(READERS)
def pdf(request: Request, pk: int) -> HttpResponse:
    return exports.pdf(visible(request, StudyVersion, pk))


@allow(READERS)
def xlsx(request: Request, pk: int) -> HttpResponse:
    return exports.workbook(visible(request, StudyVersion, pk))
