"""What an issued report rests on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Authorisation, User
from apps.audit.models import Event
from apps.budgets.models import BudgetVersion
from apps.decisions.models import SpecificationVersion
from apps.reports.models import Report
from apps.reports.snapshot import Issue, Result, ResultTable, Snapshot, Statement
from apps.suppliers.interface import Basis
from apps.suppliers.reliances import stored_bases


def issued_reports(user: User) -> QuerySet[Report]:
    related = ("agreement__answer", "agreement__ending", "authorisation__revocation", "withdrawal")
    return Report.objects.visible_to(user).issued().select_related(*related)


def authorisation_facts(authorisation: Authorisation) -> dict[str, str]:
    granted_on = timezone.localdate(authorisation.granted_at)
    facts = {
        _("Name"): authorisation.person.name,
        _("From"): str(authorisation.valid_from),
        _("Until"): str(authorisation.valid_until or "—"),
        _("Basis"): authorisation.basis,
        _("Granted by"): f"{authorisation.granted_by}, {granted_on}",
    }
    if revocation := getattr(authorisation, "revocation", None):
        facts[_("Revoked on")] = f"{revocation.day}, {revocation.revoked_by}"
        facts[_("Reason")] = revocation.reason
    return facts


def authorisation_events(authorisation: Authorisation) -> list[Event]:
    """The trail files these under the person, and tells them apart by their period."""
    until = authorisation.valid_until
    period = {"valid_from": str(authorisation.valid_from), "valid_until": until and str(until)}
    events = Event.objects.about(authorisation.person)
    return [event for event in events if period in (event.before, event.after)]


@dataclass(frozen=True)
class Dossier:
    report: Report

    @cached_property
    def snapshot(self) -> Snapshot:
        return self.report.snapshot

    @property
    def issue(self) -> Issue:
        assert self.snapshot.issue is not None
        return self.snapshot.issue

    @property
    def statement(self) -> Statement:
        """Only of a report with an agreement."""
        assert self.snapshot.statement is not None
        return self.snapshot.statement

    @property
    def specification(self) -> SpecificationVersion:
        """Only of a report with an agreement."""
        specification = self.report.applied_specification
        assert specification is not None
        return specification

    @cached_property
    def bases(self) -> list[Basis[Any]]:
        return stored_bases(self.report)

    @property
    def budgets(self) -> list[BudgetVersion]:
        """Those of its tables come first, and then those that they take inputs from."""
        direct = {table.budget.id for table in self.snapshot.tables if table.budget}
        budgets = [basis.record for basis in self.bases if isinstance(basis.record, BudgetVersion)]
        return sorted(budgets, key=lambda budget: budget.pk not in direct)

    @cached_property
    def judged(self) -> list[tuple[ResultTable, Result]]:
        return [(table, row) for table in self.snapshot.tables for row in table.rows if row.verdict]

    @cached_property
    def measured(self) -> list[tuple[ResultTable, Result]]:
        """Of those, the ones with an uncertainty: not text, nor "< x"."""
        return [(table, row) for table, row in self.judged if row.display]

    @cached_property
    def events(self) -> list[Event]:
        """In the order in which they happened."""
        report, agreement = self.report, self.report.agreement
        terms = [agreement, self.specification, agreement.rule] if agreement else []
        subjects = [report, *terms, *(basis.record for basis in self.bases)]
        events = [event for subject in subjects for event in Event.objects.about(subject)]
        events += authorisation_events(report.authorisation) if report.authorisation else []
        return sorted(events, key=lambda event: event.pk)
