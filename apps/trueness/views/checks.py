from django.contrib import messages
from django.db.models import Exists, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import signed
from apps.core.access import DRAFTERS, MANAGERS, READERS, Request, allow
from apps.core.downloads import PDF, download
from apps.core.pages import form_page, paginate, posted, query_id, search_text
from apps.crms.models import CertificateVersion
from apps.trueness import presentation
from apps.trueness.forms.budgets import NordtestForm, RecoveryForm
from apps.trueness.forms.checks import ActionForm, CheckForm
from apps.trueness.forms.scope import ScopeLinksForm
from apps.trueness.models import Action, Check
from apps.trueness.services import budgets, checks
from apps.versions.pages import draft_page, posted_revision, visible

_FORM = "trueness/check_form.html"
_SEARCHED = ("method", "certificate__name", "certificate__product_code", "entries")


@allow(READERS)
def index(request: Request) -> HttpResponse:
    found = Check.objects.visible_to(request.user).for_list()
    if text := search_text(request):
        found = found.filter(Q.create([(f"{name}__icontains", text) for name in _SEARCHED], Q.OR))
    found = found.annotate(has_action=Exists(Action.objects.filter(subject=OuterRef("pk"))))
    return render(request, "trueness/checks.html", {"page": paginate(request, found)})


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    check = visible(request, Check, pk)
    context = {
        "record": check,
        "outcomes": presentation.outcomes(check),
        "budgets": check.budgets.visible_to(request.user),
    }
    return render(request, "trueness/check.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    current = CertificateVersion.objects.current()
    certificate = current.filter(pk=query_id(request, "certificate") or 0).first()
    if certificate is None:
        return render(request, "trueness/choose_certificate.html", {"certificates": current})
    return form_page(
        request,
        CheckForm(certificate, None, **posted(request)),
        lambda content: checks.create(request.user, **content),
        _FORM,
        title=_("New trueness check"),
        cancel=reverse("checks:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    """Editing moves a check on to the current version of its certificate."""
    check = visible(request, Check, pk)
    certificate = check.certificate.siblings.current().first() or check.certificate
    form = CheckForm(certificate, check, **posted(request))
    return draft_page(request, check, form, template=_FORM, title=check)


@allow(MANAGERS)
@require_POST
@signed
def approve(request: Request, pk: int) -> HttpResponse:
    check = checks.approve(request.user, visible(request, Check, pk), posted_revision(request))
    messages.success(request, _("%(label)s is approved.") % {"label": check.label})
    return redirect(check)


@allow(DRAFTERS)
def action(request: Request, pk: int) -> HttpResponse:
    check = visible(request, Check, pk)
    return form_page(
        request,
        ActionForm(**posted(request)),
        lambda data: checks.record_action(request.user, check, data["text"]),
        title=f"{_('Record the action taken')}: {check}",
        button=_("Save"),
        cancel=check.get_absolute_url(),
    )


@allow(DRAFTERS)
def scope(request: Request, pk: int) -> HttpResponse:
    check = visible(request, Check, pk)
    return form_page(
        request,
        ScopeLinksForm(**posted(request), initial={"scope_items": check.scope_items.all()}),
        lambda data: checks.link_to_scope(request.user, check, **data),
        title=f"{_('Link to the scope')}: {check}",
        intro=_("The assessor finds it under these entries of the scope."),
        button=_("Save"),
        cancel=check.get_absolute_url(),
    )


@allow(READERS)
def pdf(request: Request, pk: int) -> HttpResponse:
    check = visible(request, Check, pk)
    return download(presentation.pdf(check), f"{check.label}.pdf", PDF)


@allow(DRAFTERS)
def nordtest(request: Request, pk: int) -> HttpResponse:
    finding = _finding(request, pk)
    return form_page(
        request,
        NordtestForm(finding, query_id(request, "chart"), **posted(request)),
        lambda data: budgets.draft_nordtest(request.user, **data),
        title=_("Draft a budget (Nordtest)"),
        intro=_(
            "The within-laboratory reproducibility and the uncertainty of the bias, with k = 2."
        ),
        button=_("Make the draft"),
        cancel=finding.check.get_absolute_url(),
    )


@allow(DRAFTERS)
def recovery(request: Request, pk: int) -> HttpResponse:
    finding, form = _finding(request, pk), RecoveryForm(**posted(request))
    if not form.offered:
        messages.info(request, _("There is no draft budget. Start one, or revise an approved one."))
        return redirect(finding.check)
    return form_page(
        request,
        form,
        lambda data: budgets.add_recovery(request.user, finding, *data["output"]),
        title=f"{_('Correct a budget for recovery')}: {finding}",
        intro=_(
            "The result is divided by the recovery: the mean over the certified value. Do not "
            "correct a Nordtest budget, which counts the bias already."
        ),
        button=_("Add the correction"),
        cancel=finding.check.get_absolute_url(),
    )


def _finding(request: Request, pk: int) -> budgets.CheckedValue:
    check = visible(request, Check, pk)
    name = request.GET.get("property") or check.results[0]["certified"]["name"]
    return budgets.CheckedValue(check, check.result_for(name)["certified"]["name"])
