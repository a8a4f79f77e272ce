"""The steps of review, as routes that each reviewable model adds to its own."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import signed
from apps.core.access import DRAFTERS, MANAGERS, Request, allow
from apps.core.forms import MOST_TEXT, ReasonForm
from apps.core.pages import form_page, posted
from apps.versions import drafts, services
from apps.versions.models import Reviewable, Version
from apps.versions.pages import posted_revision, visible


def review_urls(model: type[Reviewable]) -> list[URLPattern]:
    views: list[Callable[..., HttpResponse]] = [submit, send_back, discard]
    if issubclass(model, Version):
        views += [approve, revise, retire]
    return [
        path(f"<int:pk>/{view.__name__.replace('_', '-')}/", view, {"model": model}, view.__name__)
        for view in views
    ]


@allow(DRAFTERS)
@require_POST
def submit(request: Request, model: type[Reviewable], pk: int) -> HttpResponse:
    record = drafts.submit(request.user, visible(request, model, pk))
    messages.success(request, _("Submitted. It now waits for a technical manager."))
    return redirect(record)


@allow(MANAGERS)
def send_back(request: Request, model: type[Reviewable], pk: int) -> HttpResponse:
    intro = _("Say what has to change. Its authors see this on the draft.")
    return reason_page(request, visible(request, model, pk), drafts.send_back, _("Return"), intro)


@allow(DRAFTERS)
@require_POST
def discard(request: Request, model: type[Reviewable], pk: int) -> HttpResponse:
    drafts.discard(request.user, visible(request, model, pk))
    messages.success(request, _("The draft was discarded."))
    return redirect(f"{model.namespace}:list")


@allow(MANAGERS)
@require_POST
@signed
def approve(request: Request, model: type[Version], pk: int) -> HttpResponse:
    note = request.POST.get("note", "").replace("\0", "").strip()[:MOST_TEXT]
    version = visible(request, model, pk)
    services.approve(request.user, version, posted_revision(request), note)
    messages.success(request, _("%(label)s is approved.") % {"label": version.label})
    return redirect(version)


@allow(DRAFTERS)
def revise(request: Request, model: type[Version], pk: int) -> HttpResponse:
    intro = _("This starts a new version. The present one stays in use until that is approved.")
    return reason_page(request, visible(request, model, pk), services.revise, _("Revise"), intro)


@allow(MANAGERS)
def retire(request: Request, model: type[Version], pk: int) -> HttpResponse:
    intro = _("New work can no longer use it. Records that rest on it stay as they are.")
    return reason_page(request, visible(request, model, pk), services.retire, _("Retire"), intro)


def reason_page(
    request: Request, record: Any, service: Callable[..., Any], button: str, intro: str
) -> HttpResponse:
    """Ask for a reason, then call `service(actor, record, reason)` and go to what it returns."""
    return form_page(
        request,
        ReasonForm(**posted(request)),
        lambda data: service(request.user, record, data["reason"]),
        title=f"{button}: {record}",
        intro=intro,
        button=button,
        cancel=record.get_absolute_url(),
    )
