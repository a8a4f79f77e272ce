import re
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.test import Client
from django.utils import timezone

from apps.accounts.models import Token, User
from apps.accounts.services import authorisations, people, tokens
from apps.audit.models import Event
from tests.accounts.doors import choose_password, is_signed_in, sign_in
from tests.support import PASSWORD, refused

NEWCOMER = {"name": "Nia New", "email": "Nia@Lab.example", "language": "ko", "roles": ["analyst"]}


def link_in(text):
    return re.search(r"/password/set/[\w/-]+", text)[0]


def test_without_mail_the_administrator_sees_a_link_that_works_once(cast, browse):
    admin = browse(cast.admin)
    page = admin.post("/people/invite/", NEWCOMER, follow=True)
    assert is_signed_in(choose_password(link_in(page.text)))
    assert not is_signed_in(choose_password(link_in(page.text)))
    assert "/password/set/" not in admin.get(page.request["PATH_INFO"]).text
    assert is_signed_in(sign_in("NIA@lab.example"))


def test_with_mail_the_link_goes_to_the_person_alone_in_their_language(
    cast, browse, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.MAIL_ENABLED = True
    with django_capture_on_commit_callbacks(execute=True):
        page = browse(cast.admin).post("/people/invite/", NEWCOMER, follow=True)
        for email in ("ann@lab.example", "nobody@lab.example"):
            Client().post("/password/forgot/", {"email": email})
    invitation, reset = mailoutbox
    assert "/password/set/" not in page.text
    assert (invitation.to, invitation.subject) == (["nia@lab.example"], "labunc 계정 안내")
    assert reset.to == ["ann@lab.example"]
    assert is_signed_in(choose_password(link_in(reset.body)))


def test_an_administrators_link_resets_a_password(cast, browse):
    people.set_password(cast.analyst, "a forgotten one")
    page = browse(cast.admin).post(f"/people/{cast.analyst.pk}/password-link/", follow=True)
    choose_password(link_in(page.text))
    assert is_signed_in(sign_in(cast.analyst.email))
    actions = [event.action for event in Event.objects.about(cast.analyst)]
    assert actions[:2] == ["password set", "password link issued"]


def test_a_person_changes_their_own_password(cast, browse):
    new = {
        "oldpassword": PASSWORD,
        "password1": "another long one",
        "password2": "another long one",
    }
    browse(cast.admin).post("/account/password/", new)
    assert is_signed_in(sign_in(cast.admin.email, "another long one"))
    assert not is_signed_in(sign_in(cast.admin.email))


def test_guessing_is_throttled(cast):
    for _ in range(6):
        sign_in(cast.admin.email, "a guess")
    assert not is_signed_in(sign_in(cast.admin.email))


def test_deactivation_ends_sessions_tokens_and_links_for_good(cast, browse):
    session, link = browse(cast.analyst), people.password_path(cast.analyst)
    bearer = {"Authorization": f"Bearer {tokens.create(cast.analyst, name='LIMS', days=1)}"}
    assert Client().get("/api/v1/customers/", headers=bearer).status_code == 200
    people.deactivate(cast.admin, cast.analyst, "Left")
    assert not is_signed_in(choose_password(people.password_path(cast.analyst)))
    people.reactivate(cast.admin, cast.analyst)
    assert not is_signed_in(session)
    assert not is_signed_in(choose_password(link))
    assert Client().get("/api/v1/customers/", headers=bearer).status_code == 401


def test_a_token_is_kept_as_a_hash_and_expires(cast):
    secret = tokens.create(cast.analyst, name="LIMS", days=1)
    assert secret not in str(Token.objects.values().get())
    Token.objects.update(expires_at=timezone.now())
    answer = Client().get("/api/v1/customers/", headers={"Authorization": f"Bearer {secret}"})
    assert answer.status_code == 401


def test_an_assessors_access_runs_out(cast, browse):
    session, today = browse(cast.assessor), timezone.localdate()
    people.update(cast.admin, cast.assessor, access_until=today)
    assert is_signed_in(session)
    people.update(cast.admin, cast.assessor, access_until=today - timedelta(days=1))
    assert not is_signed_in(session)


@pytest.mark.parametrize(
    ("profile", "cause"),
    [
        ({"roles": ["assessor"]}, "needs a last day"),
        ({"roles": ["assessor", "manager"]}, "cannot hold another role"),
        ({"email": "ANN@lab.example"}, "has this address already"),
    ],
)
def test_an_invitation_is_checked(cast, profile, cause):
    with refused("invalid_value", cause):
        people.invite(cast.admin, **NEWCOMER | profile)


def test_a_contact_never_becomes_staff(cast):
    with refused("invalid_value", "cannot hold another role"):
        people.update(cast.admin, cast.customer, roles=["manager"])


def test_administrators_cannot_lock_themselves_out(cast):
    with refused("own_access"):
        people.deactivate(cast.admin, cast.admin, "Oops")
    with refused("own_access"):
        people.update(cast.admin, cast.admin, roles=["analyst"])


def test_services_check_the_role_themselves(cast):
    with pytest.raises(PermissionDenied):
        people.invite(cast.manager, **NEWCOMER)


def test_an_authorisation_holds_on_its_days_until_revoked(cast):
    person, today, day = cast.unauthorised_manager, timezone.localdate(), timedelta(days=1)
    granted = authorisations.grant(
        cast.admin, person, valid_from=today - day, valid_until=today + day, basis="Course"
    )

    def days():
        return [n for n in range(-2, 3) if person.authorisation_on(today + n * day)]

    assert days() == [-1, 0, 1]
    authorisations.revoke(cast.admin, granted, "Moved on")
    assert days() == [-1]


def test_the_language_follows_the_person(cast, browse):
    browse(cast.analyst).post("/account/language/", {"language": "ko"})
    assert "내 계정" in browse(User.objects.get(pk=cast.analyst.pk)).get("/account/").text
