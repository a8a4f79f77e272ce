"""Who sees a reviewable record in each of its states."""

import pytest
from django.urls import reverse

from apps.jobs.services import run_queued
from apps.versions import drafts
from tests.state_changes.records import KINDS, PEOPLE, REPORT

pytestmark = pytest.mark.any_database
STAFF = {"analyst", "manager", "admin"}


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.resource)
def test_only_staff_see_it_until_it_is_approved_or_issued(cast, api, kind):
    record = kind.draft(cast)
    url = reverse(f"api:{kind.resource}-detail", args=[record.pk])

    def viewers():
        people, records = {name: getattr(cast, name) for name in PEOPLE}, kind.model.objects
        names = {name for name in people if record in records.visible_to(people[name])}
        assert names == {name for name in people if api(people[name]).get(url).status_code == 200}
        return names

    assert viewers() == STAFF
    drafts.submit(cast.analyst, record)
    assert viewers() == STAFF
    kind.approve(cast.manager, record, record.revision)
    assert viewers() == (STAFF if kind is REPORT else STAFF | {"assessor"})
    run_queued()
    customers = {"customer"} if hasattr(record, "customer") else set()
    assert viewers() == STAFF | {"assessor"} | customers
