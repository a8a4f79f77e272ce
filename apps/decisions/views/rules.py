from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.downloads import PDF, download
from apps.core.pages import form_page, posted
from apps.decisions import guide, library, services
from apps.decisions.forms.rules import ParametersForm, RuleForm, rule_content
from apps.decisions.models import RuleVersion
from apps.decisions.pdf import rule_pdf
from apps.decisions.views.lookups import named_in_query
from apps.versions import services as versions
from apps.versions.models import State
from apps.versions.pages import draft_page, list_page, visible

_FORM = "decisions/rule_form.html"


@allow(READERS)
def index(request: Request) -> HttpResponse:
    return list_page(request, RuleVersion, "decisions/rules.html")


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = visible(request, RuleVersion, pk)
    context = {"record": record, "agreements": record.agreements.with_records()[:20]}
    return render(request, "decisions/rule.html", context)


@allow(READERS)
def pdf(request: Request, pk: int) -> HttpResponse:
    rule = visible(request, RuleVersion, pk)
    return download(rule_pdf(rule), f"{rule.label}.pdf", PDF)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    entry = library.LIBRARY.get(request.GET.get("like", ""))
    like = entry.draft() if entry else named_in_query(request, "copy", RuleVersion.objects.all())
    initial = RuleForm.initial_for(like) if like else {}
    initial["guided_choice"] = guide.chosen(request.GET.get("choice"))
    return form_page(
        request,
        RuleForm(**posted(request), initial=initial),
        lambda data: versions.create(request.user, RuleVersion(**rule_content(data))),
        _FORM,
        title=_("New decision rule"),
        cancel=reverse("rules:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    record = visible(request, RuleVersion, pk)
    form = RuleForm(**posted(request), initial=RuleForm.initial_for(record))
    return draft_page(request, record, form, rule_content, _FORM, title=record)


@allow(DRAFTERS)
def preview(request: Request) -> HttpResponse:
    """The documentation of the rule that is being typed."""
    form = ParametersForm(request.GET)
    rule = RuleVersion(**rule_content(form.cleaned_data)) if form.is_valid() else None
    return render(request, "decisions/_rule_preview.html", {"form": form, "rule": rule})


@allow(DRAFTERS)
@require_POST
def take(request: Request) -> HttpResponse:
    key = request.POST.get("key", "")
    if key not in library.LIBRARY:
        raise Http404
    rule = services.take_rule(request.user, key, guide.chosen(request.POST.get("choice")))
    if rule.state == State.IN_REVIEW:
        messages.success(request, _("Submitted. It now waits for a technical manager."))
    return redirect(rule)


@allow(DRAFTERS)
def choose(request: Request) -> HttpResponse:
    """One step of the guided choice: a question, or what its outcome offers."""
    place = request.GET.get("at", guide.START)
    path = guide.path_to(place)
    if not path and place != guide.START:
        raise Http404
    context: dict[str, Any] = {"place": place, "path": path, "question": guide.question_at(place)}
    if place in library.LIBRARY:
        context |= {"rule": library.LIBRARY[place].draft(), "own": library.taken().get(place)}
    return render(request, "decisions/guide.html", context)
