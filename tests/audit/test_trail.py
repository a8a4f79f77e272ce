import hashlib
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC

import pytest
from django.db import connection

from apps.audit import services as audit
from apps.audit.display import changed_fields
from apps.audit.models import Event
from apps.customers import services as customers


def tamper(sql):
    """As someone with the database's password could."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DROP TRIGGER audit_event_frozen_update")
            cursor.execute("DROP TRIGGER audit_event_frozen_delete")
        else:
            cursor.execute("DROP TRIGGER frozen_row ON audit_event")
        cursor.execute(sql)


def test_a_change_records_who_and_only_what_differs(cast):
    customers.update(cast.analyst, cast.acme, name="Acme Gases", address="9 New Street")
    event = Event.objects.about(cast.acme).first()
    assert (event.actor_name, event.action) == ("Ann Analyst", "changed")
    assert changed_fields(event) == [("Address", "2 Sample Street", "9 New Street")]


def test_saving_the_same_values_records_nothing(cast):
    count = Event.objects.count()
    customers.update(cast.analyst, cast.acme, name="Acme Gases")
    assert Event.objects.count() == count


def test_nested_documents_are_compared_value_by_value():
    before, after = {"rows": [{"u": 1}, {"u": 2}]}, {"rows": [{"u": 1}, {"u": 3}]}
    event = Event(subject_type="reports.report", before=before, after=after)
    assert changed_fields(event) == [("rows.2.u", "2", "3")]


def test_the_hash_is_as_the_manual_says(cast):
    audit.record(cast.admin, "changed", cast.acme, after={"z": 1e22, "a": "메탄"}, reason="why")
    event, previous = Event.objects.all()[:2]
    content = [previous.hash, event.pk, event.at.astimezone(UTC).isoformat(), cast.admin.pk]
    content += ["Ada Admin", "changed", "customers.customer", str(cast.acme.pk), "Acme Gases"]
    content += [{}, {"z": 1e22, "a": "메탄"}, "why"]
    text = json.dumps(content, ensure_ascii=False)
    assert event.hash == hashlib.sha256(text.encode()).hexdigest()
    assert audit.first_broken_link() is None


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE audit_event SET actor_name = 'X' WHERE id = 3",
        "DELETE FROM audit_event WHERE id = 3",
    ],
)
def test_the_check_names_an_altered_or_removed_event(cast, browse, sql):
    tamper(sql)
    page = browse(cast.assessor).get("/audit/check/", follow=True)
    assert "Event 3 was altered or removed." in page.text


def test_writers_at_once_leave_one_whole_chain(committing, cast):
    def write(number):
        customers.create(cast.analyst, name=f"Customer {number}", address="Here")
        connection.close()

    count = Event.objects.count()
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(write, range(18)))
    assert Event.objects.count() == count + 18
    assert audit.first_broken_link() is None


def test_a_very_short_search_says_that_it_left_out_old_events(cast, browse, monkeypatch):
    monkeypatch.setattr("apps.audit.views.SCANNED", 2)
    client = browse(cast.assessor)
    short, longer = (client.get("/audit/", {"q": text}) for text in ("ad", "ada"))
    assert (len(short.context["page"]), "Only the latest 2 events" in short.text) == (2, True)
    assert len(longer.context["page"]) == Event.objects.count()
    assert "Only the latest" not in longer.text
