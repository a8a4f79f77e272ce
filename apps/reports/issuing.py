"""From an approved report to an issued one: all of it in one transaction, or none."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone

from apps.audit import services as audit
from apps.core.downloads import PDF
from apps.core.mail import absolute_url, send_mail
from apps.core.models import Counter, StoredFile
from apps.laboratory.models import Laboratory, NumberSeries
from apps.reports import checks, findings
from apps.reports.certificate import dcc, pdf, signature
from apps.reports.composing import signatory
from apps.reports.models import Report
from apps.reports.results.work import Work
from apps.reports.services import authorisation_for
from apps.reports.snapshot import Issue, Snapshot
from apps.versions.models import State
from labunc import __version__
from labunc.findings import Level
from labunc.notices import N_, Notice, Refusal

Announcer = Callable[[Report], bool]
_ANNOUNCERS: list[Announcer] = []


def announcer(tell: Announcer) -> Announcer:
    """For an app that tells customers of several reports in one mail.

    It is called when a report has been issued or has failed to be, and says whether it is its own.
    """
    _ANNOUNCERS.append(tell)
    return tell


class NumberTaken(Exception):
    """Another report was issued while this one was being rendered."""


@dataclass(frozen=True)
class Rendering:
    counter: str
    serial: int
    token: str
    issue: Issue
    snapshot: Snapshot
    pdf: bytes
    dcc: bytes | None


def render(report: Report) -> Rendering:
    """Make the files with the next number, without taking it.

    The number is printed on every page, yet a failed rendering must leave no gap, and a slow one
    must not hold the write lock. So `record` takes the number, if it is still the next.
    """
    assert report.approver is not None
    laboratory, day = Laboratory.get(), timezone.localdate()
    series = NumberSeries(getattr(laboratory, f"{report.kind}_number_pattern"), day)
    serial, token = Counter.peek(series.counter), secrets.token_urlsafe(16)
    issue = Issue(
        number=series.number(serial),
        issued_on=day,
        authorised_by=signatory(report.approver),
        self_approved=report.self_approved,
        verification_url=absolute_url(reverse("verification:verify", args=[token])),
        software_version=__version__,
    )
    snapshot = report.snapshot.model_copy(update={"issue": issue})
    signed = signature.sign(pdf.render(snapshot))
    has_dcc = report.is_calibration and snapshot.laboratory.country
    exported = dcc.export(snapshot, issue) if has_dcc else None
    return Rendering(series.counter, serial, token, issue, snapshot, signed, exported)


def record(report: Report, rendering: Rendering) -> None:
    """Within the job's finishing transaction."""
    if Counter.take(rendering.counter) != rendering.serial:
        raise NumberTaken
    report.refresh_from_db()
    assert report.approver is not None
    _refuse_new_findings(report)
    issue = rendering.issue
    report.authorisation = authorisation_for(report, report.approver, issue.issued_on)
    report.content, report.number = rendering.snapshot.stored(), issue.number
    report.issued_on, report.verification_token = issue.issued_on, rendering.token
    if statement := rendering.snapshot.statement:
        report.verdict = statement.verdict
        report.verdict_as_found = statement.verdict_before_adjustment or ""
        report.assessed = statement.specification.covered_count
        report.specified = statement.specification.count
    report.pdf = StoredFile.store(f"{report.number}.pdf", PDF, rendering.pdf)
    if rendering.dcc:
        report.dcc = StoredFile.store(f"{report.number}.xml", "application/xml", rendering.dcc)
    report.state, report.updated_at = State.ISSUED, timezone.now()
    report.save()
    facts = {"number": report.number, "verdict": report.verdict, "sha256": report.pdf.sha256}
    if report.dcc:
        facts["dcc_sha256"] = report.dcc.sha256
    audit.record(report.approver, N_("issued"), report, after=facts)
    if report.amends:
        audit.record(report.approver, N_("superseded"), report.amends, after={"by": report.number})
    if not any(tell(report) for tell in _ANNOUNCERS):
        announce_alone(report)


def announce_alone(report: Report) -> None:
    path = report.get_absolute_url()
    send_mail(report.customer.people, "reports/mail/issued.txt", path, report=report)


def back_to_review(report: Report, causes: list[Notice]) -> None:
    report.state, report.self_approved = State.IN_REVIEW, False
    report.approver = report.approved_at = None
    report.expiry_reason, report.kept_findings = "", []
    report.save()
    audit.record(None, N_("issue failed"), report, reason=str(Refusal(causes)))
    for tell in _ANNOUNCERS:
        tell(report)


def _refuse_new_findings(report: Report) -> None:
    """A record may have been retired while the PDF waited for a worker."""
    seen = {kept.finding.id for kept in findings.kept_by(report)}
    barriers = [
        finding.notice
        for finding in checks.run(Work(report), checks.OF_THE_RECORDS)
        if finding.level is not Level.WARNING and finding.id not in seen
    ]
    if barriers:
        raise Refusal(barriers)
