"""The few pages of django-allauth that are used, under the names that it looks up."""

from allauth.account import views
from allauth.mfa.base import views as mfa
from allauth.mfa.totp import views as totp
from django.urls import path
from django.views.generic import RedirectView

from apps.core.access import EVERYONE, allow, public

own = allow(EVERYONE)
urlpatterns = [
    path("sign-in/", public(views.login), name="account_login"),
    path("sign-in/code/", public(mfa.authenticate), name="mfa_authenticate"),
    path("sign-in/inactive/", public(views.account_inactive), name="account_inactive"),
    path("sign-out/", public(views.logout), name="account_logout"),
    path("account/password/", own(views.password_change), name="account_change_password"),
    path("account/confirm/", own(views.reauthenticate), name="account_reauthenticate"),
    path("account/confirm/code/", own(mfa.reauthenticate), name="mfa_reauthenticate"),
    path("account/two-step/", own(RedirectView.as_view(url="/account/")), name="mfa_index"),
    path("account/two-step/on/", own(totp.activate_totp), name="mfa_activate_totp"),
    path("account/two-step/off/", own(totp.deactivate_totp), name="mfa_deactivate_totp"),
]
