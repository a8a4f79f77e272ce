"""An inventory is calculated whenever it is saved, so that its pages only have to read."""

import math

from apps.core.fields import digest_of
from apps.inventories.display.outline import bounded, outline_of, told
from apps.inventories.models import ISSUE, InventoryVersion
from apps.inventories.table.calculation import Calculation, calculate
from apps.jobs import services as jobs
from apps.laboratory.models import Laboratory
from apps.versions.reviews import Change, Review, reviews
from labunc.notices import N_, Notice, Refusal

MOST_PROBLEMS = 500


def calculated(inventory: InventoryVersion) -> Calculation:
    """From its rows as they stand, by today's budgets and settings."""
    settings = {"gwp_set": inventory.gwp_set, "gwps": inventory.gwps}
    return calculate(inventory.rows, settings | {"rounding": Laboratory.get().rounding})


@reviews(InventoryVersion)
class InventoryReview(Review[InventoryVersion]):
    def prepare_draft(self, record: InventoryVersion) -> None:
        _keep(record, calculated(record))

    def prepare_for_review(self, record: InventoryVersion) -> None:
        _keep(record, _complete(record))

    def prepare_for_approval(self, record: InventoryVersion) -> None:
        """Approval also issues: the job starts once this transaction has committed."""
        if not _is_as_reviewed(record, _complete(record)):
            message = N_(
                "A budget or a setting that this inventory rests on has changed since it was "
                "submitted. Return it, so that it is submitted and reviewed as it is now."
            )
            raise Refusal.of("conflict", message)
        if record.simulations.under_way().exists():
            message = N_("Monte Carlo is running on this inventory. Wait for it, or cancel it.")
            raise Refusal.of("conflict", message)
        if record.questions and not record.approval_note.strip():
            message = N_(
                "This inventory has warnings that must be answered. Return it to be corrected, or "
                "say in the note why its figures are right."
            )
            demand = Notice.of("unanswered_warning", message, field="note")
            raise Refusal([demand, *map(Notice.from_warning, record.questions)])
        assert record.approver is not None
        record.approved_cross_check = record.cross_check
        jobs.enqueue(record.approver, ISSUE, {"inventory": record.pk})

    def outline(self, record: InventoryVersion) -> dict[str, str]:
        return outline_of(record)

    def compare(self, before: InventoryVersion, after: InventoryVersion) -> list[Change]:
        return bounded(super().compare(before, after))


def _complete(inventory: InventoryVersion) -> Calculation:
    calculation = calculated(inventory)
    if calculation.problems:
        raise told(calculation.problems)
    return calculation


def _is_as_reviewed(inventory: InventoryVersion, calculation: Calculation) -> bool:
    """An upgrade during the review may read the same document otherwise."""
    emission = calculation.result["total"]["emission"]
    return (
        calculation.document == inventory.document
        and math.isclose(emission, inventory.result["total"]["emission"], rel_tol=1e-9)
        and len(calculation.questions) == len(inventory.questions or ())
    )


def _keep(inventory: InventoryVersion, calculation: Calculation) -> None:
    inventory.problems = [problem.as_stored() for problem in calculation.problems[:MOST_PROBLEMS]]
    inventory.questions = [question.as_stored() for question in calculation.questions]
    inventory.document, inventory.result = calculation.document, calculation.result
    inventory.total = inventory.result and inventory.result["total"]
    inventory.digest = digest_of(inventory.document)
