from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import signed
from apps.core.access import CUSTOMERS, DRAFTERS, EVERYONE, MANAGERS, STAFF, Request, allow
from apps.core.downloads import PDF, download
from apps.core.forms import MOST_TEXT
from apps.core.pages import form_page, paginate, posted, query_id, search_text
from apps.customers.models import Customer
from apps.decisions.models import Agreement
from apps.reports import checklist, grid, plots, presentation, services, snapshot
from apps.reports.certificate import pdf
from apps.reports.forms import ReportForm
from apps.reports.models import Report
from apps.versions.models import State
from apps.versions.pages import draft_page, posted_revision, visible
from apps.versions.views import reason_page
from labunc.notices import Notice

LISTED_STATES = [State.DRAFT, State.IN_REVIEW, State.ISSUED]


@allow(EVERYONE)
def index(request: Request) -> HttpResponse:
    found = Report.objects.visible_to(request.user).for_list()
    if text := search_text(request):
        found = found.mentioning(text)
    if customer := query_id(request, "customer"):
        found = found.filter(customer=customer)
    if request.GET.get("state") in LISTED_STATES:
        found = found.filter(state=request.GET["state"])
    context = {
        "page": paginate(request, found),
        "states": LISTED_STATES,
        "customers": Customer.objects.visible_to(request.user),
        "customer_id": customer,
    }
    template = "portal_list" if request.user.has_role(CUSTOMERS) else "list"
    return render(request, f"reports/{template}.html", context)


@allow(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    report = visible(request, Report, pk)
    context: dict[str, Any] = {"record": report}
    if report.state == State.DRAFT:
        taken = snapshot.take(report)
        content, remarks = taken.content, taken.evaluation.remarks
        context |= {
            "problems": checklist.entries(report, taken.problems),
            "is_incomplete": bool(taken.problems),
            "unsimulated": len(taken.evaluation.pending),
            "budget_choices": grid.budget_choices(),
        }
    else:
        content, remarks = report.content, [Notice.from_warning(r) for r in report.remarks]
    context |= {
        "report": content,
        "remarks": checklist.entries(report, remarks),
        "sections": presentation.sections(content),
        "figures": plots.figures(content, _),
    }
    template = "issued" if report.state == State.ISSUED else "draft"
    return render(request, f"reports/{template}.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    agreements = Agreement.objects.visible_to(request.user)
    agreement = agreements.filter(pk=query_id(request, "agreement") or 0).first()
    return form_page(
        request,
        ReportForm(
            **posted(request), initial=ReportForm.defaults(request.user.language, agreement)
        ),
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
    content = snapshot.take(report).content if report.state == State.DRAFT else report.content
    return download(pdf.render(content), f"draft-{pk}.pdf", PDF, inline=True)


@allow(MANAGERS)
@require_POST
@signed
def issue(request: Request, pk: int) -> HttpResponse:
    report = visible(request, Report, pk)
    reason = request.POST.get("expiry_reason", "").replace("\0", "")[:MOST_TEXT]
    return redirect(services.issue(request.user, report, posted_revision(request), reason))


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
