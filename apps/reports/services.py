"""State changes of a report. Editing and review are in `apps.versions.drafts`."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils import timezone

from apps.accounts.models import Authorisation, User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.mail import send_mail
from apps.core.transactions import exclusive
from apps.crms.supplier import EXPIRED
from apps.jobs import services as jobs
from apps.jobs import simulations
from apps.reports import copying, findings
from apps.reports.evaluation import evaluate
from apps.reports.models import Report, Standing, Withdrawal
from apps.reports.results.measuring import NOT_SIMULATED
from apps.reports.results.tables import stored
from apps.reports.results.work import Work
from apps.versions import drafts
from apps.versions.models import State
from labunc.notices import N_, Refusal

ISSUE = "reports.issue"
_OF_ONE_JOB = (
    *("item_identity", "item_condition", "order_number", "sampled_on", "conditions"),
    *("deviations", "customer_data", "opinions", "amendment_changes", "amendment_reason"),
    *("equipment", "chosen_standards"),
)


def create(actor: User, **content: Any) -> Report:
    return drafts.start(actor, Report(**content | {"tables": stored(content.get("tables", []))}))


@exclusive()
def copy(actor: User, report: Report) -> Report:
    """A draft for the same work on another day, with nothing in it that was measured."""
    content = {
        name: getattr(report, name) for name in report.content_fields if name not in _OF_ONE_JOB
    }
    days = dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), timezone.localdate())
    draft = create(actor, **content | days | {"tables": copying.blank_tables(report)})
    audit.record(actor, N_("copied"), draft, after={"from": report.number or f"#{report.pk}"})
    return draft


@exclusive()
def add_rows(actor: User, report: Report, index: int, rows: list[dict[str, Any]]) -> Report:
    """Append rows to a table, all of them or, if any cannot be computed, none."""
    table = report.tables[index]
    # A row that has only its name was put there to be filled in.
    kept = [row for row in table.get("rows", []) if _has_figures(row)]
    tables = [*report.tables[:index], {**table, "rows": kept + rows}, *report.tables[index + 1 :]]
    drafts.save(actor, report, report.revision, tables=stored(tables))
    causes = []
    for problem in Work(report, only=index).tables[0].faults:
        match problem.field.split(".")[2:]:
            case ["rows", row, *cell] if int(row) >= len(kept) and problem.code != NOT_SIMULATED:
                causes.append(
                    replace(problem, field=".".join(["rows", str(int(row) - len(kept)), *cell]))
                )
    if causes:
        raise Refusal(causes)
    return report


def _has_figures(row: dict[str, Any]) -> bool:
    return "value" in row or any(cell != "" for cell in row.get("inputs", {}).values())


def simulate(actor: User, report: Report) -> Report:
    """Have the workers run Monte Carlo for the rows that need it."""
    require(actor, DRAFTERS)
    documents = Work(report).unsimulated().values()
    with exclusive():
        drafts.expect(report, State.DRAFT)
        report.job = simulations.start(actor, report, documents)
        report.save(update_fields=["job"])
    return report


@exclusive()
def issue(
    actor: User,
    report: Report,
    revision: int,
    expiry_reason: str = "",
    reasons: Mapping[str, str] | None = None,
) -> Report:
    """Approve what the actor reviewed, with `reasons` by the id of each hold.

    A worker then numbers and renders it (see `issuing`).
    """
    drafts.sign_off(actor, report, revision)
    authorisation_for(report, actor, timezone.localdate())
    evaluation = evaluate(report)
    evaluation.refuse_stops()
    kept = findings.answered(evaluation.findings, reasons or {}, expiry_reason)
    _record_reasons(actor, report, kept)
    report.content = evaluation.snapshot.stored()
    report.kept_findings = [finding.stored() for finding in kept]
    report.state, report.job = State.ISSUING, jobs.enqueue(actor, ISSUE, {"report": report.pk})
    report.save()
    audit.record(actor, N_("approved"), report, after={"self_approved": report.self_approved})
    return report


def _record_reasons(actor: User, report: Report, kept: list[findings.KeptFinding]) -> None:
    expiry_reasons = []
    for held in {each.finding.id: each for each in kept if each.reason}.values():
        notice, action = held.finding.notice, N_("hold accepted")
        if notice.code == EXPIRED:
            action = N_("expired CRM accepted")
            expiry_reasons.append(held.reason)
        audit.record(actor, action, report, after={"finding": notice.text()}, reason=held.reason)
    report.expiry_reason = "\n".join(dict.fromkeys(expiry_reasons))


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
