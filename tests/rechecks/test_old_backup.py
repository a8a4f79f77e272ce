"""An upgrade from release 0.1.0, with the records that `old_records` made in it."""

import pytest

from apps.accounts.models import User
from apps.budgets.models import BudgetVersion
from apps.crms.models import CertificateVersion
from apps.jobs.services import run_queued
from apps.laboratory import services as laboratory
from apps.operations.restore import restore
from apps.rechecks import amending, services
from apps.rechecks.models import Recheck
from apps.reports import services as reports
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.suppliers.reliances import record_ids
from apps.trueness.models import Check
from apps.trueness.services import checks
from apps.versions import drafts
from apps.versions import services as versions
from tests.rechecks.make_old_backup import BACKUP
from tests.support import refused

# (as recorded, right), by the definitions of the units.
VALUES = {
    "Nitrate": (0.002, 2000),
    "Simulated": (0.002, 2000),
    "Hardness": (2000, 200),
    "Dry mass": (0.0002, 200),
    "Millidegrees": (-273.678, -0.528),
    "Kelvins": (5.236, 300),
    "Rotation": (314.16, 50),
    "Wrong pass": (0.002, 2000),
    "Wrong simulation": (0.003, 3000),
    "Wrong bias": (-1999.998, 0),
    "Wrong u": (25, 25),
    "Lorries": (0.972, 15),
}
EFFECTS = {
    **dict.fromkeys(VALUES, "figure"),
    **dict.fromkeys(["Wrong pass", "Wrong bias", "Wrong u"], "verdict"),
    **dict.fromkeys(["Horsepower", "Contradicted bound"], "refused"),
    "Coal": "question",
}


def test_an_upgrade_lists_what_was_misread_and_the_work_goes_on(committing, monkeypatch):
    """One test, since a restore takes seconds."""
    monkeypatch.setattr("apps.reports.certificate.pdf.render", lambda content: b"%PDF-")
    restore(BACKUP)
    admin, analyst, manager = (
        User.objects.get(email=f"{name}@lab.example") for name in ("admin", "analyst", "manager")
    )
    laboratory.update(admin, decimal_mark=",")
    issued = list(Report.objects.issued().values())
    run_queued()

    the_misread_records_are_listed()
    assert list(Report.objects.issued().values()) == issued
    assert services.start_if_upgraded() is None
    links_and_counts_are_migrated()

    stale = Report.objects.get(item="Simulated draft")
    assert [stop.code for stop in evaluate(stale).stops] == ["not_simulated"]
    assert evaluate(Report.objects.get(item="Sound simulation in review")).stops == []
    sound = Report.objects.get(item="Sound in review")
    reports.issue(manager, sound, sound.revision)
    draft = drafts.submit(analyst, Report.objects.get(item="Sound draft"))
    reports.issue(manager, draft, draft.revision)
    run_queued()
    for report, value in ((sound, 4), (draft, 3)):
        report.refresh_from_db()
        assert (report.state, report.verdict) == ("issued", "pass")
        assert next(report.snapshot.results).value == pytest.approx(value)

    report, budget = (
        Report.objects.get(item="In review"),
        BudgetVersion.objects.get(name="In review"),
    )
    with refused("conflict", "since it was submitted"):
        reports.issue(manager, report, report.revision)
    with refused("conflict", "An upgrade has changed"):
        versions.approve(manager, budget, budget.revision)

    checks.record_action(manager, Check.objects.get(method="Wrong u"), "Not significant.")
    recheck, wrong = Recheck.objects.get(), Report.objects.get(item="Wrong pass")
    cases = recheck.cases.filter(kind="report", record_id=wrong.pk)
    services.decide(manager, recheck, cases, "correct", "It fails.")
    amending.start(analyst, recheck, analyst, submit=True)
    run_queued()
    amendment = Report.objects.get(amends=wrong)
    assert "→ 2000 ± 20 mg.L-1; Pass → Fail" in amendment.amendment_changes
    reports.issue(manager, amendment, amendment.revision)
    run_queued()
    assert Report.objects.get(amends__item="Wrong pass").verdict == "fail"


def the_misread_records_are_listed():
    recheck = Recheck.objects.get()
    assert (recheck.started_by, recheck.progress) == (None, 1)
    assert recheck.counts == {"budget": 11, "check": 3, "inventory": 4, "report": 7}
    cases = {c.title.split(" ", 1)[1].removeprefix("v1 "): c for c in recheck.cases.all()}
    assert {name: case.effect for name, case in cases.items()} == EFFECTS
    for name, values in VALUES.items():
        change = cases[name].comparison.changes[0]
        figures = (change.was.amount.value, change.now.amount.value)
        assert figures == pytest.approx(values, rel=1e-3, abs=1e-9), name
    wrong_pass = cases["Wrong pass"].comparison
    assert (wrong_pass.verdict_was, wrong_pass.verdict_now) == ("pass", "fail")
    [stop] = cases["Contradicted bound"].comparison.refusals
    assert (stop.place, stop.notice.code) == ("Lead", "bound_contradicted")
    assert cases["Coal"].comparison.questions[0].notice.code == "no_emission_factor"


def links_and_counts_are_migrated():
    crm = CertificateVersion.objects.get(product_code="Lead").pk
    stock, lead, nitrate = (
        BudgetVersion.objects.get(name=name) for name in ("Sound stock", "Sound lead", "Nitrate")
    )

    def links(record):
        return {supplier: sorted(ids) for supplier, ids in record_ids(record).items()}

    assert links(stock) == {"crm": [crm]}
    assert links(lead) == {"crm": [crm], "budget": [stock.pk]}
    assert links(nitrate) == {}
    by_item = {report.item: report for report in Report.objects.all()}
    for item in ("Sound lead", "Sound draft", "Sound in review"):
        assert links(by_item[item]) == {"crm": [crm], "budget": [stock.pk, lead.pk]}
    assert links(by_item["Wrong pass"]) == {"budget": [nitrate.pk]}
    assert links(by_item["Sound typed"]) == {}
    counts = {item: (report.assessed, report.specified) for item, report in by_item.items()}
    assert counts["Sound lead"] == (1, 3)
    assert counts["Sound typed"] == (2, 3)
    assert counts["Sound simulation"] == counts["Sound draft"] == (None, None)
