from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from apps.laboratory.models import Laboratory

_OPEN_BEFORE_SETUP = {"home:setup", "jobs:health", "accounts:language"}


class FirstStartMiddleware(MiddlewareMixin):
    """Until there is a laboratory, every page leads to the one that creates it."""

    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        is_open = request.resolver_match and request.resolver_match.view_name in _OPEN_BEFORE_SETUP
        if is_open or request.user.is_authenticated or Laboratory.objects.exists():
            return None
        return redirect("home:setup")
