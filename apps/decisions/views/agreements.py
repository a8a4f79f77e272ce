from typing import Any

from django.contrib import messages
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import CUSTOMERS, DRAFTERS, EVERYONE, Request, allow
from apps.core.downloads import PDF, download
from apps.core.pages import form_page, paginate, posted, search_text
from apps.customers.models import Customer
from apps.decisions import diagrams, guide, links, services
from apps.decisions.forms.agreements import (
    AnswerForm,
    EndForm,
    LinkForm,
    ProposalForm,
    RecordForm,
    TermsForm,
)
from apps.decisions.models import Agreement, Basis, RuleVersion, SpecificationVersion, Status
from apps.decisions.pdf import agreement_pdf
from apps.decisions.terms import check_terms
from apps.decisions.views.lookups import named_in_query
from apps.decisions.views.texts import asked_language, text_context
from apps.decisions.wording.explanation import explain
from labunc.notices import Refusal

_FILTERS = (Status.IN_FORCE, Status.AWAITING, Status.DECLINED)


def _agreement(request: Request, pk: int) -> Agreement:
    return get_object_or_404(Agreement.objects.visible_to(request.user).with_records(), pk=pk)


def _language(request: Request) -> str:
    return asked_language(request) or request.user.language


@allow(EVERYONE)
def index(request: Request) -> HttpResponse:
    customers = Customer.objects.visible_to(request.user)
    found = Agreement.objects.visible_to(request.user).with_records()
    customer = named_in_query(request, "customer", customers)
    if request.GET.get("customer"):
        found = found.filter(customer=customer) if customer else found.none()
    found = {
        Status.IN_FORCE.value: found.in_force_on(timezone.localdate()),
        Status.AWAITING.value: found.awaiting_answer(),
        Status.DECLINED.value: found.declined(),
    }.get(request.GET.get("status", ""), found)
    if text := search_text(request):
        digits = text.upper().removeprefix("AG-")
        found = found.filter(
            Q(number=int(digits) if digits.isdecimal() and len(digits) < 10 else 0)
            | Q(customer__name__icontains=text)
            | Q(specification__name__icontains=text)
            | Q(source_name__icontains=text)
            | Q(rule__name__icontains=text)
        )
    page = paginate(request, found.defer("texts", "answer__text"))
    context = {"page": page, "customer": customer, "customers": customers, "statuses": _FILTERS}
    return render(request, "decisions/agreements.html", context)


def _page(request: Request, agreement: Agreement) -> dict[str, Any]:
    return {
        **text_context(agreement, _language(request)),
        "pending": agreement.replacements.awaiting_answer().first(),
        "new_link": request.session.pop(f"answer-link:{agreement.pk}", None),
    }


@allow(EVERYONE)
def detail(request: Request, pk: int) -> HttpResponse:
    context = _page(request, _agreement(request, pk))
    return render(request, "decisions/agreement.html", {**context, "form": AnswerForm()})


@allow(CUSTOMERS)
@require_POST
def answer(request: Request, pk: int) -> HttpResponse:
    agreement = _agreement(request, pk)

    def act(_data: dict[str, Any]) -> Agreement:
        services.answer(request.user, agreement, **form.arguments())
        messages.success(request, _("Thank you. The laboratory has your answer."))
        return agreement

    form = AnswerForm(request.POST)
    return form_page(request, form, act, "decisions/agreement.html", **_page(request, agreement))


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    old = named_in_query(request, "replaces", Agreement.objects.all())
    choices: dict[str, Any] = {
        "customer": Customer.objects.all(),
        "specification": SpecificationVersion.objects.current(),
        "rule": RuleVersion.objects.current(),
    }
    initial: dict[str, Any] = {"guided_choice": guide.chosen(request.GET.get("choice"))}
    for name, rows in choices.items():
        only = rows.first() if rows.count() == 1 else None
        initial[name] = named_in_query(request, name, rows) or only
    if initial["guided_choice"] in (Basis.REGULATION, Basis.STANDARD):
        initial["basis"] = initial["guided_choice"]
    if old:
        initial |= ProposalForm.initial_after(old)
    form = ProposalForm(**posted(request), initial=initial)
    return form_page(
        request,
        form,
        lambda _data: services.propose(request.user, replaces=old, **form.arguments()),
        "decisions/agreement_form.html",
        old=old,
        has={name: choices[name].exists() for name in ("customer", "rule")},
        cancel=old.get_absolute_url() if old else reverse("agreements:list"),
    )


@allow(DRAFTERS)
@require_POST
def preview(request: Request) -> HttpResponse:
    """What the customer would read, for the terms that are being typed."""
    form, language = TermsForm(request.POST), request.user.language
    context: dict[str, Any] = {}
    if form.is_valid():
        old = named_in_query(request, "replaces", Agreement.objects.all())
        agreement = Agreement.of(**form.cleaned_data, replaces=old)
        try:
            check_terms(agreement)
            agreement.texts = {language: explain(agreement)}
            context = {
                "agreement": agreement,
                "sections": diagrams.illustrated(agreement, language),
            }
        except Refusal as refusal:
            context["faults"] = refusal.notices
    return render(request, "decisions/_agreement_preview.html", context)


@allow(DRAFTERS)
def record(request: Request, pk: int) -> HttpResponse:
    agreement = _agreement(request, pk)
    return form_page(
        request,
        RecordForm(**posted(request)),
        lambda data: services.record(request.user, agreement, **data),
        "decisions/record_form.html",
        title=f"{_('Record an agreement')}: {agreement.code}",
        intro=_("For an agreement that was made outside the portal, or that needs no consent."),
        button=_("Save"),
        cancel=agreement.get_absolute_url(),
    )


@allow(DRAFTERS)
def link(request: Request, pk: int) -> HttpResponse:
    agreement = _agreement(request, pk)

    def act(data: dict[str, Any]) -> Agreement:
        if path := services.make_link(request.user, agreement, **data):
            request.session[f"answer-link:{agreement.pk}"] = request.build_absolute_uri(path)
        else:
            messages.success(request, _("A link was sent to %(email)s.") % data)
        return agreement

    intro = _(
        "For a person without an account. The link works for one answer, within %(days)s days, "
        "and ends any earlier link."
    )
    return form_page(
        request,
        LinkForm(**posted(request)),
        act,
        title=f"{_('Ask by a link')}: {agreement.code}",
        intro=intro % {"days": links.LIFETIME.days},
        button=_("Make the link"),
        cancel=agreement.get_absolute_url(),
    )


@allow(DRAFTERS)
def end(request: Request, pk: int) -> HttpResponse:
    agreement = _agreement(request, pk)
    form = EndForm(**posted(request))
    action = _("End the agreement") if agreement.is_agreed else _("Close the proposal")
    if not agreement.is_agreed:
        del form.fields["day"]
    return form_page(
        request,
        form,
        lambda data: services.end(request.user, agreement, **data),
        title=f"{action}: {agreement.code}",
        intro=_("This cannot be undone. Reports that rest on it stay as they are."),
        button=action,
        cancel=agreement.get_absolute_url(),
    )


@allow(EVERYONE)
def pdf(request: Request, pk: int) -> HttpResponse:
    agreement = _agreement(request, pk)
    return download(agreement_pdf(agreement, _language(request)), f"{agreement.code}.pdf", PDF)


@allow(EVERYONE)
def evidence(request: Request, pk: int) -> HttpResponse:
    file = _agreement(request, pk).evidence
    if file is None:
        raise Http404
    return file.download()
