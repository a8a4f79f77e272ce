"""What the rows of one table take from the standards that its budget names."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.budgets.standards import StandardInputs, Standards, correlated
from apps.reports.results.tables import Row
from apps.reports.snapshot import Taken
from labunc.notices import Notice, Refusal

Document = dict[str, Any]


class BudgetStandards:
    def __init__(self, budget: BudgetVersion | None, standards: Standards) -> None:
        self.budget, self.standards = budget, standards

    def supply(self, document: Document, row: Row) -> tuple[Document, list[Taken]]:
        """The row's document with the figures at its point. A refusal's field is in the row."""
        members = [name for name in (" ".join(n.split()) for n in row.members.split("+")) if name]
        try:
            filled = self.standards.fill(document, self._inputs, members)
        except Refusal as refusal:
            raise Refusal(_at_cell(notice, document) for notice in refusal.notices) from None
        taken = [
            Taken(
                input=name,
                standard=figures.standard,
                record=figures.record,
                part=figures.part,
                point=figures.point.label,
                value=figures.value,
                unit=figures.unit,
                U=figures.U,
                k=figures.k,
                half_width=figures.half_width,
            )
            for name, figures in filled.figures.items()
        ]
        return correlated(filled, self._inputs), taken

    @cached_property
    def _inputs(self) -> StandardInputs:
        return StandardInputs.of_version(self.budget) if self.budget else StandardInputs()


def _at_cell(notice: Notice, document: Document) -> Notice:
    """Beside the cell that gives the point, if the row has one."""
    _inputs, index, cause = notice.field.split(".")[:3]
    at = document["inputs"][int(index)].get("at") if cause == "at" else None
    if notice.code == "ambiguous_members":
        return replace(notice, field="members")
    is_a_cell = any(item["name"] == at and item.get("per_sample") for item in document["inputs"])
    return replace(notice, field=f"inputs.{at}" if is_a_cell else "")
