"""The kinds of record that are computed again."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from apps.budgets.models import BudgetVersion
from apps.inventories.models import InventoryVersion
from apps.proficiency.models import Round
from apps.reports.models import Report
from apps.studies.models import StudyVersion
from apps.trueness.models import Check
from apps.versions.models import Reviewable, State
from labunc.notices import N_


@dataclass(frozen=True)
class Kind:
    """`in_use` are the records that have not yet been replaced or taken back."""

    key: str
    model: Any
    heading: str  # marked with N_
    in_use: Callable[[], QuerySet[Any]]

    def frozen(self) -> QuerySet[Any]:
        return self.model.objects.filter(state=self.model.frozen_in_state)

    def load(self, ids: Iterable[int]) -> dict[int, Reviewable]:
        """With what a line of a list shows."""
        records = self.model.objects.all()
        if hasattr(records, "for_list"):
            return records.for_list().in_bulk(ids)
        return records.with_lapse().defer(*self.model.documents()).in_bulk(ids)


def valid_reports() -> QuerySet[Report]:
    """Issued, and neither withdrawn nor replaced."""
    return Report.objects.issued().filter(withdrawal=None).exclude(amendment__state=State.ISSUED)


BUDGETS = Kind("budget", BudgetVersion, N_("Budgets"), BudgetVersion.objects.current)
STUDIES = Kind("study", StudyVersion, N_("Method studies"), StudyVersion.objects.current)
# A check or a round is never replaced, so nothing shows that it has been repeated.
CHECKS = Kind("check", Check, N_("Trueness checks"), Check.objects.none)
ROUNDS = Kind("round", Round, N_("Proficiency tests"), Round.objects.none)
INVENTORIES = Kind(
    "inventory", InventoryVersion, N_("GHG inventories"), InventoryVersion.objects.current
)
REPORTS = Kind("report", Report, N_("Reports"), valid_reports)
KINDS = {kind.key: kind for kind in (BUDGETS, STUDIES, CHECKS, ROUNDS, INVENTORIES, REPORTS)}
