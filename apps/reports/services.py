"""State changes of a report. Editing and review are in `apps.versions.drafts`."""

from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone

from apps.accounts.models import Authorisation, User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.mail import send_mail
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.laboratory.models import Laboratory
from apps.reports import materials, snapshot
from apps.reports.models import Report, Standing, Withdrawal
from apps.reports.results.evaluation import NOT_SIMULATED, evaluate
from apps.reports.results.rows import Json
from apps.reports.results.tables import stored
from apps.versions import drafts
from apps.versions.models import State
from labunc.notices import N_, Refusal

ISSUE, SIMULATE = "reports.issue", "reports.simulate"


def create(actor: User, **content: Any) -> Report:
    return drafts.start(actor, Report(**content | {"tables": stored(content.get("tables", []))}))


@exclusive()
def add_rows(actor: User, report: Report, index: int, rows: list[Json]) -> Report:
    """Append rows to a table, all of them or, if any cannot be computed, none."""
    table = report.tables[index]
    # A row that has only its name was put there to be filled in.
    kept = [row for row in table.get("rows", []) if _has_figures(row)]
    tables = [*report.tables[:index], {**table, "rows": kept + rows}, *report.tables[index + 1 :]]
    drafts.save(actor, report, report.revision, tables=stored(tables))
    causes = []
    for problem in evaluate(report, Laboratory.get(), only=index).problems:
        match problem.field.split(".")[2:]:
            case ["rows", row, *cell] if int(row) >= len(kept) and problem.code != NOT_SIMULATED:
                causes.append(
                    replace(problem, field=".".join(["rows", str(int(row) - len(kept)), *cell]))
                )
    if causes:
        raise Refusal(causes)
    return report


def _has_figures(row: Json) -> bool:
    return "value" in row or any(cell != "" for cell in row.get("inputs", {}).values())


@exclusive()
def simulate(actor: User, report: Report) -> Report:
    """Have the workers run Monte Carlo for the rows that need it."""
    require(actor, DRAFTERS)
    drafts.expect(report, State.DRAFT)
    if not (report.job and report.job.is_unfinished):
        report.job = jobs.enqueue(actor, SIMULATE, {"report": report.pk})
        report.save(update_fields=["job"])
        audit.record(actor, N_("Monte Carlo started"), report)
    return report


@exclusive()
def issue(actor: User, report: Report, revision: int, expiry_reason: str = "") -> Report:
    """Approve what the actor reviewed. A worker then numbers and renders it (see `issuing`)."""
    drafts.sign_off(actor, report, revision)
    authorisation_for(report, actor, timezone.localdate())
    taken = snapshot.take(report)
    if taken.problems:
        raise Refusal(taken.problems)
    if taken.content != report.content:
        message = N_(
            "Something that this report rests on has changed since it was submitted, such as an "
            "address or the scope. Return it, so that it is submitted and reviewed as it is now."
        )
        raise Refusal.of("conflict", message)
    report.expiry_reason = materials.reason_to_keep(report, expiry_reason)
    if report.expiry_reason:
        audit.record(actor, N_("expired CRM accepted"), report, reason=report.expiry_reason)
    report.state, report.job = State.ISSUING, jobs.enqueue(actor, ISSUE, {"report": report.pk})
    report.save()
    audit.record(actor, N_("approved"), report, after={"self_approved": report.self_approved})
    return report


def authorisation_for(report: Report, person: User, day: date) -> Authorisation | None:
    """The authority under which `person` states conformity on `day`, if the report does."""
    if report.agreement_id is None:
        return None
    authorisation = person.authorisation_on(day)
    if authorisation is None:
        message = N_(
            "%(name)s is not authorised to state conformity on %(day)s. An administrator can "
            "authorise them, or an authorised manager can issue the report."
        )
        raise Refusal.of("not_authorised", message, name=person.name, day=str(day))
    return authorisation


@exclusive()
def amend(actor: User, report: Report, reason: str) -> Report:
    """Draft the document that will replace an issued one (ISO/IEC 17025 7.8.8)."""
    _expect_valid(report)
    if hasattr(report, "amendment"):
        raise Refusal.of("conflict", N_("An amendment of this report has been drafted already."))
    content = {name: getattr(report, name) for name in report.content_fields}
    content |= {"amendment_changes": "", "amendment_reason": reason}
    return drafts.start(actor, Report(amends=report, **content), reason)


@exclusive()
def withdraw(actor: User, report: Report, reason: str) -> Report:
    require(actor, MANAGERS)
    _expect_valid(report)
    Withdrawal.objects.create(report=report, reason=reason, withdrawn_by=actor)
    audit.record(actor, N_("withdrawn"), report, reason=reason)
    path = report.get_absolute_url()
    send_mail(report.customer.people, "reports/mail/withdrawn.txt", path, report=report)
    return report


def _expect_valid(report: Report) -> None:
    drafts.expect(report, State.ISSUED)
    if report.standing != Standing.VALID:
        raise Refusal.of("conflict", N_("This report has been replaced or withdrawn already."))
