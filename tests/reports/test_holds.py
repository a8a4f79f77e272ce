"""What is wrong with the records that a report rests on, and the reasons that answer it."""

import pytest

from apps.audit.models import Event
from apps.budgets.supplier import origin_of as result_of
from apps.crms.supplier import origin_of
from apps.jobs.services import run_queued
from apps.reports import services
from apps.reports.evaluation import evaluate
from apps.trueness.services import budgets as nordtest
from apps.trueness.services import charts, checks
from apps.versions import drafts
from apps.versions import services as versions
from tests.crms.materials import approve, certificate, day, draft_budget, revised
from tests.support import PASSWORD, refused
from tests.trueness.records import approved_check, chart_with_limits

pytestmark = pytest.mark.usefixtures("no_rendering")
BIASED = {"property": "PCB 52", "mean": 10.3, "s": 0.2, "n": 6}  # 20 % below 12.9 ± 0.9


def holds(report):
    return [each.notice.code for each in evaluate(report).findings if each.level == "hold"]


class Chain:
    """A report in review, on a budget that takes from another, which takes from a CRM."""

    def __init__(self, job):
        cast = job.cast
        self.crm = certificate(cast)
        self.stock = approve(cast, draft_budget(cast, "y = a", a=origin_of(self.crm, "PCB 52")))
        self.diluted = approve(cast, draft_budget(cast, "y = a / 2", a=result_of(self.stock, "y")))
        table = {"budget": self.diluted.pk, "characteristic": "PCB", "rows": [{"label": "PCB"}]}
        agreement = job.agree({"name": "PCB", "unit": "µg/kg", "upper": 20})
        self.specification = agreement.specification
        self.report = drafts.submit(cast.analyst, job.draft(table, agreement=agreement))


@pytest.fixture
def chain(job):
    return Chain(job)


@pytest.mark.parametrize(
    ("record", "lapse", "code"),
    [
        ("crm", "retired", "retired_certificate"),
        ("crm", "superseded", "superseded_certificate"),
        ("stock", "retired", "retired_budget"),
        ("diluted", "superseded", "superseded_budget"),
        ("specification", "retired", "retired_specification"),
    ],
)
def test_what_lapses_after_submission_holds_the_report(cast, chain, record, lapse, code):
    assert holds(chain.report) == []
    if lapse == "retired":
        versions.retire(cast.manager, getattr(chain, record), "Recalled")
    else:
        revised(cast, getattr(chain, record), name="Renamed")
    assert holds(chain.report) == [code]
    with refused(code):
        services.issue(cast.manager, chain.report, chain.report.revision, "For expiry only")


def test_each_hold_takes_its_own_reason_and_the_report_keeps_them(cast, chain, api, browse):
    versions.retire(cast.manager, chain.crm, "Used up")
    versions.retire(cast.manager, chain.stock, "Method ended")
    manager, url = api(cast.manager), f"/api/v1/reports/{chain.report.pk}/"
    listed = manager.get(f"{url}results/").json()["findings"]
    ids = {each["code"]: each["id"] for each in listed if each["level"] == "hold"}
    body = {"revision": chain.report.revision, "reasons": {ids["retired_budget"]: "Still valid"}}
    errors = manager.post(f"{url}issue/", body).json()["errors"]
    assert [error["code"] for error in errors] == ["retired_certificate"]

    body["reasons"][ids["retired_certificate"]] = "Not a recall"
    assert manager.post(f"{url}issue/", body).status_code == 202
    run_queued()
    kept = manager.get(f"{url}results/").json()["findings_at_issue"]
    assert {each["code"]: each["reason"] for each in kept if each["reason"]} == {
        "retired_budget": "Still valid",
        "retired_certificate": "Not a recall",
    }
    events = Event.objects.filter(action="hold accepted", actor_id=cast.manager.pk)
    assert {event.reason for event in events} == {"Still valid", "Not a recall"}
    for page in (
        chain.report.url("detail"),
        f"/api/v1/reports/{chain.report.pk}/checklist/",
    ):
        assert "Not a recall" in browse(cast.assessor).get(page).text
    assert "Not a recall" not in browse(cast.customer).get(chain.report.url("detail")).text
    published = api(cast.customer).get(f"{url}results/").json()
    assert (published["findings"], "findings_at_issue" in published) == ([], False)


