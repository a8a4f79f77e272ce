"""What views have in common."""

from collections.abc import Callable
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from apps.core.forms import show_refusal
from labunc.notices import Refusal

PAGE_SIZE = 50


def posted(request: HttpRequest) -> dict[str, Any]:
    """The arguments that bind a form to a POST, and leave it unbound otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def form_page(
    request: HttpRequest,
    form: BaseForm,
    act: Callable[[dict[str, Any]], Any],
    template: str = "form.html",
    **context: Any,
) -> HttpResponse:
    """Show `form`; once it is valid, `act` on its data and go to the record or URL it returns.

    A refusal is shown beside its field, with what was typed. `form.html` takes `title`, `button`,
    and optionally `intro` and `cancel` (a URL).
    """
    if form.is_valid():
        try:
            return redirect(act(form.cleaned_data))
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, template, {"form": form, **context})


def paginate(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))


def search_text(request: HttpRequest) -> str:
    """What was typed into the search box. PostgreSQL cannot compare a NUL."""
    return request.GET.get("q", "").replace("\0", "").strip()[:200]


def query_id(request: HttpRequest, name: str) -> int | None:
    """A record's id from the query string, if it holds one."""
    text = request.GET.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else None


def back(request: HttpRequest) -> HttpResponseRedirect:
    """Return to the page from which the request came."""
    origin = request.headers.get("Referer", "")
    safe = url_has_allowed_host_and_scheme(origin, {request.get_host()})
    loops = request.method == "GET" and origin == request.build_absolute_uri()
    return HttpResponseRedirect(origin if safe and not loops else "/")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "403_csrf.html", status=403)
