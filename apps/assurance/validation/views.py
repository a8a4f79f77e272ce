from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import signed
from apps.assurance.models import OwnCase, Validation
from apps.assurance.registers import REGISTERS
from apps.assurance.validation import display, own_cases, pdf, services
from apps.assurance.validation.forms import OwnCaseForm
from apps.core import downloads
from apps.core.access import DRAFTERS, MANAGERS, READERS, STAFF, Request, allow
from apps.core.fields import to_json
from apps.core.forms import ReasonForm
from apps.core.pages import form_page, paginate, posted
from labunc.validation import installation


def _validation(request: Request, pk: int) -> Validation:
    return get_object_or_404(Validation.objects.visible_to(request.user).with_standing(), pk=pk)


def _case(request: Request, pk: int) -> OwnCase:
    return get_object_or_404(OwnCase.objects.visible_to(request.user), pk=pk)


@allow(READERS)
def overview(request: Request) -> HttpResponse:
    records = Validation.objects.visible_to(request.user)
    cases = OwnCase.objects.visible_to(request.user).select_related("retirement")
    context = {
        "registers": REGISTERS,
        "versions": installation.versions(),
        "deciding": records.deciding(),
        "job": services.run_jobs().visible_to(request.user).last(),
        "page": paginate(request, records.with_standing()),
        "cases": cases.defer("document"),
    }
    return render(request, "assurance/validation/overview.html", context)


@allow(STAFF)
@require_POST
def start(request: Request) -> HttpResponse:
    services.start(request.user)
    return redirect("assurance:validations")


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = _validation(request, pk)
    stored = set(record.pdfs.values_list("language", flat=True))
    jobs = services.print_jobs(record).visible_to(request.user)
    context = {
        "record": record,
        "subjects": display.by_subject(record.outcomes),
        "pdfs": [language for language in settings.LANGUAGES if language[0] in stored],
        "lacks_pdf": record.is_signed and len(stored) < len(settings.LANGUAGES),
        "job": jobs.under_way() or jobs.exclude(errors=[]).last(),
    }
    return render(request, "assurance/validation/detail.html", context)


@allow(MANAGERS)
@require_POST
@signed
def sign_off(request: Request, pk: int) -> HttpResponse:
    return redirect(services.sign_off(request.user, _validation(request, pk)))


@allow(STAFF)
@require_POST
def request_pdfs(request: Request, pk: int) -> HttpResponse:
    record = _validation(request, pk)
    services.request_pdfs(request.user, record)
    return redirect(record)


@allow(READERS)
def download(request: Request, pk: int) -> HttpResponse:
    return pdf.download(_validation(request, pk), request.GET.get("language"))


@allow(DRAFTERS)
def add_case(request: Request) -> HttpResponse:
    def act(data: dict[str, Any]) -> OwnCase:
        return own_cases.add(request.user, **data)

    return form_page(
        request,
        OwnCaseForm(**posted(request)),
        act,
        "assurance/validation/case_form.html",
        title=_("Add a case"),
        intro=_("Every later validation calculates this budget and compares it with your figures."),
        button=_("Add a case"),
        cancel=reverse("assurance:validations"),
    )


@allow(READERS)
def case(request: Request, pk: int) -> HttpResponse:
    found = _case(request, pk)
    context = {"case": found, "rows": [display.row(figure) for figure in found.figures]}
    return render(request, "assurance/validation/case.html", context)


@allow(READERS)
def case_document(request: Request, pk: int) -> HttpResponse:
    content = to_json(_case(request, pk).document).encode()
    return downloads.download(content, f"validation-case-{pk}.json", "application/json")


@allow(MANAGERS)
def retire_case(request: Request, pk: int) -> HttpResponse:
    found = _case(request, pk)
    return form_page(
        request,
        ReasonForm(**posted(request)),
        lambda data: own_cases.retire(request.user, found, data["reason"]),
        title=f"{_('Retire')}: {found}",
        intro=_("Later validations leave this case out. Earlier records keep it."),
        button=_("Retire"),
        cancel=found.get_absolute_url(),
    )
