"""The pages of certificates and of makers' specifications."""

from collections.abc import Callable

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.core.access import DRAFTERS, EVERYONE, READERS, Request, allow
from apps.core.imports import Import, import_page
from apps.core.pages import form_page, paginate, posted, search_text
from apps.core.search import mentions
from apps.equipment import sheets
from apps.equipment.doubts import doubts
from apps.equipment.forms import CertificateForm, DccForm, SpecificationForm, TranscriptForm
from apps.equipment.history import certificates_shown
from apps.equipment.models import Certificate, Item, ItemRecord, MakersSpecification
from apps.equipment.reading.dcc import MOST_NOTES
from apps.equipment.reading.issued import stated_meaning
from apps.equipment.services import records as services
from apps.equipment.views.items import visible_item
from apps.reports.models import Report
from apps.versions.models import State
from apps.versions.pages import draft_page, visible
from labunc.notices import Notice

_CERTIFICATE_FORM = "equipment/certificate_form.html"
_SPECIFICATION_FORM = "equipment/specification_form.html"


@allow(READERS)
def index(request: Request, model: type[ItemRecord]) -> HttpResponse:
    listed = model.objects.visible_to(request.user).newest().with_lapse()
    if text := search_text(request):
        items = Item.objects.filter(mentions(text, "code", "name"))
        listed = listed.filter(mentions(text, "name") | Q(item__in=items))
    listed = listed.defer(*model.documents()).order_by("-series")
    context = {"page": paginate(request, listed), "tab": model.namespace}
    return render(request, "equipment/records.html", context)


@allow(READERS)
def certificate(request: Request, pk: int) -> HttpResponse:
    record = visible(request, Certificate, pk)
    context = {
        "record": record,
        "sheets": sheets.of_certificate(record),
        "doubts": [] if record.state == State.APPROVED else doubts(record),
    }
    return render(request, "equipment/certificate.html", context)


@allow(READERS)
def specification(request: Request, pk: int) -> HttpResponse:
    record = visible(request, MakersSpecification, pk)
    context = {
        "record": record,
        "sheet": sheets.of_specification(record),
        "is_incomplete": not record.bands,
    }
    return render(request, "equipment/specification.html", context)


@allow(DRAFTERS)
def new_certificate(request: Request, pk: int) -> HttpResponse:
    item = visible_item(request, pk)
    last = Certificate.in_force(item)
    like_the_last = {"issuer": last.issuer} if last else {}
    return form_page(
        request,
        CertificateForm(**posted(request), initial=like_the_last),
        lambda content: services.create_certificate(request.user, item, **content),
        _CERTIFICATE_FORM,
        item=item,
        title=_("New certificate"),
        intro=_("Paste its table here, or save the particulars and then import a file."),
    )


@allow(DRAFTERS)
def new_specification(request: Request, pk: int) -> HttpResponse:
    item = visible_item(request, pk)
    return form_page(
        request,
        SpecificationForm(**posted(request)),
        lambda content: services.create_specification(request.user, item, **content),
        _SPECIFICATION_FORM,
        item=item,
        title=_("Maker's specification"),
        intro=_("Paste its table here, or save the particulars and then import a file."),
    )


@allow(DRAFTERS)
def edit(request: Request, model: type[ItemRecord], pk: int) -> HttpResponse:
    record = visible(request, model, pk)
    form, template = (
        (CertificateForm, _CERTIFICATE_FORM)
        if model is Certificate
        else (SpecificationForm, _SPECIFICATION_FORM)
    )
    initial = {name: getattr(record, name) for name in form.Meta.fields}
    if not initial.get("points"):
        initial.pop("meaning", None)
    return draft_page(
        request,
        record,
        form(**posted(request), initial=initial),
        template=template,
        save=services.save,
        item=record.item,
        title=record,
    )


@allow(DRAFTERS)
def import_rows(
    request: Request, model: type[ItemRecord], rows: Callable[..., Import], pk: int
) -> HttpResponse:
    return import_page(request, rows(request.user, visible(request, model, pk)))


@allow(DRAFTERS)
def read_dcc(request: Request, pk: int) -> HttpResponse:
    item = visible_item(request, pk)
    return form_page(
        request,
        DccForm(**posted(request)),
        lambda data: _told(request, *services.draft_from_dcc(request.user, item, **data)),
        title=_("Read a DCC of %(code)s") % {"code": item.code},
        intro=_("A Digital Calibration Certificate (XML) becomes a draft, which is then reviewed."),
        button=_("Read the file"),
        cancel=item.get_absolute_url(),
    )


@allow(DRAFTERS)
def adopt(request: Request, report_pk: int) -> HttpResponse:
    report = visible(request, Report, report_pk)
    return form_page(
        request,
        TranscriptForm(**posted(request), initial={"meaning": stated_meaning(report)}),
        lambda data: _told(request, *services.adopt(request.user, report, **data)),
        title=_("Use %(number)s as the standard's certificate") % {"number": report.label},
        intro=_("Its figures are taken as they are printed. A manager confirms what they mean."),
        button=_("Submit for review"),
        cancel=report.get_absolute_url(),
    )


def _told(request: Request, draft: Certificate, notes: list[Notice]) -> Certificate:
    if notes:
        messages.warning(request, " ".join(note.text(_) for note in notes[:MOST_NOTES]))
    return draft


@allow(READERS)
def file(request: Request, model: type[ItemRecord], pk: int, which: str = "file") -> HttpResponse:
    return visible(request, model, pk).download(which)


@allow(EVERYONE)
def owners_file(request: Request, pk: int, certificate_pk: int) -> HttpResponse:
    certificates = certificates_shown(visible_item(request, pk), request.user)
    return get_object_or_404(certificates, pk=certificate_pk).download()
