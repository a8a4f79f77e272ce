"""The one way of keeping runs, on a report of two rows and on each kind of record."""

import pytest
from django.core.exceptions import PermissionDenied

from apps.audit.models import Event
from apps.budgets.monte_carlo import services as budgets
from apps.inventories import services as inventories
from apps.jobs import simulations
from apps.jobs.services import run_queued
from apps.reports import services as reports
from apps.reports.results.work import Work
from apps.versions import drafts
from tests.reports.job import Job
from tests.state_changes.records import budget, inventory


def report(cast):
    x = {"name": "x", "value": 1, "per_sample": True, "components": [{"kind": "normal", "u": 0.1}]}
    document = {"type": "budget", "model": ["y = 2 * x"], "outputs": [{"name": "y"}], "inputs": [x]}
    document["monte_carlo"] = {"trials": 200_000, "seed": 1}
    job, rows = Job(cast), [{"label": f"P{x}", "inputs": {"x": x}} for x in (1, 2)]
    simulated = job.approve_budget(document, method="monte_carlo")
    return job.draft({"budget": simulated.pk, "rows": rows}, agreement=None)


each_kind = pytest.mark.parametrize(
    ("draft", "start"),
    [(budget, budgets.start), (inventory, inventories.simulate), (report, reports.simulate)],
)


@each_kind
def test_a_drafter_starts_it_once_and_cancels_it_once(cast, draft, start):
    record = draft(cast)
    for service in (start, simulations.cancel):
        with pytest.raises(PermissionDenied):
            service(cast.admin, record)
        service(cast.analyst, record)
        service(cast.analyst, record)
    assert [job.state for job in {each.job for each in record.simulations.all()}] == ["cancelled"]
    actions = [event.action for event in Event.objects.about(record).reverse()]
    assert actions == ["drafted", "Monte Carlo started", "Monte Carlo cancelled"]


@each_kind
def test_a_draft_may_be_discarded_while_its_run_waits(cast, draft, start):
    record = draft(cast)
    start(cast.analyst, record)
    job = record.simulations.last().job
    drafts.discard(cast.analyst, record)
    run_queued()
    job.refresh_from_db()
    assert job.state == "done"


def test_results_count_only_once_their_job_is_done(cast):
    record = reports.simulate(cast.analyst, report(cast))
    run_queued()
    assert len(Work(record).unsimulated()) == 0
    record.job.state = "cancelled"
    record.job.save()
    assert len(Work(record).unsimulated()) == 2


def test_an_inventorys_run_in_the_api_is_the_id_of_its_latest_job(cast, api):
    client, url = api(cast.analyst), f"/api/v1/inventories/{inventory(cast).pk}/"
    assert client.get(url).json()["run"] is None
    first = client.post(f"{url}simulate/").json()["run"]
    client.post(f"{url}cancel/")
    second = client.post(f"{url}simulate/").json()["run"]
    states = [client.get(f"/api/v1/jobs/{job}/").json()["state"] for job in (first, second)]
    assert states == ["cancelled", "queued"]
    assert client.get("/api/v1/inventories/").json()["results"][0]["run"] == second
