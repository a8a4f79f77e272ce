"""Which recalls' figures a report carries, and what a report that lacks them is told."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any

from django.db.models import Q
from django.utils import timezone

from apps.recalls.figures import Found
from apps.recalls.models import Recall
from apps.recalls.subjects import SUBJECTS, Subject
from apps.rechecks.comparison import Effect
from apps.rechecks.kinds import REPORTS
from apps.rechecks.models import Choice, gravity_of
from apps.reports.models import Report
from apps.reports.results.corrections import Corrections
from apps.reports.results.work import Work
from apps.suppliers.interface import Occasion
from apps.versions.models import State
from labunc.findings import Finding, hold, warning
from labunc.notices import N_, Notice


class Recalled:
    """A recall with its subject and its figures, read once."""

    def __init__(self, recall: Recall) -> None:
        kind: Any = SUBJECTS[recall.supplier]
        records = kind.model.objects.in_bulk([recall.relied_on, recall.later or 0])
        self.recall = recall
        self.subject: Subject[Any] = kind(records[recall.relied_on], records.get(recall.later))
        self.found = [Found.model_validate(figure) for figure in recall.figures]


def carried_by(report: Report) -> list[Recall]:
    """The earliest first, so that what was found later prevails."""
    carried = Recall.objects.filter(corrections__report__in=_lineage(report))
    return list(carried.select_related("recheck").distinct().order_by("pk"))


def corrections_of(report: Report) -> Corrections:
    signed_at = report.approved_at if report.state == State.ISSUED else None
    return corrected(report, map(Recalled, carried_by(report)), signed_at)


def corrected(report: Report, recalls: Iterable[Recalled], as_of: datetime | None) -> Corrections:
    last_day = report.work_ended_on or timezone.localdate()
    occasion = Occasion(report.work_began_on or last_day, last_day, as_of=as_of)
    corrections = Corrections()
    for each in recalls:
        # A draft's days may have been edited since it was given the figures.
        if occasion.first_day <= each.recall.last_day and last_day >= each.recall.first_day:
            corrections = each.subject.corrected(corrections, each.found, occasion)
    return corrections


def check(work: Work) -> Iterator[Finding]:
    used = [
        Q(supplier=b.supplier.key, series=b.series)
        for b in work.bases
        if b.supplier.key in SUBJECTS
    ]
    if not used:
        return
    days = Q(first_day__lte=work.occasion.last_day, last_day__gte=work.occasion.first_day)
    recalls = Recall.objects.filter(Q.create([*used], Q.OR), days, recheck__void_reason="")
    recalls = recalls.select_related("recheck")
    carried = carried_by(work.report) if recalls else []
    for recall in recalls:
        values = {"code": recall.recheck.code, "name": recall.recheck.subject}
        link = recall.recheck.get_absolute_url()
        if recall in carried:
            message = N_(
                "The results are computed with the figures of %(code)s, in place of those on the "
                "certificate of %(name)s."
            )
            yield warning(Notice("corrected_by_recall", message, values), link)
        elif _is_concerned(recall, work.report) and not _is_cleared(recall, work.report):
            message = N_(
                "%(code)s has put %(name)s in doubt for the days of this work, and the results are "
                "not computed with what was found."
            )
            yield hold(Notice("recalled", message, values), link)


def check_later_work(work: Work) -> Iterator[Finding]:
    """A recall that ran until its own day leaves its certificate in doubt afterwards too."""
    used = [
        Q(supplier=b.supplier.key, relied_on=b.record.pk)
        for b in work.bases
        if b.supplier.key in SUBJECTS
    ]
    if not used:
        return
    earlier = Q(last_day__lt=work.occasion.first_day, recheck__void_reason="")
    for recall in Recall.objects.filter(Q.create([*used], Q.OR), earlier).select_related("recheck"):
        if recall.last_day >= timezone.localdate(recall.recheck.started_at):
            message = N_(
                "%(code)s has put the certificate of %(name)s in doubt, and this work still rests "
                "on it. Enter a new certificate, or revise that one."
            )
            values = {"code": recall.recheck.code, "name": recall.recheck.subject}
            notice = Notice("recalled_certificate", message, values)
            yield hold(notice, recall.recheck.get_absolute_url())


def _is_concerned(recall: Recall, report: Report) -> bool:
    return Recalled(recall).subject.reliances().filter(dependant=report).exists()


def _is_cleared(recall: Recall, report: Report) -> bool:
    """The manager has decided that the report which this one amends stands."""
    cases = recall.recheck.cases.filter(kind=REPORTS.key, record_id__in=_lineage(report))
    stands = Q(decision__choice__in=[Choice.STANDS, Choice.NOTIFY])
    return cases.filter(stands | Q(gravity=gravity_of(Effect.NONE))).exists()


def _lineage(report: Report) -> list[int]:
    """The ids of the report, of the one that it amends, and so on."""
    ids, earlier = [report.pk or 0], report.amends_id
    while earlier:
        ids.append(earlier)
        earlier = Report.objects.values_list("amends", flat=True).get(pk=earlier)
    return ids
