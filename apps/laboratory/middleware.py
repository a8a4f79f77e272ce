from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from apps.core.access import READERS
from apps.laboratory.models import Laboratory

_NEEDED_TO_SET_IT_UP = {
    "mfa_activate_totp",
    "account_reauthenticate",
    "account_logout",
    "accounts:language",
}


class TwoStepMiddleware(MiddlewareMixin):
    """Where the laboratory requires it, staff and assessors must set up two-step sign-in first."""

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        user, route = request.user, request.resolver_match
        if not (user.is_authenticated and user.has_role(READERS)):
            return None
        if route and route.view_name in _NEEDED_TO_SET_IT_UP:
            return None
        if Laboratory.objects.filter(requires_totp=True).exists() and not user.has_totp:
            return redirect("mfa_activate_totp")
        return None
