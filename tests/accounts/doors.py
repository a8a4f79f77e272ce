"""The ways in, as a person takes them."""

from django.test import Client

from tests.support import PASSWORD


def choose_password(link):
    client = Client()
    form = client.get(link, follow=True).request["PATH_INFO"]
    client.post(form, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    return client


def is_signed_in(client):
    return client.get("/account/").status_code == 200


def sign_in(email, password=PASSWORD):
    client = Client()
    client.post("/sign-in/", {"login": email, "password": password})
    return client
