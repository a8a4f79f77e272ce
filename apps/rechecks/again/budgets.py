from copy import copy
from typing import Any

from apps.budgets.display.table import statement
from apps.budgets.models import BudgetVersion
from apps.budgets.worksheet.rows import arrange
from apps.budgets.worksheet.to_document import Reading
from apps.rechecks.again import outputs
from apps.rechecks.comparison import Change, Comparison, Printed
from labunc.notices import Refusal

_TYPED = ("value", "unit", "components")


class Budgets:
    """Approved budgets as they compute now, each computed once however many records rest on it."""

    def __init__(self) -> None:
        self._again: dict[int, BudgetVersion] = {}
        self._refusals: dict[int, Refusal] = {}
        self._differing: set[int] = set()

    def again(self, pk: int) -> BudgetVersion:
        """A copy with today's document and result, or a `Refusal`. It must not be saved."""
        if pk not in self._again and pk not in self._refusals:
            kept = BudgetVersion.objects.get(pk=pk)
            try:
                self._again[pk] = fresh = _computed(kept)
                if fresh.result is not kept.result:
                    self._differing.add(pk)
            except Refusal as refusal:
                self._refusals[pk] = refusal
        if pk in self._refusals:
            raise Refusal(self._refusals[pk].notices)
        return self._again[pk]

    def differs(self, pk: int) -> bool:
        return self.again(pk).pk in self._differing

    def compare(self, kept: BudgetVersion) -> Comparison:
        fresh = self.again(kept.pk)
        pairs = [
            Change(name=name, was=_printed(kept, name), now=_printed(fresh, name))
            for name in kept.outputs
        ]
        changes = (pair for pair in pairs if not (pair.now and pair.was.has_figure_of(pair.now)))
        return Comparison.of(len(pairs), changes)


def _computed(kept: BudgetVersion) -> BudgetVersion:
    """Where the results agree it keeps its own, so that no simulation's noise is passed on."""
    fresh = copy(kept)
    fresh.document = _read_again(kept)
    if kept.is_simulated:
        result = outputs.simulated_quickly(fresh.document)
        agrees = outputs.agree_within_noise(kept.result, result)
    else:
        result = outputs.first_order(fresh.document)
        agrees = outputs.agree_to_first_order(kept.result, result)
    if not agrees:
        fresh.result = result
    return fresh


def _read_again(budget: BudgetVersion) -> dict[str, Any]:
    """The inputs that were typed are read afresh. Those that were supplied stay as they came."""
    reading = Reading(rows := arrange(budget.sheet))
    if reading.errors:
        raise Refusal(reading.errors)
    typed = {
        item["name"]: {key: item[key] for key in _TYPED if key in item}
        for index, item in reading.written.items()
        if not rows.inputs[index].origin
    }
    inputs = [item | typed.get(item["name"], {}) for item in budget.document["inputs"]]
    return budget.document | {"inputs": inputs}


def _printed(budget: BudgetVersion, name: str) -> Printed:
    output = budget.result["outputs"][name]
    return Printed(text=statement(output, budget.document), amount=outputs.amount_of(output))
