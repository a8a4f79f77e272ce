"""Procedures that come from elsewhere, or go there."""

import json

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.downloads import download
from apps.core.pages import form_page, posted
from apps.procedures import from_report
from apps.procedures.exchange.package import pack
from apps.procedures.exchange.service import unpack
from apps.procedures.forms.starting import FromReportForm, ImportForm
from apps.procedures.models import ProcedureVersion
from apps.reports.models import Report
from apps.versions.pages import visible


@allow(READERS)
def export(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    content = json.dumps(pack(record), ensure_ascii=False, indent=1).encode()
    return download(content, f"{record}.json", "application/json")


@allow(DRAFTERS)
def import_file(request: Request) -> HttpResponse:
    form = ImportForm(**posted(request))
    return form_page(
        request,
        form,
        lambda _data: form.package and unpack(request.user, form.package, form.answers()),
        "procedures/import.html",
        title=_("Import a procedure"),
        button=_("Import") if form.package else _("Read the file"),
        cancel=reverse("procedures:list"),
    )


@allow(DRAFTERS)
def of_report(request: Request, pk: int) -> HttpResponse:
    report = visible(request, Report, pk)
    return form_page(
        request,
        FromReportForm(report, **posted(request)),
        lambda data: from_report.create(request.user, report, data["name"], data.get("kept", [])),
        title=_("Make a procedure of %(label)s") % {"label": report.label},
        intro=_("It takes the report's wording and points, and leaves the readings blank."),
        button=_("Make the draft"),
        cancel=report.get_absolute_url(),
    )
