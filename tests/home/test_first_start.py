import pytest

from apps.home.first_start import setup_token
from apps.laboratory.models import Laboratory
from tests.support import PASSWORD

FORM = {
    "laboratory": "New Laboratory",
    "address": "Here",
    "name": "Ada",
    "email": "ada@lab.example",
    "password": PASSWORD,
    "password_again": PASSWORD,
}


def test_every_page_leads_to_the_setup_which_keeps_its_token_to_itself(db, client):
    page = client.get("/budgets/", follow=True)
    assert page.request["PATH_INFO"] == "/setup/"
    assert setup_token() not in page.text


def test_a_wrong_token_creates_nothing(db, client):
    page = client.post("/setup/", {**FORM, "token": "guess"})
    assert list(page.context["form"].errors) == ["token"]
    assert not Laboratory.objects.exists()


def test_the_token_works_once(db, client):
    page = client.post("/setup/", {**FORM, "token": setup_token()}, follow=True)
    assert page.context["user"].roles == ["administrator"]
    assert Laboratory.get().name == "New Laboratory"
    assert client.post("/setup/", {**FORM, "token": setup_token()}).status_code == 404


@pytest.mark.parametrize(
    ("languages", "mark"),
    [("ko-KR,ko;q=0.9", "."), ("de-DE,en;q=0.5", ","), ("fr", ","), ("es-MX", "."), ("*", ".")],
)
def test_the_browsers_language_suggests_the_decimal_mark(db, client, languages, mark):
    page = client.get("/setup/", headers={"Accept-Language": languages})
    assert page.context["form"]["decimal_mark"].value() == mark
    client.post("/setup/", {**FORM, "token": setup_token(), "decimal_mark": mark})
    assert Laboratory.get().decimal_mark == mark
