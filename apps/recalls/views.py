from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, MANAGERS, READERS, Request, allow
from apps.core.pages import form_page, posted, query_id
from apps.crms.models import CertificateVersion
from apps.equipment.models import Certificate, Item
from apps.recalls import services
from apps.recalls.forms import RecallForm
from apps.recalls.overview import Overview
from apps.recalls.subjects import Material, Standard, Subject
from apps.rechecks import workbook
from apps.rechecks.models import Purpose
from apps.rechecks.views import visible
from apps.reports.models import Report
from apps.versions.models import State
from apps.versions.views import reason_page


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    if (subject := _subject(request)) is None:
        materials = CertificateVersion.objects.filter(state=State.APPROVED).newest()
        context = {
            "standards": Item.objects.own().exclude(calibrated_on=None),
            "materials": materials.defer("properties"),
        }
        return render(request, "recalls/choose.html", context)
    return form_page(
        request,
        RecallForm(subject, **posted(request)),
        lambda data: services.start(request.user, subject, **data),
        "recalls/form.html",
        subject=subject,
        cancel=reverse("recalls:list"),
    )


def _subject(request: Request) -> Subject[Any] | None:
    if pk := query_id(request, "certificate"):
        own = Certificate.objects.current().filter(item__owner=None)
        return Standard.found_by(get_object_or_404(own, pk=pk))
    if pk := query_id(request, "equipment"):
        item = get_object_or_404(Item.objects.own(), pk=pk)
        return Standard.since_calibration(item) if "latest" in request.GET else Standard.of(item)
    if pk := query_id(request, "crm"):
        return Material.of(get_object_or_404(CertificateVersion, pk=pk))
    return None


@allow(DRAFTERS)
@require_POST
def correct(request: Request, pk: int, report_id: int) -> HttpResponse:
    recall = visible(request, Purpose.RECALL, pk).recall
    report = services.correct(request.user, recall, get_object_or_404(Report, pk=report_id))
    messages.success(request, _("It is computed with the figures found."))
    return redirect(report)


@allow(MANAGERS)
def void(request: Request, pk: int) -> HttpResponse:
    intro = _("For a recall with wrong figures or days. It stays on record, and holds no report.")
    recheck = visible(request, Purpose.RECALL, pk)
    return reason_page(request, recheck, services.void, _("Declare void"), intro)


@allow(READERS)
def export(request: Request, pk: int) -> HttpResponse:
    recheck = visible(request, Purpose.RECALL, pk)
    facts = [*Overview(recheck.recall).facts()]
    return workbook.download(recheck, request.GET.get("show", ""), facts)
