"""The checklist in the annex of ILAC G8:09/2019, answered by what held when a report was issued."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.assurance.checklist import results, terms, traceability
from apps.assurance.checklist.answers import Answer, Outcome
from apps.assurance.records import Dossier
from apps.decisions.models import Agreement
from apps.reports.models import Report
from labunc.notices import N_

# (title, clause of ISO/IEC 17025, how it is answered)
_POINTS: list[tuple[str, str, Callable[[Dossier, Agreement], Answer]]] = [
    (N_("The customer's agreement"), "7.1.3", terms.agreed),
    (N_("The limits, and their link to the customer's needs"), "7.1.3", terms.limits),
    (N_("A documented rule that computes, controls and reports risk"), "7.1.3", terms.rule),
    (N_("Staff authorised to apply the rule"), "6.2.6 c", terms.authorised),
    (N_("The calculation of risk and uncertainty"), "7.8.6.1", results.calculation),
    (N_("The kind of risk and the statistical assumptions"), "7.8.6.1", results.assumptions),
    (N_("The kind of assessment and the statement"), "7.8.6.2", results.statement),
    (N_("The rule within the test or calibration record"), "7.8.6.2", results.rule_in_record),
]


@dataclass(frozen=True)
class Point:
    number: int | None
    title: str
    clause: str
    answer: Answer


@dataclass(frozen=True)
class Checklist:
    report: Report
    points: list[Point]
    # By the key of a supplier, "recalls" or "holds".
    further_points: dict[str, Point]

    @property
    def reference_materials(self) -> Point | None:
        return self.further_points.get("crm")

    @property
    def entries(self) -> list[Point]:
        return [*self.points, *self.further_points.values()]

    @property
    def has_statement(self) -> bool:
        return self.report.agreement_id is not None

    @property
    def tally(self) -> list[tuple[Outcome, int]]:
        counts = Counter(point.answer.outcome for point in self.entries)
        return [(outcome, counts[outcome]) for outcome in Outcome if counts[outcome]]


def answer(dossier: Dossier) -> Checklist:
    """In the active language."""
    agreement = dossier.report.agreement
    unstated = Answer([_("The report makes no statement of conformity.")], applies=False)
    points = [
        Point(number, _(title), clause, find(dossier, agreement) if agreement else unstated)
        for number, (title, clause, find) in enumerate(_POINTS, 1)
    ]
    further = {
        supplier.key: Point(
            None, _(supplier.heading), supplier.clause, traceability.of_supplier(dossier, supplier)
        )
        for supplier in dict.fromkeys(basis.supplier for basis in dossier.bases)
        if supplier.clause
    }
    if (recalls := traceability.of_recalls(dossier)).evidence:
        further["recalls"] = Point(None, _("Recalls"), "6.4.9, 7.10", recalls)
    if holds := traceability.accepted_holds(dossier):
        further["holds"] = Point(
            None, _("Holds that were accepted"), "7.8.1.1", Answer(notes=holds)
        )
    return Checklist(dossier.report, points, further)
