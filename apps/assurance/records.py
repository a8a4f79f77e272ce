"""What an issued report rests on."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Authorisation, User
from apps.audit.models import Event
from apps.budgets.models import BudgetVersion
from apps.core.models import StoredFile
from apps.crms.models import CertificateVersion
from apps.reports.models import Report
from apps.reports.results.rows import Json


def issued_reports(user: User) -> QuerySet[Report]:
    related = ("agreement__answer", "agreement__ending", "authorisation__revocation", "withdrawal")
    return Report.objects.visible_to(user).issued().select_related(*related)


def is_intact(file: StoredFile) -> bool:
    return hashlib.sha256(file.content).hexdigest() == file.sha256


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
    def budgets(self) -> list[BudgetVersion]:
        ids = {table["budget"]["id"] for table in self.report.content["tables"] if table["budget"]}
        return list(BudgetVersion.objects.filter(pk__in=ids))

    @property
    def printed_materials(self) -> list[Json]:
        return list(self.report.content.get("reference_materials", []))

    @cached_property
    def certificates(self) -> list[CertificateVersion]:
        ids = [material["id"] for material in self.printed_materials]
        return list(CertificateVersion.objects.filter(pk__in=ids).select_related("file"))

    @cached_property
    def judged(self) -> list[tuple[Json, Json]]:
        """(table, row) of each result that was judged."""
        tables = self.report.content["tables"]
        return [(table, row) for table in tables for row in table["rows"] if "verdict" in row]

    @cached_property
    def measured(self) -> list[tuple[Json, Json]]:
        """Of those, the ones with an uncertainty: not text, nor "< x"."""
        return [(table, row) for table, row in self.judged if "display" in row]

    @cached_property
    def events(self) -> list[Event]:
        """In the order in which they happened."""
        report, agreement = self.report, self.report.agreement
        terms = [agreement, agreement.specification, agreement.rule] if agreement else []
        subjects = [report, *terms, *self.budgets, *self.certificates]
        found = [event for subject in subjects for event in Event.objects.about(subject)]
        found += authorisation_events(report.authorisation) if report.authorisation else []
        return sorted(found, key=lambda event: event.pk)
