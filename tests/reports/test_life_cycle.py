from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.utils import timezone

from apps.accounts.services import authorisations
from apps.audit.models import Event
from apps.core.models import StoredFile
from apps.customers import services as customers
from apps.jobs.services import execute, run_queued
from apps.laboratory import services as laboratory
from apps.reports import services
from apps.reports.models import Report
from apps.versions import drafts
from apps.versions import services as versions
from tests.reports.job import LIMIT, stated
from tests.support import refused

pytestmark = pytest.mark.usefixtures("no_rendering")


def number(serial):
    return f"T-{timezone.localdate().year}-{serial:04d}"


def test_submission_lists_all_that_is_missing(cast):
    report = services.create(cast.analyst, customer=cast.acme, kind="calibration")
    with pytest.raises(ValueError, match="Describe the item") as caught:
        drafts.submit(cast.analyst, report)
    assert {notice.field for notice in caught.value.notices} == {
        *("item", "item_identity", "item_condition", "method", "conditions", "traceability"),
        *("received_on", "work_began_on", "work_ended_on", "tables"),
    }


def test_dates_must_be_in_order_and_past(job):
    today, day = timezone.localdate(), timedelta(days=1)
    with refused("invalid_value", "has not come yet"):
        job.approve(job.draft(work_ended_on=today + day))
    with refused("invalid_value", "out of order"):
        job.approve(job.draft(work_ended_on=today - day))


def test_no_statement_without_an_agreement_in_force_when_the_work_began(job):
    yesterday = timezone.localdate() - timedelta(days=1)
    with refused("invalid_value", "needs an agreement"):
        job.approve(job.draft(agreement=None))
    with refused("no_agreement", "has not accepted"):
        job.approve(job.draft(agreement=job.propose(LIMIT)))
    with refused("no_agreement", "after the work began"):
        job.approve(job.draft(received_on=yesterday, work_began_on=yesterday))
    with refused("no_agreement", "with Rival Works"):
        job.approve(job.draft(customer=job.cast.rival))


def test_only_an_authorised_person_states_conformity(job, cast):
    report = drafts.submit(cast.analyst, job.draft())
    with refused("not_authorised", "An administrator can authorise them"):
        services.issue(cast.unauthorised_manager, report, report.revision)
    with pytest.raises(PermissionDenied):
        services.issue(cast.analyst, report, report.revision)
    plain = drafts.submit(cast.analyst, job.draft(stated(4.0, characteristic=""), agreement=None))
    assert services.issue(cast.unauthorised_manager, plain, plain.revision).state == "issuing"


def test_the_authorisation_must_still_hold_when_the_number_is_taken(job, cast):
    report = job.approve(job.draft())
    authorisations.revoke(cast.admin, cast.manager.authorisations.get(), "Left")
    run_queued()
    report.refresh_from_db()
    assert (report.state, report.job.errors[0]["code"]) == ("in_review", "not_authorised")


def test_whoever_wrote_any_of_it_cannot_issue_it_unless_the_laboratory_allows(job, cast):
    report = job.draft()
    drafts.save(cast.manager, report, report.revision, item="Renamed")
    with refused("own_work"):
        job.approve(report)
    laboratory.update(cast.admin, allows_self_approval=True)
    services.issue(cast.manager, report, report.revision)
    run_queued()
    assert Report.objects.get().content["issue"]["self_approved"]


def test_an_edit_ends_the_review(job, cast):
    report = drafts.submit(cast.analyst, job.draft())
    seen = report.revision
    drafts.save(cast.analyst, report, seen, tables=[stated(4.3)])
    with refused("conflict", "is a draft"):
        services.issue(cast.manager, report, seen)
    drafts.submit(cast.analyst, report)
    with refused("conflict", "changed since you opened it"):
        services.issue(cast.manager, report, seen)


def test_what_changed_beneath_a_review_stops_the_issue(job, cast):
    report = drafts.submit(cast.analyst, job.draft())
    customers.update(cast.analyst, cast.acme, address="Elsewhere")
    with refused("conflict", "has changed since it was submitted"):
        services.issue(cast.manager, report, report.revision)


