"""Submitting, returning and signing the reports of a batch together.

A worker takes them one by one, so that the write lock is never held for long, and a report that
cannot go on does not stop the others.
"""

from collections.abc import Mapping
from contextlib import suppress

from django.http import Http404
from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.batches.models import SIGN, SUBMIT, Batch, BatchItem
from apps.batches.services import drafting
from apps.batches.services.batches import enqueue, expect_open
from apps.batches.summary import Summary
from apps.core.access import MANAGERS, require
from apps.core.transactions import exclusive
from apps.reports import services as reports
from apps.reports.models import Report
from apps.versions import drafts
from apps.versions.models import State
from labunc.findings import Level
from labunc.notices import N_, Notice, Refusal


@exclusive()
def submit(actor: User, batch: Batch) -> Batch:
    """Each draft that has no stop."""
    expect_open(actor, batch)
    if not batch.items.editable().exclude(report__state=State.IN_REVIEW).exists():
        raise Refusal.of("conflict", N_("This batch has no draft to submit."))
    return enqueue(actor, batch, SUBMIT)


@exclusive()
def send_back(actor: User, batch: Batch, comment: str) -> Batch:
    require(actor, MANAGERS)
    if not (waiting := Report.objects.filter(batch_item__batch=batch, state=State.IN_REVIEW)):
        raise Refusal.of("conflict", N_("No report of this batch is in review."))
    for report in waiting:
        drafts.send_back(actor, report, comment)
    return batch


@exclusive()
def sign(actor: User, batch: Batch, seen: Mapping[int, int], reasons: Mapping[str, str]) -> Batch:
    """`seen` has the revision that the actor read of each report, by its id.

    `reasons` go by the id of each hold. A report with a hold that has none stays in review.
    """
    require(actor, MANAGERS)
    in_review = Report.objects.filter(batch_item__batch=batch, state=State.IN_REVIEW)
    chosen = [r for r in in_review.defer(*Report.documents()).order_by("pk") if r.pk in seen]
    if not chosen:
        raise Refusal.of(
            "conflict", N_("Choose at least one report that is in review."), field="reports"
        )
    if not any(drafts.may_approve(actor, report) for report in chosen):
        raise Refusal.of(
            "own_work", N_("You wrote this, so another technical manager has to approve it.")
        )
    if all(report.agreement_id for report in chosen):
        reports.authorisation_for(chosen[0], actor, timezone.localdate())
    revisions = {str(report.pk): seen[report.pk] for report in chosen}
    audit.record(actor, N_("signed"), batch, after={"reports": revisions})
    return enqueue(actor, batch, SIGN, reports=revisions, reasons=dict(reasons))


def submit_one(actor: User, item: BatchItem, summary: Summary) -> list[Notice]:
    """Why it was not submitted, if it was not."""
    report = Report.objects.filter(pk=item.report_id or 0, state=State.DRAFT).first()
    if report is None:
        return []
    if summary.has(Level.STOP):
        return _first(summary, Level.STOP)
    try:
        with suppress(Http404):  # It has just been discarded.
            drafts.submit(actor, report)
    except Refusal as refusal:
        return refusal.notices[:1]
    if report.revision == summary.revision + 1:
        drafting.keep(item, summary.model_copy(update={"revision": report.revision}))
    return []


def issue_one(
    actor: User, item: BatchItem, summary: Summary, revision: int, reasons: Mapping[str, str]
) -> list[Notice]:
    """Why it was not issued, if it was not."""
    report = Report.objects.filter(pk=item.report_id or 0).first()
    if report is None or not report.is_editable:
        return []
    holds = (finding for finding in summary.findings if finding.level is Level.HOLD)
    unanswered = [hold.notice for hold in holds if not reasons.get(hold.id, "").strip()]
    if barriers := _first(summary, Level.STOP) or unanswered[:1]:
        return barriers
    try:
        reports.issue(actor, report, revision, reasons=reasons)
    except Refusal as refusal:
        return refusal.notices[:1]
    return []


def _first(summary: Summary, level: Level) -> list[Notice]:
    return [finding.notice for finding in summary.findings if finding.level is level][:1]
