from typing import Any

from django.utils.translation import gettext as _

from apps.budgets import origins
from apps.budgets.display.contents import outline
from apps.budgets.figures import completed, statements
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.approval import result_to_keep
from apps.budgets.worksheet.rows import arrange
from apps.suppliers import reliances
from apps.suppliers.interface import Occasion
from apps.suppliers.registry import bases_of
from apps.versions import drafts
from apps.versions.reviews import Review, reviews
from labunc.metrology import budget
from labunc.notices import Refusal


@reviews(BudgetVersion)
class BudgetReview(Review[BudgetVersion]):
    def prepare_draft(self, record: BudgetVersion) -> None:
        if record.document is not None:
            # It has come back from review, and those figures must not outlive the next edit.
            record.own_document = record.document = record.result = None
            record.sources.clear()

    def link(self, record: BudgetVersion) -> None:
        reliances.store(record, bases_of(origins.named_in(record.sheet), Occasion.today()))

    def prepare_for_review(self, record: BudgetVersion) -> None:
        calculation = completed(record)
        record.own_document = calculation.reading.document
        record.document, record.result = calculation.document, calculation.result
        givers = (basis.record for basis in calculation.taken.bases)
        record.sources.set(giver for giver in givers if isinstance(giver, BudgetVersion))

    def prepare_for_approval(self, record: BudgetVersion) -> None:
        if errors := origins.resolve(arrange(record.sheet)).errors:
            raise Refusal(errors)
        record.result = result_to_keep(record)
        fresh = budget.evaluate(budget.prepare(record.document))
        drafts.require_same_figures(_printed(record.result), _printed(fresh))

    def outline(self, record: BudgetVersion) -> dict[str, str]:
        stated = _("Monte Carlo result") if record.is_simulated else _("Result")
        return {
            _("Name"): record.name,
            _("Method of evaluation"): record.get_method_display(),
            stated: "\n".join(statements(record)),
        } | outline(record.sheet)


def _printed(result: dict[str, Any]) -> list[dict[str, str]]:
    return [output["display"] for output in result["outputs"].values()]