def test_a_new_rule_version_changes_no_agreement_or_report(job, cast):
    report = drafts.submit(cast.analyst, job.draft(stated(4.4)))
    rule = versions.revise(cast.analyst, job.agreement.rule, "Simpler")
    drafts.save(cast.analyst, rule, rule.revision, document={"guard_band": {"method": "none"}})
    versions.approve(cast.manager, rule, drafts.submit(cast.analyst, rule).revision)
    services.issue(cast.manager, report, report.revision)
    run_queued()
    assert Report.objects.get().verdict == "conditional_pass"


def test_a_failed_rendering_leaves_nothing_and_no_gap(job, cast, monkeypatch, browse):
    with monkeypatch.context() as broken:
        broken.setattr("apps.reports.certificate.pdf.render", lambda content: 1 / 0)
        report = job.issue(job.draft())
    assert (report.state, report.number, report.approver) == ("in_review", None, None)
    assert not StoredFile.objects.exists()
    assert "No number was used" in browse(cast.manager).get(report.get_absolute_url()).text
    assert job.issue(job.draft()).number == number(1)


def test_numbers_are_unique_and_gapless_when_issued_at_once(committing, job, monkeypatch):
    reports = [job.approve(job.draft()) for _ in range(5)]
    together, first = Barrier(len(reports)), iter(range(len(reports)))

    def render(snapshot):
        if next(first, None) is not None:
            together.wait(30)  # all five now hold the same number
        return snapshot.issue.number.encode()

    def work(report):
        execute(report.job_id)
        connection.close()

    monkeypatch.setattr("apps.reports.certificate.pdf.render", render)
    with ThreadPoolExecutor(len(reports)) as pool:
        list(pool.map(work, reports))
    issued = Report.objects.order_by("number")
    assert [report.number for report in issued] == [number(n) for n in range(1, 6)]
    assert all(bytes(report.pdf.content) == report.number.encode() for report in issued)


def test_an_amendment_supersedes_and_the_old_bytes_stay(job, cast, browse):
    original = job.issue(job.draft())
    issued_bytes = bytes(original.pdf.content)
    amendment = services.amend(cast.analyst, original, "A slip")
    with refused("conflict", "drafted already"):
        services.amend(cast.analyst, original, "Again")
    with refused("missing", "what this amendment changes"):
        job.approve(amendment)
    assert Report.objects.get(pk=original.pk).standing == "valid"
    job.issue(
        drafts.save(cast.analyst, amendment, amendment.revision, amendment_changes="The item")
    )
    assert amendment.content["amendment"]["number"] == number(1)
    assert Report.objects.get(pk=original.pk).standing == "superseded"
    assert browse(cast.customer).get(original.url("download")).content == issued_bytes
    assert Event.objects.about(original).first().action == "superseded"


def test_a_withdrawn_report_cannot_be_amended(job, cast):
    report = job.issue(job.draft())
    amendment = services.amend(cast.analyst, report, "A slip")
    assert services.withdraw(cast.manager, report, "Wrong item").standing == "withdrawn"
    with refused("conflict", "has been withdrawn"):
        job.approve(amendment)
    with refused("conflict", "withdrawn already"):
        services.withdraw(cast.manager, report, "Again")


def test_its_history_runs_from_the_draft_to_a_managers_withdrawal(job, cast):
    report = job.issue(job.draft())
    with pytest.raises(PermissionDenied):
        services.withdraw(cast.analyst, report, "Wrong item")
    services.withdraw(cast.manager, report, "Wrong item")
    assert [
        (event.actor_name, event.action) for event in Event.objects.about(report).reverse()
    ] == [
        *(("Ann Analyst", action) for action in ("drafted", "submitted for review")),
        *(("Max Manager", action) for action in ("approved", "issued", "withdrawn")),
    ]


def test_the_customer_is_told(job, settings, mailoutbox, django_capture_on_commit_callbacks):
    report = job.draft()
    settings.MAIL_ENABLED = True
    with django_capture_on_commit_callbacks(execute=True):
        services.withdraw(job.cast.manager, job.issue(report), "R&D <only>")
    assert [(mail.to, mail.subject) for mail in mailoutbox] == [
        (["cora@customer.example"], f"Report {number(1)} has been issued"),
        (["cora@customer.example"], f"Report {number(1)} has been withdrawn"),
    ]
    assert "R&D <only>" in mailoutbox[1].body
