from django.urls import path

from apps.accounts.views import own, people
from apps.core.access import public

app_name = "accounts"
urlpatterns = [
    path("account/", own.account, name="account"),
    path("account/alive/", own.alive, name="alive"),
    path("account/language/", own.choose_language, name="language"),
    path("account/tokens/<int:pk>/revoke/", own.revoke_token, name="revoke_token"),
    path("password/forgot/", own.forgot_password, name="forgot_password"),
    path(
        "password/set/<uidb64>/<token>/", public(own.SetPasswordView.as_view()), name="set_password"
    ),
    path("people/", people.index, name="people"),
    path("people/invite/", people.invite, name="invite"),
    path("people/<int:pk>/", people.detail, name="person"),
    path("people/<int:pk>/edit/", people.edit, name="edit"),
    path("people/<int:pk>/deactivate/", people.deactivate, name="deactivate"),
    path("people/<int:pk>/reactivate/", people.reactivate, name="reactivate"),
    path("people/<int:pk>/password-link/", people.password_link, name="password_link"),
    path("people/<int:pk>/reset-two-step/", people.reset_totp, name="reset_totp"),
    path("people/<int:pk>/authorise/", people.authorise, name="authorise"),
    path("authorisations/<int:pk>/revoke/", people.revoke_authorisation, name="revoke"),
]
