from datetime import timedelta
from types import SimpleNamespace

import pytest
from django.core.cache import cache
from django.db import connection
from django.test import Client
from django.utils import timezone, translation
from rest_framework.test import APIClient

from apps.accounts.models import User
from apps.accounts.services import authorisations, people
from apps.core.access import Role
from apps.core.transactions import exclusive
from apps.core.triggers import frozen_models
from apps.customers import services as customers
from apps.home import example
from apps.laboratory import services as laboratory
from labunc.cli import collect_garbage_less_often
from tests.processes import labunc, made_once
from tests.support import PASSWORD

SLOW = ("browser", "services", "operations", "api", "cli", "tests")  # folders


def pytest_configure():
    collect_garbage_less_often()


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Let `-m database` choose the tests of the database, and leave no slow file for the end."""
    for item in items:
        uses_it = {"db", "transactional_db"} & set(item.fixturenames)
        if uses_it and not item.get_closest_marker("any_database"):
            item.add_marker(pytest.mark.database)
    yield
    items.sort(key=lambda item: item.path.parent.name not in SLOW)


@pytest.fixture(autouse=True)
def _fresh_process_state():
    yield
    translation.deactivate()
    cache.clear()


@pytest.fixture
def cast(db):
    """A laboratory with one person in each role, a second manager, and two customers."""
    admin = laboratory.set_up(
        {"name": "Test Laboratory", "address": "1 Example Road"},
        {"name": "Ada Admin", "email": "admin@lab.example", "password": PASSWORD},
    )
    today = timezone.localdate()

    def with_password(person):
        person.set_password(PASSWORD)
        person.save()
        return person

    def staff(name, role, **more):
        email = f"{name.split()[0].lower()}@lab.example"
        return with_password(people.invite(admin, name=name, email=email, roles=[role], **more))

    def organisation(name, contact):
        customer = customers.create(admin, name=name, address="2 Sample Street")
        email = f"{contact.split()[0].lower()}@customer.example"
        person = customers.invite_contact(admin, customer, name=contact, email=email)
        return customer, with_password(person)

    manager = staff("Max Manager", Role.MANAGER)
    authorisations.grant(admin, manager, valid_from=today - timedelta(days=365), basis="Trained")
    acme, customer = organisation("Acme Gases", "Cora Customer")
    rival, other_customer = organisation("Rival Works", "Otto Other")
    return SimpleNamespace(
        admin=admin,
        analyst=staff("Ann Analyst", Role.ANALYST),
        manager=manager,
        unauthorised_manager=staff("Una Manager", Role.MANAGER),
        assessor=staff("Ash Assessor", Role.ASSESSOR, access_until=today + timedelta(days=7)),
        acme=acme,
        customer=customer,
        rival=rival,
        other_customer=other_customer,
    )


@pytest.fixture
def browse():
    """`browse(person)` is a signed-in client for the pages."""

    def signed_in(person):
        client = Client()
        client.force_login(person)
        return client

    return signed_in


@pytest.fixture
def api():
    """`api(person)` is an authenticated client for the API."""

    def authenticated(person):
        client = APIClient()
        client.force_authenticate(person)
        return client

    return authenticated


@pytest.fixture
def committing(transactional_db):
    """For a test whose transactions really commit. Use it in place of `transactional_db`."""
    yield
    # The triggers would refuse the emptying of the tables that follows; it puts them back.
    with connection.cursor() as cursor:
        for table in (model._meta.db_table for model in frozen_models()):
            if connection.vendor == "sqlite":
                cursor.execute(f"DROP TRIGGER {table}_frozen_delete")
            else:
                cursor.execute(f"DROP TRIGGER frozen_table ON {table}")


@pytest.fixture
def example_laboratory(db, monkeypatch):
    """In the test's own database, without its slow PDFs. Gives its people by role."""
    with monkeypatch.context() as quick, exclusive():
        quick.setattr("apps.core.pdf._lay_out", lambda markup, **options: (b"%PDF-", []))
        sign_ins = example.load()
    return {role: User.objects.get(email=sign_in["email"]) for role, sign_in in sign_ins.items()}


@pytest.fixture(scope="session")
def example_data():
    """A data folder in which `labunc demo` has run. Work on a copy of it."""

    def load(folder):
        loaded = labunc(folder, "demo")
        assert (loaded.returncode, loaded.stderr) == (0, "")

    return made_once("example", load)
