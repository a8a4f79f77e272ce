"""A register as a workbook."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.assurance.registers import Register, Scope
from apps.assurance.scope_evidence import ScopeEvidence
from apps.core.downloads import XLSX, download
from apps.decisions.wording.figures import verdict_text
from apps.decisions.wording.rules import summary
from apps.proficiency.display import signal_text
from labunc.notices import N_, Refusal
from labunc.tables import Sheet, write_workbook

MOST_ROWS = 20_000  # a workbook is made while its reader waits

Column = tuple[str, Callable[[Any], object]]


def export(user: User, register: Register, scope: Scope) -> HttpResponse:
    ids = list(register.ids(scope)[: MOST_ROWS + 1])
    if len(ids) > MOST_ROWS:
        message = N_("A workbook holds at most %(most)s rows. Choose a shorter period.")
        raise Refusal.of("too_large", message, most=MOST_ROWS)
    columns = _COLUMNS[register.key]
    rows: list[list[object]] = [[_(label) for label, _value in columns]]
    rows += [[value(r) for _label, value in columns] for r in register.records(user, scope, ids)]
    selection: list[list[object]] = [
        [_(register.title), _(register.explanation)],
        [_("From"), None if scope.since == date.min else scope.since],
        [_("Until"), None if scope.until == date.max else scope.until],
        [_("Customer"), scope.customer or _("All customers")],
        [_("Exported on"), timezone.localdate()],
    ]
    sheets = [Sheet(_(register.title), rows), Sheet(_("Selection"), selection, ())]
    return download(write_workbook(sheets), f"{register.key}-{timezone.localdate()}.xlsx", XLSX)


def _of(relation: str, field: str) -> Callable[[Any], object]:
    """The field of a related record that may not exist."""
    return lambda record: getattr(getattr(record, relation, None), field, None)


def _outcome_of_check(row: ScopeEvidence) -> str | None:
    if row.last_check is None:
        return None
    is_significant = row.last_check.is_significant
    return _("Significant difference") if is_significant else _("No significant difference")


def _latest_control(row: ScopeEvidence) -> date | None:
    return max((state.latest for state in row.charts if state.latest), default=None)


_USES: Column = (N_("Statements"), lambda record: record.statements)
_COLUMNS: dict[str, list[Column]] = {
    "statements": [
        (N_("Report"), lambda report: report.number),
        (N_("Issued on"), lambda report: report.issued_on),
        (N_("Status"), lambda report: report.standing.label),
        (
            N_("Verdict as issued"),
            lambda report: verdict_text(
                report.verdict, report.assessed, report.specified, report.verdict_words
            ),
        ),
        (N_("Customer"), lambda report: report.customer),
        (N_("Item"), lambda report: report.item),
        (N_("Identification"), lambda report: report.item_identity),
        (N_("Agreement"), lambda report: report.agreement.code),
        (N_("Specification"), lambda report: report.applied_specification),
        (N_("Decision rule"), lambda report: report.agreement.rule),
        (N_("Stated by"), lambda report: report.approver),
    ],
    "agreements": [
        (N_("Agreement"), lambda agreement: agreement.code),
        (N_("Customer"), lambda agreement: agreement.customer),
        (N_("Specification"), lambda agreement: agreement.specification or agreement.subject),
        (N_("Decision rule"), lambda agreement: agreement.rule),
        (N_("Basis"), lambda agreement: agreement.basis),
        (N_("In force from"), _of("answer", "in_force_from")),
        (N_("Until"), lambda agreement: agreement.valid_until),
        (N_("Ended on"), _of("ending", "day")),
        (N_("Status"), lambda agreement: agreement.status.label),
        _USES,
    ],
    "rules": [
        (N_("Decision rule"), lambda rule: rule.label),
        (N_("Name"), lambda rule: rule.name),
        (N_("How uncertainty is treated"), summary),
        (N_("Source"), lambda rule: rule.source),
        (N_("Author"), lambda rule: rule.author),
        (N_("Approved by"), lambda rule: rule.approver),
        (N_("Approved on"), lambda rule: timezone.localdate(rule.approved_at)),
        (N_("Superseded on"), lambda rule: rule.superseded_on),
        (N_("Retired on"), lambda rule: rule.retired_on),
        _USES,
    ],
    "authorisations": [
        (N_("Name"), lambda authorisation: authorisation.person),
        (N_("From"), lambda authorisation: authorisation.valid_from),
        (N_("Until"), lambda authorisation: authorisation.valid_until),
        (N_("Basis"), lambda authorisation: authorisation.basis),
        (N_("Granted by"), lambda authorisation: authorisation.granted_by),
        (N_("Revoked on"), _of("revocation", "day")),
        (N_("Reason"), _of("revocation", "reason")),
        _USES,
    ],
    "scope": [
        (N_("Entry of the scope"), lambda row: row.item),
        (N_("Accredited at present"), lambda row: _("Yes") if row.item.is_accredited else _("No")),
        (N_("Last proficiency test"), lambda row: row.last_round),
        (N_("Provider"), _of("last_round", "provider")),
        (N_("Date of the round"), _of("last_round", "measured_on")),
        (N_("Result of the round"), lambda row: signal_text(row.signal)),
        (N_("Last trueness check"), lambda row: row.last_check),
        (N_("Date of the check"), _of("last_check", "measured_on")),
        (N_("Result of the check"), _outcome_of_check),
        (N_("Control charts"), lambda row: "; ".join(str(state.chart) for state in row.charts)),
        (N_("Latest result"), _latest_control),
        (N_("Failures without an action"), lambda row: "; ".join(f.title for f in row.unanswered)),
    ],
}
