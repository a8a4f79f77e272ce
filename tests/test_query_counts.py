"""A page asks the database as often in a large laboratory as in a small one."""

import re

import pytest
from django.apps import apps
from django.db import connection
from django.db.models import Max
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import User
from apps.audit.models import Event
from apps.customers.models import Customer
from apps.decisions.models import Agreement
from apps.reports.models import Report
from apps.versions.models import Version
from tests.crawling import crawl

MOST_QUERIES = 50
# These check a report's procedure, standards and batch afresh, or several such reports.
CHECKING, MOST_WHILE_CHECKING = re.compile(r"/(reports|batches)/\d+/($|.*result)"), 100


def copy_all(rows, **changes):
    """Each row once more, with the changes that keep it unique."""
    model = rows.model
    first = model.objects.aggregate(last=Max("pk"))["last"] + 1
    for pk, values in enumerate(list(rows.values()), first):
        model.objects.create(
            **values | {"id": pk} | {name: new(pk) for name, new in changes.items()}
        )


def grow():
    unlinked = {"amends_id": lambda pk: None}
    copy_all(Report.objects.issued(), number=str, verification_token=str, **unlinked)
    copy_all(Report.objects.filter(state="in_review"))
    copy_all(Event.objects.all())
    copy_all(Customer.objects.all(), name=str)
    copy_all(User.objects.filter(contact=None), email=lambda pk: f"{pk}@lab.example")
    copy_all(Agreement.objects.all(), number=int)
    for model in apps.get_models():
        if issubclass(model, Version):
            copy_all(model.objects.all(), series=lambda pk: 1000 + pk)


def queries(client, url):
    with CaptureQueriesContext(connection) as asked:
        assert client.get(url, follow=True).status_code == 200
    return len(asked)


@pytest.mark.any_database
def test_no_page_asks_once_for_each_record(example_laboratory, browse, monkeypatch):
    monkeypatch.setattr("apps.core.pdf._lay_out", lambda markup, **options: (b"%PDF-", []))
    monkeypatch.setattr("apps.core.pdf._LONG", 10**9)
    # With a running clock, the session would be saved on whichever page ends a minute.
    monkeypatch.setattr("apps.accounts.middleware.time", lambda: 0.0)
    pages = {}
    for role in ("manager", "administrator", "customer"):
        client = browse(example_laboratory[role])
        found = [url for url, page in crawl(client) if page["Content-Type"].startswith("text/html")]
        searches = [f"{url}?q=e" for url in ("/reports/", "/audit/", "/people/") if url in found]
        # The administrator's pages are mostly the manager's.
        new = [
            url
            for url in found + searches
            if role != "administrator" or url == "/" or "people" in url
        ]
        pages |= {(role, url): client for url in new}
    before = {page: queries(client, page[1]) for page, client in pages.items()}
    grow()
    after = {page: queries(client, page[1]) for page, client in pages.items()}
    assert len(pages) > 60
    assert {page: (before[page], n) for page, n in after.items() if n > before[page]} == {}
    most = {
        page: MOST_WHILE_CHECKING if CHECKING.match(page[1]) else MOST_QUERIES for page in pages
    }
    assert {page: n for page, n in after.items() if n > most[page]} == {}
