"""Start a recall, give its figures to a draft, or declare it void. See also `rechecks.services`."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.transactions import exclusive
from apps.jobs.models import Job
from apps.recalls.carrying import Recalled
from apps.recalls.figures import read_typed
from apps.recalls.models import Correction, Recall
from apps.recalls.subjects import Subject
from apps.recalls.subjects.base import are_alike
from apps.rechecks import services as rechecks
from apps.rechecks.models import Purpose, Recheck
from apps.reports.models import Report
from apps.reports.results.corrections import Corrections
from apps.suppliers.interface import Occasion
from apps.versions import drafts
from apps.versions.models import State
from labunc.notices import N_, Refusal


@exclusive()
def start(
    actor: User,
    subject: Subject[Any],
    reason: str,
    figures: Any = None,
    first_day: date | None = None,
    last_day: date | None = None,
) -> Recheck:
    """`figures` are by default those of the later certificate. With none, nothing is computed."""
    require(actor, DRAFTERS)
    usual = subject.usual_period()
    first_day, last_day = first_day or usual[0], last_day or usual[1]
    _check_period(subject, first_day, last_day)
    proposed = subject.proposed()
    found = proposed if figures is None else subject.settled(read_typed(figures))
    if not are_alike(found, proposed):
        subject = type(subject)(subject.relied_on, None)
    try:
        subject.corrected(Corrections(), found, Occasion(first_day, last_day))
    except Refusal as refusal:
        raise Refusal(replace(notice, field="") for notice in refusal.notices) from None
    recheck = rechecks.begin(actor, Purpose.RECALL, subject.title)
    recall = Recall.objects.create(
        recheck=recheck,
        supplier=subject.supplier,
        series=subject.series,
        relied_on=subject.relied_on.pk,
        later=subject.later and subject.later.pk,
        first_day=first_day,
        last_day=last_day,
        reason=reason,
        figures=[figure.model_dump() for figure in found],
    )
    after = audit.values_of(recall, ("supplier", "series", "first_day", "last_day", "figures"))
    audit.record(actor, N_("started"), recheck, after=after, reason=reason)
    return recheck


def _check_period(subject: Subject[Any], first_day: date, last_day: date) -> None:
    if last_day < first_day:
        raise Refusal.of("invalid_value", N_("The period ends before it begins."), field="last_day")
    if last_day > timezone.localdate():
        message = N_("%(day)s has not come yet.")
        raise Refusal.of("invalid_value", message, field="last_day", day=str(last_day))
    subject.check_period(last_day)


def unissued(recall: Recall) -> QuerySet[Report]:
    """The drafts and the reports in review that it concerns, and that lack its figures."""
    editable = Recalled(recall).subject.reports().filter(state__in=[State.DRAFT, State.IN_REVIEW])
    return recall.within(editable).exclude(corrections__recall=recall)


@exclusive()
def correct(actor: User, recall: Recall, report: Report) -> Report:
    """Have a report that is not issued yet computed with the recall's figures. It ends a review."""
    require(actor, DRAFTERS)
    rechecks.expect_current(recall.recheck)
    drafts.expect(report, State.DRAFT, State.IN_REVIEW)
    if not (recall.figures and unissued(recall).filter(pk=report.pk).exists()):
        raise Refusal.of("conflict", N_("This recall has no figures that the report lacks."))
    Correction.objects.create(report=report, recall=recall)
    report.state, report.revision = State.DRAFT, report.revision + 1
    report.save(update_fields=["state", "revision"])
    audit.record(actor, N_("given the figures of a recall"), report, after={"recall": str(recall)})
    return report


@exclusive()
def void(actor: User, recheck: Recheck, reason: str) -> Recheck:
    """For one that was started with wrong figures or days. It stays on record."""
    require(actor, MANAGERS)
    rechecks.expect_current(recheck)
    if carrier := Report.objects.filter(corrections__recall__recheck=recheck).first():
        message = N_(
            "%(label)s is computed with this recall's figures. Discard it first; if it has been "
            "issued, start another recall with the right figures."
        )
        raise Refusal.of("conflict", message, label=carrier.label)
    jobs = Job.objects.filter(pk__in=[recheck.job_id, recheck.amending_job_id])
    jobs.unfinished().update(state=Job.State.CANCELLED)
    recheck.void_reason = reason
    recheck.save(update_fields=["void_reason"])
    audit.record(actor, N_("declared void"), recheck, reason=reason)
    return recheck
