"""Draft the amendments of the reports that are to be corrected (ISO/IEC 17025 7.8.8)."""

import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.fields import digest_of
from apps.core.forms import MOST_TEXT
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.jobs.runs import Run, Superseded
from apps.rechecks import listing, turns
from apps.rechecks.again.reports import compare
from apps.rechecks.comparison import Change, Comparison
from apps.rechecks.kinds import REPORTS, valid_reports
from apps.rechecks.models import Choice, Recheck
from apps.rechecks.services import expect_current
from apps.reports import services as reports
from apps.reports.models import Report, ReportSimulation
from apps.reports.results.measuring import Simulations
from apps.reports.results.work import Work
from apps.versions import drafts
from labunc.metrology import monte_carlo
from labunc.notices import N_, Refusal


class Amender:
    """What the amendments after an upgrade are made of. A recall's have more."""

    def work_on(self, report: Report) -> Work:
        """The original, as its amendment will compute."""
        return Work(report)

    def reason(self) -> str:
        """In the active language. It is printed on the amendment."""
        return _("The results were computed again after a correction of the calculation software.")

    def complete(self, actor: User, amendment: Report) -> None:
        """Within the transaction that drafts it."""


@dataclass(frozen=True)
class Progress:
    """`job` is the latest of those that draft the amendments."""

    waiting: int
    job: Job | None

    @property
    def is_under_way(self) -> bool:
        return bool(self.job and self.job.is_unfinished)


def job_kind_of(purpose: str) -> str:
    return f"{purpose}.amend"


def waiting(recheck: Recheck) -> QuerySet[Report]:
    """The reports that are to be corrected, and have no amendment yet."""
    cases = recheck.cases.filter(kind=REPORTS.key, decision__choice=Choice.CORRECT)
    amendments = Report.objects.filter(amends=OuterRef("pk"))
    return valid_reports().filter(~Exists(amendments), pk__in=cases.values("record_id"))


def progress_of(recheck: Recheck) -> Progress:
    return Progress(waiting(recheck).count(), recheck.amending_job)


@exclusive()
def start(actor: User, recheck: Recheck, author: User, submit: bool = False) -> None:
    """The drafts become the work of `author`, so that the actor may still approve them."""
    require(actor, DRAFTERS)
    expect_current(recheck)
    if not (author.has_access and author.has_role(DRAFTERS)):
        message = N_("Choose an analyst or a technical manager as the author.")
        raise Refusal.of("invalid_value", message, field="author")
    progress = progress_of(recheck)
    if not progress.waiting:
        message = N_("No report waits for an amendment. A technical manager decides that first.")
        raise Refusal.of("conflict", message)
    if not progress.is_under_way:
        options = {"actor": actor.pk, "author": author.pk, "submit": submit and author == actor}
        _queue(recheck, {"recheck": recheck.pk, "last_id": 0, **options})
        after = {"count": progress.waiting, "author": author.name}
        audit.record(actor, N_("amendments requested"), recheck, after=after)


def _queue(recheck: Recheck, payload: dict[str, Any]) -> None:
    job = jobs.enqueue(None, job_kind_of(recheck.purpose), payload)
    Recheck.objects.filter(pk=recheck.pk).update(amending_job=job)


def take_turn(run: Run, amender: Amender) -> None:
    """Each amendment has a short transaction of its own. A repeated turn finds it done."""
    payload, deadline = run.job.payload, time.monotonic() + turns.SECONDS
    recheck = Recheck.objects.get(pk=payload["recheck"])
    actor, author = (User.objects.get(pk=payload[name]) for name in ("actor", "author"))
    last_id, drafted = payload["last_id"], list[Report]()
    while report := waiting(recheck).filter(pk__gt=last_id).order_by("pk").first():
        last_id = report.pk
        drafted += filter(None, [_draft(run, recheck, report, amender, actor, author)])
        if time.monotonic() > deadline:
            break
    with run.finishing():
        if report:
            _queue(recheck, payload | {"last_id": last_id})
    # Only now do the simulations count that this job has stored.
    for amendment in drafted if payload["submit"] else []:
        with suppress(Refusal):  # It stays a draft, whose page says why.
            drafts.submit(actor, amendment)


def _draft(
    run: Run, recheck: Recheck, report: Report, amender: Amender, actor: User, author: User
) -> Report | None:
    work = amender.work_on(report)
    work.simulations = simulations = _RunSimulations(report)
    comparison = compare(work, report.snapshot, with_stops=False)
    reason, changes = _wording(report, amender, comparison)
    with exclusive():
        if not run.update():
            raise Superseded
        expect_current(recheck)
        if not waiting(recheck).filter(pk=report.pk).exists():
            return None
        amendment = reports.amend(actor, report, reason)
        amender.complete(actor, amendment)
        drafts.save(actor, amendment, amendment.revision, amendment_changes=changes)
        audit.update(
            actor, N_("assigned"), amendment, {"author": author, "editor_ids": [author.pk]}
        )
        ReportSimulation.objects.bulk_create(
            ReportSimulation(record=amendment, job=run.job, digest=digest, document=d, result=r)
            for digest, (d, r) in simulations.used.items()
        )
    return amendment


class _RunSimulations(Simulations):
    """Runs each document, and notes it with its result for the amendment."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.used: dict[str, tuple[dict[str, Any], dict[str, Any]]] = {}

    def result_of(self, document: dict[str, Any]) -> dict[str, Any]:
        # The original's own results are not taken: other software may have made them.
        if (digest := digest_of(document)) not in self.used:
            self.used[digest] = document, monte_carlo.calculate(document)
        return self.used[digest][1]


def _wording(report: Report, amender: Amender, comparison: Comparison) -> tuple[str, str]:
    """The reason and what has changed, in the report's languages."""
    issued, changes = report.snapshot, comparison.changes
    languages = issued.languages
    if len({table.title for table in issued.tables}) == 1:
        changes = [change.model_copy(update={"table": ""}) for change in changes]
    reasons = [translation.override(language)(amender.reason)() for language in languages]
    with translation.override(languages[-1]):
        lines = [_line(change, report.verdict_words) for change in changes]
        if comparison.has_other_verdict:
            verdicts = _verdicts(
                comparison.verdict_was, comparison.verdict_now, report.verdict_words
            )
            lines.insert(0, f"{_('Overall')}: {verdicts}")
        shown = len(lines)
        while sum(len(line) + 1 for line in lines[:shown]) > MOST_TEXT - 100:
            shown -= 1
        more = [_("and %(count)s more") % {"count": len(lines) - shown}] if lines[shown:] else []
    return "\n".join(reasons), "\n".join(lines[:shown] + more)


def _line(change: Change, words: str) -> str:
    was, now = change.was, change.now
    parts = [f"{was.text} → {now.text if now else '—'}"]
    if now and was.text == now.text:
        parts = [f"{was.limits} → {now.limits}"] if was.limits != now.limits else [was.text]
    if now and change.is_of_verdict:
        parts.append(_verdicts(was.verdict, now.verdict, words))
    place = ", ".join(filter(None, [listing.table_of(change), listing.name_of(change)]))
    return f"{place}: {'; '.join(parts)}"


def _verdicts(was: str, now: str, words: str) -> str:
    return " → ".join(_(listing.verdict_of(verdict, words)[0]) for verdict in (was, now))
