"""From an approved report to an issued one: all of it in one transaction, or none."""

import secrets
from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils import timezone

from apps.audit import services as audit
from apps.core.downloads import PDF
from apps.core.mail import absolute_url, send_mail
from apps.core.models import Counter, StoredFile
from apps.laboratory.models import Laboratory, NumberSeries
from apps.reports import completeness, snapshot
from apps.reports.certificate import dcc, pdf, signature
from apps.reports.models import Report
from apps.reports.results.rows import Json
from apps.reports.services import authorisation_for
from apps.versions.models import State
from labunc import __version__
from labunc.notices import N_, Notice, Refusal


class NumberTaken(Exception):
    """Another report was issued while this one was being rendered."""


@dataclass(frozen=True)
class Rendering:
    counter: str
    serial: int
    day: date
    token: str
    content: Json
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
    content = report.content | {
        "issue": {
            "number": series.number(serial),
            "issued_on": day.isoformat(),
            "authorised_by": snapshot.signatory(report.approver),
            "self_approved": report.self_approved,
            "verification_url": absolute_url(reverse("verification:verify", args=[token])),
            "software_version": __version__,
        }
    }
    signed = signature.sign(pdf.render(content))
    exported = (
        dcc.export(content) if report.is_calibration and content["laboratory"]["country"] else None
    )
    return Rendering(series.counter, serial, day, token, content, signed, exported)


def record(report: Report, rendering: Rendering) -> None:
    """Within the job's finishing transaction."""
    if Counter.take(rendering.counter) != rendering.serial:
        raise NumberTaken
    report.refresh_from_db()
    assert report.approver is not None
    if problems := list(completeness.problems(report)):
        raise Refusal(problems)
    report.authorisation = authorisation_for(report, report.approver, rendering.day)
    report.content, report.number = rendering.content, rendering.content["issue"]["number"]
    report.issued_on, report.verification_token = rendering.day, rendering.token
    report.verdict = (rendering.content["statement"] or {}).get("verdict", "")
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
    path = report.get_absolute_url()
    send_mail(report.customer.people, "reports/mail/issued.txt", path, report=report)


def back_to_review(report: Report, causes: list[Notice]) -> None:
    report.state, report.self_approved = State.IN_REVIEW, False
    report.approver = report.approved_at = None
    report.expiry_reason = ""
    report.save()
    audit.record(None, N_("issue failed"), report, reason=str(Refusal(causes)))
