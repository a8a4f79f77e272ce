import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from openpyxl import load_workbook

from apps.accounts.services import authorisations
from apps.decisions import services as decisions
from apps.decisions.models import RuleVersion
from apps.reports import services as reports
from apps.versions import drafts
from apps.versions import services as versions
from tests.assurance.terms import agree, day
from tests.reports.job import LIMIT, NON_BINARY, stated
from tests.support import approved

KEYS = ("statements", "agreements", "rules", "authorisations")


@pytest.fixture
def listed(cast, api):
    def rows(key, *fields, **scope):
        results = api(cast.manager).get(f"/api/v1/registers/{key}/", scope).json()["results"]
        return [tuple(row[f] for f in fields) if fields else row["id"] for row in results]

    return rows


def test_statements_by_period_and_customer(cast, job, listed):
    ours = job.issue(job.draft())
    theirs = job.issue(job.draft(customer=cast.rival, agreement=agree(cast, customer=cast.rival)))
    job.issue(job.draft(stated(4.0, characteristic=""), agreement=None))
    job.draft()
    assert listed("statements", since=day(0), until=day(0)) == [theirs.pk, ours.pk]
    assert listed("statements", customer=cast.acme.pk) == [ours.pk]
    assert listed("statements", since=day(1)) == listed("statements", until=day(-1)) == []


def test_agreements_that_were_open_or_used_in_the_period(cast, job, listed):
    old = agree(cast, valid_from=day(-30), valid_until=day(-10))
    ended = decisions.end(cast.analyst, agree(cast, customer=cast.rival), "Done", day(5))
    proposal = job.propose(LIMIT)
    assert listed("agreements", since=day(-10), until=day(-1)) == [old.pk]
    assert listed("agreements", until=day(-31)) == []
    assert listed("agreements", since=day(0)) == [proposal.pk, ended.pk]
    assert listed("agreements", since=day(6)) == [proposal.pk]
    assert listed("agreements", customer=cast.rival.pk) == [ended.pk]
    job.issue(job.draft(agreement=old, received_on=day(-12), work_began_on=day(-12)))
    found = listed("agreements", "id", "statements", since=day(0), customer=cast.acme.pk)
    assert found == [(proposal.pk, 0), (old.pk, 1)]


def test_rules_that_were_current_or_agreed(cast, job, listed):
    agreed, proposed = job.issue(job.draft()).agreement.rule, job.propose(LIMIT).rule
    first = approved(cast, RuleVersion(name="Spare", document=NON_BINARY))
    second = drafts.submit(cast.analyst, versions.revise(cast.analyst, first, "Reworded"))
    assert second.pk not in listed("rules")
    versions.approve(cast.manager, second, second.revision)
    for rule in (agreed, proposed):
        versions.retire(cast.manager, rule, "Out of use")
    assert listed("rules", until=day(0)) == [agreed.pk, proposed.pk, first.pk, second.pk]
    assert listed("rules", until=day(-1)) == []
    assert listed("rules", since=day(1)) == [agreed.pk, second.pk]
    assert listed("rules", "id", "statements", customer=cast.acme.pk) == [(agreed.pk, 1)]
    assert listed("rules", customer=cast.rival.pk) == []


def test_authorisations_that_held_or_were_used(cast, job, listed):
    used = job.issue(job.draft()).authorisation
    past = authorisations.grant(
        cast.admin, cast.unauthorised_manager, valid_from=day(-9), valid_until=day(-5), basis="Test"
    )
    authorisations.revoke(cast.admin, used, "Left")
    assert listed("authorisations", "id", "statements") == [(past.pk, 0), (used.pk, 1)]
    assert listed("authorisations", since=day(0)) == [used.pk]
    assert listed("authorisations", until=day(-10)) == [used.pk]
    assert listed("authorisations", since=day(1)) == []
    assert listed("authorisations", customer=cast.acme.pk) == [used.pk]
    assert listed("authorisations", customer=cast.rival.pk) == []


def test_more_rows_take_no_more_queries(cast, job, browse, api):
    client = browse(cast.assessor)

    def queries():
        with CaptureQueriesContext(connection) as made:
            for key in KEYS:
                for name in (key, f"{key}_xlsx"):
                    assert client.get(reverse(f"assurance:{name}")).status_code == 200
                assert api(cast.assessor).get(f"/api/v1/registers/{key}/").status_code == 200
        return len(made)

    job.issue(job.draft())
    queries()  # the first request also sets up the session
    before = queries()
    authorisations.grant(cast.admin, cast.manager, valid_from=day(0), basis="Trained again")
    report = job.issue(job.draft(agreement=agree(cast)))
    reports.withdraw(cast.manager, report, "Wrong cylinder")
    decisions.end(cast.analyst, report.agreement, "Done")
    authorisations.revoke(cast.admin, report.authorisation, "Left")
    job.propose(LIMIT)
    assert queries() == before


def test_a_page_holds_some_rows_and_the_workbook_all(cast, job, browse, monkeypatch):
    monkeypatch.setattr("apps.core.pages.PAGE_SIZE", 1)
    first, second = job.issue(job.draft(item="=1+1")), job.issue(job.draft(stated(5.0)))
    reports.withdraw(cast.manager, second, "Wrong cylinder")
    client = browse(cast.assessor)
    page = client.get(reverse("assurance:index"), {"page": 2}).text
    assert first.number in page
    assert second.number not in page

    url = reverse("assurance:statements_xlsx")
    sheet = load_workbook(io.BytesIO(client.get(url).content)).worksheets[0]
    assert [(row[0], row[1].date(), *row[2:4]) for row in list(sheet.values)[1:]] == [
        (second.number, day(0), "Withdrawn", "Fail"),
        (first.number, day(0), "Valid", "Pass"),
    ]
    assert (sheet["F3"].value, sheet["F3"].data_type) == ("=1+1", "s")
    monkeypatch.setattr("apps.assurance.workbooks.MOST_ROWS", 1)
    assert "Choose a shorter period" in client.get(url, follow=True).text


@pytest.mark.parametrize(
    ("scope", "field"),
    [
        ({"since": "2026-02-30"}, "since"),
        ({"since": "2026-02-02", "until": "2026-02-01"}, "until"),
        ({"customer": "9" * 30}, "customer"),
    ],
)
def test_a_bad_filter_is_refused_at_its_field(cast, api, browse, scope, field):
    errors = api(cast.assessor).get("/api/v1/registers/rules/", scope).json()["errors"]
    assert [error["field"] for error in errors] == [field]
    page = browse(cast.assessor).get(reverse("assurance:rules"), scope)
    assert list(page.context["form"].errors) == [field]


def test_a_misspelt_filter_is_refused(cast, api):
    answer = api(cast.assessor).get("/api/v1/registers/rules/xlsx/", {"from": "2026-01-01"})
    assert answer.json()["errors"][0]["field"] == "from"


def test_a_number_or_the_reports_page_leads_to_the_checklist(cast, job, browse):
    report, client = job.issue(job.draft()), browse(cast.assessor)
    checklist, find = reverse("assurance:checklist", args=[report.pk]), reverse("assurance:find")
    assert client.get(find, {"q": f" {report.number.lower()} "}).url == checklist
    assert checklist in client.get(find, {"q": report.number[-4:]}).text
    assert "No issued report has this number" in client.get(find, {"q": "%\0"}).text
    assert checklist in client.get(report.get_absolute_url()).text
    assert checklist not in browse(cast.customer).get(report.get_absolute_url()).text
