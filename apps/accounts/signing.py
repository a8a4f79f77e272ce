"""The password, asked again before an act that binds the laboratory."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from allauth.core import ratelimit
from django.http import HttpResponse
from rest_framework.authentication import SessionAuthentication
from rest_framework.request import Request as ApiRequest

from apps.core.access import Request
from labunc.notices import N_, Refusal

_GUESSES = "confirm_password"


def confirm_password(request: Request) -> None:
    """Refuse unless the form holds the person's password. Only wrong ones count to the limit."""
    if not ratelimit.consume(request, action=_GUESSES):
        message = N_("Too many wrong passwords. Wait a few minutes.")
        raise Refusal.of("throttled", message, field="password")
    if not request.user.check_password(request.POST.get("password", "")):
        raise Refusal.of("wrong_password", N_("The password is wrong."), field="password")
    ratelimit.clear(request, action=_GUESSES)


def signed(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For a POST view whose form includes `accounts/_password.html`."""

    @wraps(view)
    def confirming(request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        confirm_password(request)
        return view(request, *args, **kwargs)

    return confirming


def require_token(request: ApiRequest) -> None:
    """In the API a token stands for the password, having been made with it. A session does not."""
    if isinstance(request.successful_authenticator, SessionAuthentication):
        message = N_("Approve on the record's page, which asks for your password, or use a token.")
        raise Refusal.of("token_required", message)
