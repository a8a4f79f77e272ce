"""Monte Carlo runs as 0.1.0 kept them. Its services made the backup, and left four jobs waiting.

The budgets are y = exp(x), with x normal and u = 0.25, and y = 2x with u = 0.1. Each inventory is
100 t ± 10 %, and a changed one has become 200 t since its run was started.
"""

import math
from pathlib import Path

import pytest
from scipy import stats

from apps.accounts.models import User
from apps.budgets.models import BudgetVersion
from apps.inventories.models import InventoryVersion
from apps.jobs.services import run_queued
from apps.operations.restore import restore
from apps.reports import services as reports
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.versions import services as versions
from tests.support import refused


def skewed(x):
    return pytest.approx(stats.lognorm(0.25, scale=math.exp(x)).interval(0.95), rel=0.01)


def intervals(report):
    evaluation = evaluate(report)
    assert not evaluation.stops
    return [row["interval"] for row in evaluation.snapshot.stored()["tables"][0]["rows"]]


def test_every_run_keeps_its_result_or_goes_on(committing, command, api, browse):
    restore(Path(__file__).with_name("simulations-0.1.0.zip"))
    run_queued()
    assert "All is intact" in command("verify")
    manager = User.objects.get(email="manager@lab.example")
    client, pages = api(manager), browse(manager)

    budgets = {budget.name: budget for budget in BudgetVersion.objects.all()}
    for name, interval, verdict in (
        ("Approved", skewed(1), "does not hold"),
        ("Waiting", pytest.approx((1.608, 2.392), abs=0.01), "The GUM result holds"),
    ):
        [run] = client.get(f"/api/v1/budgets/{budgets[name].pk}/runs/").json()["results"]
        assert (run["stale"], run["job"]["kind"]) == (False, "budgets.run")
        assert run["job"]["result"]["outputs"]["y"]["monte_carlo"]["symmetric"] == interval
        assert verdict in pages.get(budgets[name].url("monte_carlo")).text
    copy = budgets["Copy of the discarded"]
    with refused("reason_required"):
        versions.approve(manager, copy, copy.revision)

    assert intervals(Report.objects.get(item="In review")) == [skewed(1), skewed(2)]
    waiting = Report.objects.get(item="Waiting")
    assert "Run Monte Carlo" in pages.get(waiting.url("detail")).text
    reports.simulate(manager, waiting)
    run_queued()
    assert intervals(waiting) == [skewed(3)]

    seen = {}
    for inventory in InventoryVersion.objects.all():
        url = f"/api/v1/inventories/{inventory.pk}/"
        job = client.get(f"/api/v1/jobs/{client.get(url).json()['run']}/").json()
        check = client.get(f"{url}calculation/").json()["monte_carlo"]
        is_stale = "no longer applies" in pages.get(inventory.url("detail")).text
        seen[inventory.name] = (job["state"], check and round(check["half_width"]), is_stale)
    assert seen == {
        "Approved": ("done", 10, False),
        "Checked": ("done", 10, False),
        "Changed": ("done", None, True),
        "Waiting": ("done", 10, False),
        "Changed while waiting": ("cancelled", None, True),
    }
