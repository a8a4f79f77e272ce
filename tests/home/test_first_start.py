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
