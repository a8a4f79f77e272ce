"""The pages of a recheck. Those of a recall are the same views, given its `purpose`."""

from typing import Any

from django.contrib import messages
from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.signing import confirm_password
from apps.core.access import DRAFTERS, MANAGERS, READERS, STAFF, Request, allow
from apps.core.forms import show_refusal
from apps.core.pages import paginate, query_id
from apps.rechecks import amending, listing, plot, services, workbook
from apps.rechecks.forms import AmendingForm, DecisionForm
from apps.rechecks.models import Case, Purpose, Recheck
from apps.rechecks.standing import standings
from labunc.notices import Refusal


def visible(request: Request, purpose: Purpose, pk: int) -> Recheck:
    rechecks = Recheck.objects.visible_to(request.user).select_related("job", "started_by")
    return get_object_or_404(rechecks, purpose=purpose, pk=pk)


@allow(READERS)
def index(request: Request, purpose: Purpose) -> HttpResponse:
    rechecks = Recheck.objects.visible_to(request.user).filter(purpose=purpose)
    page = paginate(request, rechecks.select_related("job", "started_by"))
    return render(request, f"{purpose}/list.html", {"page": page, "standings": standings(page)})


@allow(READERS)
def detail(request: Request, purpose: Purpose, pk: int) -> HttpResponse:
    recheck = visible(request, purpose, pk)
    return _recheck_page(request, recheck, DecisionForm(recheck))


def _recheck_page(request: Request, recheck: Recheck, form: DecisionForm) -> HttpResponse:
    cases = listing.chosen(recheck, request.GET)
    page = paginate(request, listing.with_decisions(cases))
    context: dict[str, Any] = {
        "recheck": recheck,
        "standing": standings([recheck])[0],
        "effects": listing.effect_counts(recheck),
        "computed": listing.computed_counts(recheck),
        "page": page,
        "lines": listing.listed(page),
        "form": form,
        "amending": amending.progress_of(recheck),
        "amending_form": AmendingForm(request.user),
        "undecided": cases.filter(decision=None).count(),
        "seen": recheck.cases.aggregate(last=Max("pk"))["last"],
    }
    return render(request, f"{recheck.purpose}/detail.html", context)


@allow(READERS)
def case(request: Request, purpose: Purpose, pk: int, case_id: int) -> HttpResponse:
    recheck = visible(request, purpose, pk)
    return _case_page(request, recheck, case_id, DecisionForm(recheck))


def _case_page(
    request: Request, recheck: Recheck, case_id: int, form: DecisionForm
) -> HttpResponse:
    shown: Case = get_object_or_404(listing.with_decisions(recheck.cases.all()), pk=case_id)
    context = {
        "recheck": recheck,
        "line": listing.listed([shown])[0],
        "figure": plot.of_verdicts(shown.comparison),
        "form": form,
        "next_case": recheck.cases.undecided().exclude(pk=case_id).first(),
    }
    return render(request, "rechecks/case.html", context)


@allow(MANAGERS)
@require_POST
def decide(request: Request, purpose: Purpose, pk: int) -> HttpResponse:
    """From a recheck's page, or from that of the one `case`."""
    recheck, case_id = visible(request, purpose, pk), query_id(request, "case")
    form = DecisionForm(recheck, data=request.POST)
    if form.is_valid():
        try:
            confirm_password(request)
            choice, reason = form.cleaned_data["choice"], form.cleaned_data["reason"]
            services.decide(request.user, recheck, form.chosen, choice, reason)
        except Refusal as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The decision is recorded."))
            return redirect(recheck.cases.filter(pk=case_id or 0).first() or recheck)
    if case_id:
        return _case_page(request, recheck, case_id, form)
    return _recheck_page(request, recheck, form)


@allow(READERS)
def progress(request: Request, purpose: Purpose, pk: int) -> HttpResponse:
    """Polled by its own template; reloads the page at the end."""
    recheck = visible(request, purpose, pk)
    if recheck.is_under_way:
        return render(request, "rechecks/_progress.html", {"recheck": recheck})
    if (drafting := amending.progress_of(recheck)).is_under_way:
        context = {"recheck": recheck, "amending": drafting}
        return render(request, "rechecks/_drafting.html", context)
    return HttpResponseClientRefresh()


@allow(DRAFTERS)
@require_POST
def amend(request: Request, purpose: Purpose, pk: int) -> HttpResponse:
    recheck, form = visible(request, purpose, pk), AmendingForm(request.user, data=request.POST)
    if form.is_valid():
        amending.start(request.user, recheck, **form.cleaned_data)
    else:
        messages.error(request, _("Choose an analyst or a technical manager as the author."))
    return redirect(recheck)


@allow(STAFF)
@require_POST
def start(request: Request) -> HttpResponse:
    return redirect(services.start(request.user))


@allow(STAFF)
@require_POST
def pause(request: Request, purpose: Purpose, pk: int) -> HttpResponse:
    return redirect(services.pause(request.user, visible(request, purpose, pk)))


@allow(STAFF)
@require_POST
def resume(request: Request, purpose: Purpose, pk: int) -> HttpResponse:
    return redirect(services.resume(request.user, visible(request, purpose, pk)))


@allow(READERS)
def export(request: Request, pk: int) -> HttpResponse:
    return workbook.download(visible(request, Purpose.UPGRADE, pk), request.GET.get("show", ""))
