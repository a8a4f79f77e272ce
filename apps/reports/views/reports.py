from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import confirm_password
from apps.core.access import CUSTOMERS, DRAFTERS, EVERYONE, MANAGERS, STAFF, Request, allow
from apps.core.downloads import PDF, download
from apps.core.forms import MOST_TEXT
from apps.core.pages import form_page, paginate, posted, query_id, search_text
from apps.customers.models import Customer
from apps.decisions.models import Agreement
from apps.reports import findings, plots, presentation, services, table_form
from apps.reports.certificate import pdf, workbook
from apps.reports.evaluation import evaluate
from apps.reports.forms import ReportForm
from apps.reports.models import Report
from apps.versions.models import State
from apps.versions.pages import draft_page, posted_revision, visible
from apps.versions.views import reason_page
from labunc.notices import Refusal

_REASON = "reason."
_PREFILLED = ("kind", "customer", "equipment")
LISTED_STATES = [State.DRAFT, State.IN_REVIEW, State.ISSUED]


@allow(EVERYONE)
def index(request: Request) -> HttpResponse:
    reports = Report.objects.visible_to(request.user).for_list()
    if text := search_text(request):
        reports = reports.mentioning(text)
    if customer := query_id(request, "customer"):
        reports = reports.filter(customer=customer)
    if equipment := query_id(request, "equipment"):
        reports = reports.filter(equipment=equipment)
    if request.GET.get("state") in LISTED_STATES:
        reports = reports.filter(state=request.GET["state"])
    context = {
        "page": paginate(request, reports),
        "states": LISTED_STATES,
        "customers": Customer.objects.visible_to(request.user),
        "customer_id": customer,
    }
    template = "portal_list" if request.user.has_role(CUSTOMERS) else "list"
    return render(request, f"reports/{template}.html", context)


@allow(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    return _report_page(request, visible(request, Report, pk), {})


def _report_page(request: Request, report: Report, reasons: Mapping[str, str]) -> HttpResponse:
    context: dict[str, Any] = {"record": report}
    if report.is_editable:
        evaluation = evaluate(report)
        snapshot = evaluation.snapshot if report.state == State.DRAFT else report.snapshot
        context |= {
            "findings": findings.listed(report, evaluation.findings, reasons),
            "is_incomplete": bool(evaluation.stops),
            "unsimulated": len(evaluation.work.unsimulated()),
            "sources": table_form.sources(),
        }
    else:
        snapshot, context["findings"] = report.snapshot, findings.listed_as_kept(report)
    context |= {
        "report": snapshot,
        "sections": presentation.sections(snapshot),
        "figures": plots.figures(snapshot, _),
    }
    template = "issued" if report.state == State.ISSUED else "draft"
    return render(request, f"reports/{template}.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    agreements = Agreement.objects.visible_to(request.user)
    agreement = agreements.filter(pk=query_id(request, "agreement") or 0).first()
    # An item's page leads here with what it knows.
    given = {name: request.GET[name] for name in _PREFILLED if name in request.GET}
    initial = ReportForm.defaults(request.user.language, agreement) | given
    return form_page(
        request,
        ReportForm(**posted(request), initial=initial),
        lambda content: services.create(request.user, **content),
        "reports/form.html",
        title=_("New report"),
        cancel=reverse("reports:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    report = visible(request, Report, pk)
    form = ReportForm(**posted(request), instance=report)
    return draft_page(request, report, form, template="reports/form.html", title=report.label)


@allow(DRAFTERS)
@require_POST
def simulate(request: Request, pk: int) -> HttpResponse:
    return redirect(services.simulate(request.user, visible(request, Report, pk)))


@allow(STAFF)
def preview(request: Request, pk: int) -> HttpResponse:
    report = visible(request, Report, pk)
    if report.state == State.ISSUED:
        return redirect(report.url("download"))
    snapshot = evaluate(report).snapshot if report.state == State.DRAFT else report.snapshot
    return download(pdf.render(snapshot), f"draft-{pk}.pdf", PDF, inline=True)


@allow(MANAGERS)
@require_POST
def issue(request: Request, pk: int) -> HttpResponse:
    report = visible(request, Report, pk)
    texts = {name: str(text).replace("\0", "")[:MOST_TEXT] for name, text in request.POST.items()}
    reasons = {n.removeprefix(_REASON): texts[n] for n in texts if n.startswith(_REASON)}
    try:
        confirm_password(request)
        revision, expiry_reason = posted_revision(request), texts.get("expiry_reason", "")
        return redirect(services.issue(request.user, report, revision, expiry_reason, reasons))
    except Refusal as refusal:
        if not reasons:
            raise
        # The page is shown again here, so that the typed reasons are not lost.
        for notice in refusal.notices:
            messages.error(request, notice.text(_))
        return _report_page(request, visible(request, Report, pk), reasons)


@allow(DRAFTERS)
@require_POST
def copy(request: Request, pk: int) -> HttpResponse:
    draft = services.copy(request.user, visible(request, Report, pk))
    messages.success(
        request, _("This is a copy, without the item's identification or any reading.")
    )
    return redirect(draft.url("edit"))


@allow(DRAFTERS)
def amend(request: Request, pk: int) -> HttpResponse:
    intro = _("This drafts a new document that replaces the report. The reason is printed on it.")
    return reason_page(request, visible(request, Report, pk), services.amend, _("Amend"), intro)


@allow(MANAGERS)
def withdraw(request: Request, pk: int) -> HttpResponse:
    intro = _("The report stops being valid, for good. The customer sees this reason.")
    report = visible(request, Report, pk)
    return reason_page(request, report, services.withdraw, _("Withdraw"), intro)


@allow(EVERYONE)
def stored_file(request: Request, pk: int, which: str) -> HttpResponse:
    return visible(request, Report, pk).download(which)


@allow(EVERYONE)
def results_workbook(request: Request, pk: int) -> HttpResponse:
    return workbook.download(visible(request, Report, pk))
