from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext
from django_htmx.http import HttpResponseClientRefresh
from rest_framework.views import APIView

from apps.core import submissions
from apps.core.pages import back
from apps.core.transactions import exclusive
from labunc.notices import Refusal

View = Callable[..., HttpResponse]


class AccessMiddleware(MiddlewareMixin):
    """Close every view that `allow` or `public` has not opened."""

    def process_view(self, request: HttpRequest, view: View, *_url: Any) -> HttpResponse | None:
        is_api = issubclass(getattr(view, "cls", object), APIView)  # closed by RolePermission
        if is_api or getattr(view, "public", False):
            return None
        if not request.user.is_authenticated:
            if "HX-Request" in request.headers:
                # Leaving the page would lose what was typed; the script says what to do.
                return HttpResponse(status=401)
            return redirect_to_login(request.get_full_path())
        if not request.user.has_role(getattr(view, "roles", ())):
            raise PermissionDenied
        return None


class SubmissionMiddleware(MiddlewareMixin):
    """Let a form with `{% form_token %}` take effect once, and show a refusal that no form took."""

    def process_view(
        self, request: HttpRequest, view: View, args: Any, kwargs: Any
    ) -> HttpResponse | None:
        # Live updates change nothing, and must not queue for the write lock.
        if "HX-Request" in request.headers or "once" not in request.POST:
            return None
        # With the fields in the key, going back and sending something else is a new request.
        files = [(file.name, file.size) for file in request.FILES.values()]  # type: ignore[union-attr]
        key = submissions.fingerprint(request.user.pk, request.path, [*request.POST.lists()], files)
        try:
            with exclusive():
                if location := submissions.earlier_answer(key):
                    return HttpResponseRedirect(location)
                response = view(request, *args, **kwargs)
                if isinstance(response, HttpResponseRedirect):
                    submissions.remember(key, response.url)
                return response
        except Refusal as refusal:
            return self.process_exception(request, refusal)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refusal):
            return None
        for notice in error.notices:
            messages.error(request, notice.text(gettext))
        return HttpResponseClientRefresh() if "HX-Request" in request.headers else back(request)