def test_a_wrong_password_keeps_the_typed_reason(cast, chain, browse):
    versions.retire(cast.manager, chain.crm, "Used up")
    manager, report = browse(cast.manager), chain.report
    [held] = [f for f in manager.get(report.url("detail")).context["findings"] if f.level == "hold"]
    form = {"revision": report.revision, f"reason.{held.id}": "Not a recall"}
    page = manager.post(report.url("issue"), form | {"password": "wrong"})
    assert "The password is wrong." in page.text
    assert ">Not a recall</textarea>" in page.text
    report.refresh_from_db()
    assert report.state == "in_review"
    manager.post(report.url("issue"), form | {"password": PASSWORD})
    report.refresh_from_db()
    assert report.state == "issuing"


def test_what_lapses_between_the_signature_and_the_pdf_returns_it_to_review(cast, chain):
    report = services.issue(cast.manager, chain.report, chain.report.revision)
    versions.retire(cast.manager, chain.crm, "Recalled")
    run_queued()
    report.refresh_from_db()
    assert (report.state, report.number) == ("in_review", None)
    assert report.job.errors[0]["code"] == "retired_certificate"


def test_an_amendment_is_only_warned_of_what_lapsed_after_its_original(job, cast, chain):
    services.issue(cast.manager, chain.report, chain.report.revision)
    run_queued()
    revised(cast, chain.diluted, name="Renamed")
    amendment = services.amend(cast.analyst, chain.report, "A slip")
    drafts.save(cast.analyst, amendment, amendment.revision, amendment_changes="The item")
    levels = {each.notice.code: each.level for each in evaluate(amendment).findings}
    assert levels["superseded_budget"] == "warning"
    assert job.issue(amendment).state == "issued"


def test_a_bias_on_the_budgets_own_crm_holds_until_an_action_is_recorded(cast, chain):
    approved_check(cast, chain.crm, BIASED | {"property": "PCB 28"})
    assert holds(chain.report) == []
    check = approved_check(cast, chain.crm, BIASED)
    assert holds(chain.report) == ["failed_trueness_check"]
    checks.record_action(cast.analyst, check, "Column replaced")
    assert holds(chain.report) == []


@pytest.mark.parametrize("is_linked", [True, False], ids=["linked", "named as in 0.1.0"])
def test_a_control_beyond_3s_holds_the_work_around_it(job, cast, is_linked):
    chart = chart_with_limits(cast)
    # The budget allows for this bias, and so is not held by it.
    value = nordtest.CheckedValue(approved_check(cast, certificate(cast), BIASED), "PCB 52")
    draft = nordtest.draft_nordtest(cast.analyst, "PCB", [value], chart=chart)
    if not is_linked:
        worksheet = draft.sheet.stored()
        del worksheet["inputs"][0]["components"][0]["rests_on"]
        drafts.save(cast.analyst, draft, draft.revision, worksheet=worksheet)
    table = {"budget": approve(cast, draft).pk, "rows": [{"label": "A", "inputs": {"x": 11}}]}
    controls = [(-9, 10), (-6, 13.5), (-3, 10)]
    charts.add_results(cast.analyst, chart, [{"day": day(n), "value": x} for n, x in controls])

    def holds_on(offset):
        days = dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), day(offset))
        return holds(job.draft(table, agreement=None, **days))

    held = [offset for offset in range(-10, 1) if holds_on(offset) == ["failed_control"]]
    assert held == [-8, -7, -6, -5, -4]
