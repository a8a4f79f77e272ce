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
COUNTED = 500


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
    number = min(query_id(request, "page") or 1, 10**6)
    return _Pages(rows, most=max(COUNTED, number * PAGE_SIZE + 1)).get_page(number)


class _Pages(Paginator[Any]):
    """Counts only as far as `most`: counting a million rows takes longer than the page may."""

    def __init__(self, rows: QuerySet[Any], most: int) -> None:
        super().__init__(rows, PAGE_SIZE)
        # The keys alone are quick to skip over; the page's own rows are then fetched by them.
        self._rows, self._keys = rows, list(rows.values_list("pk", flat=True)[:most])
        self.is_capped = len(self._keys) == most

    @property
    def count(self) -> int:
        return len(self._keys)

    def page(self, number: Any) -> Page[Any]:
        keys = self._keys[(number - 1) * PAGE_SIZE : number * PAGE_SIZE]
        return Page(list(self._rows.filter(pk__in=keys)), number, self)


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
