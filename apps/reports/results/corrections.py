"""Figures found after the work, which a report takes in place of those on a certificate."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.reports.models import Report
from labunc.metrology.standards import Calibration


@dataclass(frozen=True)
class Corrections:
    """`standards` go by their origins, and `inputs` by their names in a flat budget."""

    standards: Mapping[str, Calibration] = field(default_factory=dict)
    inputs: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def applied_to(self, budget: BudgetVersion) -> BudgetVersion:
        """A copy, which must not be saved."""
        if not self.inputs:
            return budget
        inputs = [
            {**item, **self.inputs.get(item["name"], {})} for item in budget.document["inputs"]
        ]
        corrected = copy(budget)
        corrected.document = budget.document | {"inputs": inputs}
        return corrected


_sources: list[Callable[[Report], Corrections]] = []


def comes_from(source: Callable[[Report], Corrections]) -> None:
    """Called at start by the app that keeps recalls, which is built on this one."""
    _sources[:] = [source]


def corrections_of(report: Report) -> Corrections:
    return _sources[0](report)
