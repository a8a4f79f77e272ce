import base64
import hashlib
import hmac
import io
import time

import pytest
from allauth.mfa.models import Authenticator
from django.core.management import call_command
from django.test import Client

from apps.accounts.models import Token
from apps.accounts.services import people
from apps.audit.models import Event
from apps.decisions.services import take_rule
from apps.laboratory import services as laboratory
from tests.accounts.doors import choose_password, is_signed_in, sign_in
from tests.processes import labunc
from tests.support import PASSWORD


def code(secret, step=0):
    """RFC 6238."""
    counter = (int(time.time()) // 30 + step).to_bytes(8, "big")
    digest = hmac.digest(base64.b32decode(secret), counter, hashlib.sha1)
    start = digest[-1] & 15
    return f"{(int.from_bytes(digest[start : start + 4], 'big') & 0x7FFFFFFF) % 10**6:06d}"


@pytest.fixture
def secret(cast, django_capture_on_commit_callbacks):
    """Of the analyst, whom the laboratory has made to set up two-step sign-in."""
    laboratory.update(cast.admin, requires_totp=True)
    client = sign_in(cast.analyst.email)
    client.post("/account/confirm/", {"password": PASSWORD})
    page = client.get("/budgets/", follow=True)
    assert page.request["PATH_INFO"] == "/account/two-step/on/"
    assert client.get("/api/v1/budgets/").status_code == 302
    secret = page.context["form"].secret
    with django_capture_on_commit_callbacks(execute=True):
        client.post("/account/two-step/on/", {"code": code(secret)})
    assert client.get("/budgets/").status_code == 200
    return secret


def test_with_totp_the_password_or_a_link_is_not_enough(cast, secret):
    assert not is_signed_in(choose_password(people.password_path(cast.analyst)))
    client = sign_in(cast.analyst.email)
    client.post("/sign-in/code/", {"code": code(secret, 5)})
    assert not is_signed_in(client)
    client.post("/sign-in/code/", {"code": code(secret, 1)})
    assert is_signed_in(client)
    assert is_signed_in(sign_in(cast.customer.email))


def test_the_secret_is_encrypted_and_can_be_reset(cast, secret):
    assert secret not in str(Authenticator.objects.get().data)
    call_command("reset_totp", "ANN@lab.example", stdout=io.StringIO())
    assert not cast.analyst.has_totp
    actions = [event.action for event in Event.objects.about(cast.analyst)[:2]]
    assert actions == ["two-step sign-in switched off", "two-step sign-in switched on"]


def test_an_idle_session_ends_and_polling_does_not_keep_it(cast, browse, monkeypatch):
    client, start = browse(cast.analyst), time.time()

    def after(minutes, path="/account/alive/"):
        monkeypatch.setattr("apps.accounts.middleware.time", lambda: start + 60 * minutes)
        return client.get(path).status_code

    assert [after(0), after(29), after(58)] == [204, 204, 204]
    assert after(80, "/jobs/00000000-0000-0000-0000-000000000000/") == 404
    assert after(89) == 302


def test_approving_asks_for_the_password_and_limits_guesses(cast, browse):
    rules, client = (
        [take_rule(cast.analyst, key) for key in ("simple", "global")],
        browse(cast.manager),
    )

    def state_after(rule, *passwords):
        for password in passwords:
            client.post(rule.url("approve"), {"revision": rule.revision, "password": password})
        rule.refresh_from_db()
        return rule.state

    assert state_after(rules[0], "", "a guess") == "in_review"
    assert state_after(rules[0], PASSWORD) == "approved"
    assert state_after(rules[1], *["a guess"] * 5, PASSWORD) == "in_review"


def test_a_session_gets_round_the_password_neither_by_the_api_nor_by_a_new_token(cast, browse):
    rule, client = take_rule(cast.analyst, "simple"), browse(cast.manager)
    url = f"/api/v1/rules/{rule.pk}/approve/"
    answer = client.post(url, {"revision": rule.revision}, "application/json")
    assert answer.json()["errors"][0]["code"] == "token_required"
    client.post("/account/", {"name": "A", "days": 1, "password": "a guess"})
    assert not Token.objects.exists()
    page = client.post("/account/", {"name": "A", "days": 1, "password": PASSWORD}, follow=True)
    bearer = {"Authorization": f"Bearer {page.context['secret']}"}
    answer = Client().post(url, {"revision": rule.revision}, "application/json", headers=bearer)
    assert answer.json()["state"] == "approved"


def test_pages_forbid_inline_and_foreign_code(cast, client):
    policy = client.get("/sign-in/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_the_deployment_check_is_clean_behind_tls(tmp_path):
    arguments = ("check", "--deploy", "--fail-level", "WARNING")
    checked = labunc(tmp_path, *arguments, LABUNC_URL="https://lab.example")
    assert checked.returncode == 0, checked.stderr
