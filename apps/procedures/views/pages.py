from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.pages import form_page, paginate, posted
from apps.procedures import services
from apps.procedures.display.page import ProcedurePage
from apps.procedures.forms.aids import AidsForm
from apps.procedures.forms.particulars import NameForm, ParticularsForm
from apps.procedures.models import ProcedureVersion
from apps.procedures.trial.report import preview_of
from apps.reports.models import Report
from apps.versions.pages import draft_page, list_page, visible

_FORM = "procedures/form.html"


@allow(READERS)
def index(request: Request) -> HttpResponse:
    return list_page(request, ProcedureVersion, "procedures/list.html")


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    shown = ProcedurePage(record)
    reports = Report.objects.visible_to(request.user).filter(procedure__series=record.series)
    context = {
        "record": record,
        "shown": shown,
        "is_incomplete": bool(shown.problems),
        "may_edit": record.is_editable and request.user.has_role(DRAFTERS),
        "page": paginate(request, reports.for_list()),
    }
    return render(request, "procedures/detail.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    form = ParticularsForm(initial={"language": request.user.language or "en"}, **posted(request))
    return form_page(
        request,
        form,
        lambda data: services.create(request.user, **form.content(data)).url("add_table"),
        _FORM,
        title=_("New procedure"),
        cancel=reverse("procedures:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    form = ParticularsForm(instance=record, **posted(request))
    return draft_page(
        request, record, form, form.content, _FORM, services.save, title=_("Particulars")
    )


@allow(DRAFTERS)
def aids(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    form = AidsForm(record.planned, **posted(request))
    return draft_page(request, record, form, form.content, "procedures/aids.html", services.save)


@allow(DRAFTERS)
def copy(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    return form_page(
        request,
        NameForm(initial={"name": record.name}, **posted(request)),
        lambda data: services.copy(request.user, record, data["name"]),
        title=f"{_('Copy')}: {record}",
        intro=_("This starts another procedure with the same content."),
        button=_("Copy"),
        cancel=record.get_absolute_url(),
    )


@allow(DRAFTERS)
@require_POST
def submit(request: Request, pk: int) -> HttpResponse:
    record = services.submit(request.user, visible(request, ProcedureVersion, pk))
    messages.success(request, _("Submitted. It now waits for a technical manager."))
    return redirect(record)


@allow(READERS)
def preview(request: Request, pk: int) -> HttpResponse:
    return preview_of(visible(request, ProcedureVersion, pk))
