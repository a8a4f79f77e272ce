"""What people do for themselves: password, language and tokens."""

from typing import Any

from allauth.decorators import rate_limit
from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.forms import EmailForm, TokenForm
from apps.accounts.models import Token, User
from apps.accounts.services import people, tokens
from apps.accounts.signing import confirm_password
from apps.core.access import EVERYONE, Request, allow, public
from apps.core.pages import back, form_page, posted


class SetPasswordView(PasswordResetConfirmView):
    template_name = "accounts/set_password.html"

    def get_user(self, uidb64: str) -> User | None:
        person = super().get_user(uidb64)
        return person if isinstance(person, User) and person.has_access else None

    def form_valid(self, form: Any) -> HttpResponse:
        people.set_password(form.user, form.cleaned_data["new_password1"])
        if not form.user.has_totp:  # a link is no substitute for the second step
            auth.login(self.request, form.user)
        return redirect(settings.LOGIN_REDIRECT_URL)


@public
@rate_limit(action="forgot_password")
def forgot_password(request: HttpRequest) -> HttpResponse:
    def act(data: dict[str, str]) -> str:
        people.request_password_link(data["email"])
        messages.success(request, _("If that address has an account, a link is on its way."))
        return settings.LOGIN_URL

    form = EmailForm(**posted(request))
    template = "accounts/forgot_password.html"
    return form_page(request, form, act, template, mail_enabled=settings.MAIL_ENABLED)


@public
@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    response = back(request)
    if (language := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, 365 * 86400, samesite="Lax")
        if request.user.is_authenticated:
            people.set_language(request.user, language)
    return response


@allow(EVERYONE)
def alive(request: Request) -> HttpResponse:
    """Asked by the page's script while someone types, so that the session is not idle."""
    return HttpResponse(status=204)


@allow(EVERYONE)
def account(request: Request) -> HttpResponse:
    def act(data: dict[str, Any]) -> str:
        confirm_password(request)
        request.session["new_token"] = tokens.create(
            request.user, name=data["name"], days=data["days"]
        )
        return "accounts:account"

    return form_page(
        request,
        TokenForm(**posted(request)),
        act,
        "accounts/account.html",
        tokens=Token.objects.visible_to(request.user).usable(),
        secret=request.session.pop("new_token", ""),
    )


@allow(EVERYONE)
@require_POST
def revoke_token(request: Request, pk: int) -> HttpResponse:
    tokens.revoke(request.user, get_object_or_404(Token.objects.visible_to(request.user), pk=pk))
    return redirect("accounts:account")
