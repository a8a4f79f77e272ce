"""From a worksheet to its flat document and its result, or to all that stands in the way."""

from dataclasses import dataclass, field
from typing import Any

from apps.budgets import origins
from apps.budgets.standards import StandardInputs, Standards, correlated
from apps.budgets.worksheet.rows import Rows, arrange
from apps.budgets.worksheet.schema import Worksheet
from apps.budgets.worksheet.to_document import Reading
from apps.laboratory.models import Laboratory
from apps.suppliers.interface import Occasion
from labunc.metrology import budget
from labunc.notices import Notice, Refusal


@dataclass(frozen=True)
class Calculation:
    """Either `errors`, at the worksheet's fields, or a `document` and its `result`."""

    reading: Reading
    errors: list[Notice]
    taken: origins.Taken = field(default_factory=origins.Taken)
    document: Any = None
    result: Any = None
    prepared: budget.Prepared | None = None


def calculate(sheet: Worksheet) -> Calculation:
    try:
        rows = arrange(sheet)
    except Refusal as refusal:
        # Past the limits, and so no row is looked at.
        unread = Rows(sheet.model_copy(update={"model": ""}), {}, {}, {})
        return Calculation(Reading(unread), refusal.notices)
    taken = origins.resolve(rows)
    reading = Reading(rows, taken.curves)
    if errors := reading.errors + taken.errors:
        return Calculation(reading, errors)
    document = reading.document
    standards, from_standards = Standards(Occasion.today()), StandardInputs.of(rows)
    try:
        filled = standards.fill(document, from_standards)
        document = reading.document = filled.document
        if taken.sources:
            document = budget.flatten(document, taken.sources)
            # The budgets behind it hold the figures of the days on which they were submitted.
            filled = standards.fill(document, from_standards)
        document = correlated(filled, from_standards)
        document = document | {"rounding": Laboratory.get().rounding}
        # Not `calculate`, which would run a document's Monte Carlo in the request.
        prepared = budget.prepare(document)
        return Calculation(reading, [], taken, document, budget.evaluate(prepared), prepared)
    except Refusal as refusal:
        return Calculation(reading, reading.placed(refusal, document))
