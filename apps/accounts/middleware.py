from time import time

from django.conf import settings
from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _


class PersonMiddleware(MiddlewareMixin):
    """Speak the person's language, and sign them out when idle or their access has run out."""

    def process_request(self, request: HttpRequest) -> None:
        if not request.user.is_authenticated:
            return
        translation.activate(request.user.language)
        if not request.user.has_access:
            auth.logout(request)
            messages.error(request, _("Your access has ended. An administrator can extend it."))
        elif _idle_seconds(request) > settings.IDLE_SECONDS:
            auth.logout(request)
            messages.info(request, _("You were signed out because the session was idle."))

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # A laboratory's computers are shared: Back must not show records after signing out.
        if request.user.is_authenticated and "Cache-Control" not in response:
            add_never_cache_headers(response)
        return response


def _idle_seconds(request: HttpRequest) -> float:
    now = time()
    idle = now - request.session.setdefault("active_at", now)
    # A progress bar that polls is not a person. And a write each minute is enough.
    if idle > min(60, settings.IDLE_SECONDS / 10) and not request.path.startswith("/jobs/"):
        request.session["active_at"] = now
    return idle
