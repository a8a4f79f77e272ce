"""The laboratory's decimal mark, for every place where a number is typed, pasted or imported.

    read_number(text, decimal_mark.current())     # what a person has just typed
    to_keep(text, decimal_mark.current())         # before typed text goes into a record
    to_edit(text, decimal_mark.current())         # before a record's text goes into a field
    read_number(text)                             # a record's text: never with the mark

`NumberField`, the grid and the import page do this themselves.
"""

from collections.abc import Callable
from contextvars import ContextVar
from functools import cache

from django.http import HttpRequest, HttpResponse

from labunc.tables.numbers import Mark

MARKS: dict[str, Mark] = {".": ".", ",": ","}
FIELD = "page_decimal_mark"

_settings: list[Callable[[], str]] = []
_of_page: ContextVar[Callable[[], Mark | None]] = ContextVar("mark")


def comes_from(setting: Callable[[], str]) -> None:
    """Called at start by the app that keeps the setting, which lies above this one."""
    _settings[:] = [setting]


def current() -> Mark | None:
    """None until the laboratory has chosen. It works in a request, a worker or a command."""
    return _of_page.get(_chosen)()


def of_page() -> Mark | None:
    """The same for a form's fields, which outside a request have no page and so no mark."""
    return _of_page.get(lambda: None)()


def _chosen() -> Mark | None:
    return MARKS.get(_settings[0]())


def middleware(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Read a form under the mark with which its page was shown, even if that has changed since."""

    def respond(request: HttpRequest) -> HttpResponse:
        token = _of_page.set(cache(lambda: MARKS.get(request.POST.get(FIELD, "")) or _chosen()))
        try:
            return get_response(request)
        finally:
            _of_page.reset(token)

    return respond
