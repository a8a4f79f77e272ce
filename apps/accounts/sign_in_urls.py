"""The few pages of django-allauth that are used, under the names that it looks up."""

from allauth.account import views
from django.urls import path

from apps.core.access import EVERYONE, allow, public

urlpatterns = [
    path("sign-in/", public(views.login), name="account_login"),
    path("sign-in/inactive/", public(views.account_inactive), name="account_inactive"),
    path("sign-out/", public(views.logout), name="account_logout"),
    path(
        "account/password/", allow(EVERYONE)(views.password_change), name="account_change_password"
    ),
]
