"""Certified values in budgets, and the reports that rest on them."""

import math

import pytest

from apps.audit.models import Event
from apps.budgets.display.panel import panel
from apps.budgets.figures import figures_of
from apps.budgets.supplier import BudgetSupplier
from apps.crms.supplier import origin_of
from apps.jobs.services import run_queued
from apps.reports import services as reports
from apps.versions import drafts
from tests.crms.materials import PCB_52, approve, certificate, day, draft_budget, output, revised
from tests.reports.job import Job
from tests.support import PASSWORD, pdf_pages, refused


def test_what_shares_a_certified_value_stays_correlated(cast):
    crm = certificate(cast)
    pcb_52, pcb_28 = origin_of(crm, "PCB 52"), origin_of(crm, "PCB 28")
    assert output(draft_budget(cast, "y = a + b", a=pcb_52, b=pcb_52))["u"] == pytest.approx(0.9)
    apart = draft_budget(cast, "y = a + b", a=pcb_52, b=pcb_28)
    assert output(apart)["u"] == pytest.approx(math.hypot(0.45, 0.5))
    tripled = approve(cast, draft_budget(cast, "y = 3 * a", "mg/kg", a=pcb_52))
    chained = draft_budget(cast, "y = a - b", a=BudgetSupplier.origin_of(tripled, "y"), b=pcb_52)
    assert (output(chained)["value"], output(chained)["u"]) == pytest.approx((25.8, 0.9))


def shown(budget):
    found = panel(*figures_of(budget), "y", with_working=True)
    return [(row["name"], row["origin"]) for row in found["table"].rows], found


def test_a_certified_value_is_shown_under_the_models_own_name(cast):
    crm = certificate(cast)
    stock = approve(cast, draft_budget(cast, "y = 2 * C1", C1=origin_of(crm, "PCB 52")))
    rows, found = shown(stock)
    assert rows == [("C1", "RM-0001 v1")]
    assert "C1 [RM-0001 v1]" in found["chart"]
    assert found["steps"][0].lines[0] == ("C1", ["= C1 [RM-0001 v1]", "= 12.9 µg/kg"])
    diluted = draft_budget(cast, "y = a / 2", a=BudgetSupplier.origin_of(stock, "y"))
    assert shown(diluted)[0] == [("C1", "UB-0001 v1, RM-0001 v1")]
    same = approve(cast, draft_budget(cast, "y = C1", "mg/kg", C1=origin_of(crm, "PCB 52")))
    chained = draft_budget(cast, "y = a / 2", a=BudgetSupplier.origin_of(same, "y"))
    assert shown(chained)[0] == [("a", "RM-0001 v1")]


@pytest.mark.parametrize("name", ["Σ PCB (6)", "δ¹³C", "납", "pi", "??"])
def test_any_name_can_be_taken(cast, name):
    crm = certificate(cast, PCB_52 | {"name": name})
    assert output(draft_budget(cast, "y = a", a=origin_of(crm, name)))["u"] == 0.45


def test_only_current_certified_values_are_taken(cast):
    crm = certificate(cast)
    with refused("indicative_value"):
        output(draft_budget(cast, "y = a", a=origin_of(crm, "PCB 77")))
    older = approve(cast, draft_budget(cast, "y = a", a=origin_of(crm, "PCB 52")))
    second = revised(cast, crm, lot="2")
    with refused("not_current", "superseded"):
        output(draft_budget(cast, "y = a", a=origin_of(crm, "PCB 52")))
    both = {"a": BudgetSupplier.origin_of(older, "y"), "b": origin_of(second, "PCB 52")}
    with refused("not_current", "two versions of RM-0001"):
        output(draft_budget(cast, "y = a + b", **both))


def report_on(cast, crm, **changes):
    """Through a chain of two budgets."""
    stock = approve(cast, draft_budget(cast, "y = a", a=origin_of(crm, "PCB 52")))
    diluted = approve(cast, draft_budget(cast, "y = a / 2", a=BudgetSupplier.origin_of(stock, "y")))
    table = {"budget": diluted.pk, "rows": [{"label": "PCB 52"}]}
    return Job(cast).draft(table, agreement=None, **changes)


def test_a_certificate_lists_all_that_rests_on_any_of_its_versions(cast, api, browse):
    crm, other = certificate(cast), certificate(cast)
    report = report_on(cast, crm)
    second = revised(cast, crm, lot="2")

    def listed(person, version, what):
        found = api(person).get(f"/api/v1/crms/{version.pk}/{what}/").json()["results"]
        return [row["id"] for row in found]

    assert len(listed(cast.analyst, second, "budgets")) == 2
    assert listed(cast.analyst, second, "reports") == [report.pk]
    assert report.get_absolute_url() in browse(cast.analyst).get(crm.get_absolute_url()).text
    assert listed(cast.analyst, other, "reports") == listed(cast.assessor, crm, "reports") == []
    drafts.save(cast.analyst, report, report.revision, tables=[])
    assert listed(cast.analyst, crm, "reports") == []


def test_an_expired_certificate_blocks_issue_until_a_reason_is_given(cast, api, browse):
    crm = certificate(cast, lot="L9", valid_until=day(-1))
    report = report_on(cast, crm, received_on=day(-2), work_began_on=day(-2))
    assert "had expired on a day of the work" in browse(cast.analyst).get(report.url("detail")).text
    drafts.submit(cast.analyst, report)
    manager, body = browse(cast.manager), {"revision": report.revision}
    assert 'name="reason.expired_certificate-' in manager.get(report.url("detail")).text
    answer = api(cast.manager).post(f"/api/v1/reports/{report.pk}/issue/", body)
    assert answer.json()["errors"][0]["code"] == "expired_certificate"

    body |= {"expiry_reason": "Compared with the new lot", "password": PASSWORD}
    manager.post(report.url("issue"), body)
    run_queued()
    report.refresh_from_db()
    assert Event.objects.get(action="expired CRM accepted").reason == "Compared with the new lot"
    assert "the new lot" in browse(cast.assessor).get(report.url("detail")).text
    assert "the new lot" not in browse(cast.customer).get(report.url("detail")).text
    line = "Certified reference material T-445, Pork fat, Test Producer, lot L9"
    assert line in pdf_pages(bytes(report.pdf.content))[0]


def test_the_last_day_of_validity_counts_as_valid(cast):
    report = report_on(cast, certificate(cast, valid_until=day(0)))
    assert Job(cast).approve(report).expiry_reason == ""


def test_a_later_version_that_shortens_the_validity_applies(cast):
    crm = certificate(cast, valid_until=day(100))
    report = report_on(cast, crm)
    revised(cast, crm, valid_until=day(-1))
    drafts.submit(cast.analyst, report)
    with refused("expired_certificate", str(day(-1))):
        reports.issue(cast.manager, report, report.revision, " ")


def test_a_budget_whose_units_are_labels_also_shows_its_own_name(cast):
    draft = draft_budget(cast, "y = 2 * a", a=origin_of(certificate(cast), "PCB 52"))
    drafts.save(
        cast.analyst, draft, draft.revision, worksheet=draft.worksheet | {"units": "labels"}
    )
    assert shown(draft)[0] == [("a", "RM-0001 v1")]
