from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _


class PersonMiddleware(MiddlewareMixin):
    """Speak the person's language, and sign them out when their access has run out."""

    def process_request(self, request: HttpRequest) -> None:
        if not request.user.is_authenticated:
            return
        translation.activate(request.user.language)
        if not request.user.has_access:
            auth.logout(request)
            messages.error(request, _("Your access has ended. An administrator can extend it."))

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # A laboratory's computers are shared: Back must not show records after signing out.
        if request.user.is_authenticated and "Cache-Control" not in response:
            add_never_cache_headers(response)
        return response
