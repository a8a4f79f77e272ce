"""What the pages of reviewable records have in common."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.db.models import Q
from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.core.access import Request
from apps.core.forms import show_refusal
from apps.core.pages import paginate, search_text
from apps.versions import drafts
from apps.versions.models import Reviewable, Version
from labunc.notices import Refusal

R = TypeVar("R", bound=Reviewable)


def visible(request: Request, model: type[R], pk: int) -> R:
    manager: Any = model._default_manager
    return get_object_or_404(manager.visible_to(request.user), pk=pk)


def posted_revision(request: Request) -> int:
    """The revision that the person's page showed; 0, which none has, if it does not say."""
    text = request.POST.get("revision", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


def draft_page(
    request: Request,
    record: Reviewable,
    form: BaseForm,
    content: Callable[[dict[str, Any]], dict[str, Any]] = dict,
    template: str = "form.html",
    save: Callable[..., Reviewable] = drafts.save,
    **context: Any,
) -> HttpResponse:
    """Edit a draft: `content` turns the form's data into the record's fields.

    The template sends `revision` back in a hidden field. After a conflict that is the present
    revision, so that what was typed stays on the page and saving again is a deliberate act.
    """
    revision = posted_revision(request) if form.is_bound else record.revision
    if form.is_valid():
        try:
            fields = content(form.cleaned_data)
            return redirect(save(request.user, record, revision, **fields))
        except Refusal as refusal:
            show_refusal(form, refusal)
            if refusal.notices[0].code == "conflict":
                revision, context["saved_draft"] = record.revision, record.get_absolute_url()
    context |= {"form": form, "record": record, "revision": revision}
    return render(request, template, {"cancel": record.get_absolute_url(), **context})


def list_page(
    request: Request, model: type[Version], template: str, also_searched: Sequence[str] = ()
) -> HttpResponse:
    """The newest version of each series, for a template that extends `versions/list.html`."""
    found = model.objects.visible_to(request.user).newest().with_lapse()
    if related := [
        name for name in model.content_fields if model._meta.get_field(name).many_to_one
    ]:
        found = found.select_related(*related)
    if text := search_text(request):
        digits = text.upper().removeprefix(f"{model.prefix}-")
        series = int(digits) if digits.isascii() and digits.isdigit() and len(digits) < 10 else 0
        matches = [(f"{name}__icontains", text) for name in ("name", *also_searched)]
        found = found.filter(Q.create([*matches, ("series", series)], Q.OR))
    return render(request, template, {"page": paginate(request, found.order_by("-series"))})
