"""The page that creates the laboratory, and the token that guards it."""

import re
from typing import Any

from django import forms
from django.contrib import auth
from django.contrib.auth.password_validation import validate_password
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.formats import get_format
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from apps.core.access import public
from apps.core.forms import TextField
from apps.core.pages import form_page, posted
from apps.laboratory import services
from apps.laboratory.models import Laboratory


def setup_token() -> str:
    """Known only to whoever can read the server's output or its secret key. Works once."""
    return salted_hmac("labunc.setup", "", algorithm="sha256").hexdigest()[:32]


class SetupForm(forms.Form):
    token = forms.CharField(
        label=_("Setup token"), help_text=_("Printed in the terminal where labunc was started.")
    )
    laboratory = forms.CharField(label=_("Laboratory's name"), max_length=200)
    address = TextField(label=_("Laboratory's address"), max_length=500)
    decimal_mark = forms.fields_for_model(Laboratory, ["decimal_mark"])["decimal_mark"]
    name = forms.CharField(label=_("Your name"), max_length=200)
    email = forms.EmailField(label=_("Your e-mail"), max_length=254)
    password = forms.CharField(
        label=_("Password"),
        help_text=_("At least 10 characters."),
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}, render_value=True),
    )
    password_again = forms.CharField(label=_("Password again"), strip=False, widget=password.widget)

    def clean_token(self) -> None:
        if not constant_time_compare(self.cleaned_data["token"], setup_token()):
            raise forms.ValidationError(_("This is not the token that the server printed."))

    def clean_password_again(self) -> None:
        if self.cleaned_data["password_again"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))


@public
def setup(request: HttpRequest) -> HttpResponse:
    if Laboratory.objects.exists():
        raise Http404

    def act(data: dict[str, Any]) -> str:
        administrator = {name: data[name] for name in ("name", "email", "password")}
        profile = {"name": data["laboratory"], "address": data["address"]}
        profile["decimal_mark"] = data["decimal_mark"]
        auth.login(request, services.set_up(profile, administrator | {"language": get_language()}))
        return "home:dashboard"

    initial = {"token": request.GET.get("token", ""), "decimal_mark": _likely_mark(request)}
    return form_page(request, SetupForm(**posted(request), initial=initial), act, "home/setup.html")


def _likely_mark(request: HttpRequest) -> str:
    """That of the browser's first language, which need not be one that labunc speaks."""
    language = re.match(
        r"[a-zA-Z]{2,3}(-[a-zA-Z]{2}\b)?", request.headers.get("Accept-Language", "")
    )
    return str(get_format("DECIMAL_SEPARATOR", language[0])) if language else "."
