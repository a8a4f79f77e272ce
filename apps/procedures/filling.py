"""From a procedure and what was measured to the content of an ordinary report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from apps.procedures.blanks import Place, stages_of, takes_words
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import RESULT, Plan, Section
from apps.reports.results import cells
from apps.reports.results.tables import Readings, Row, Stage, Standards, Table, stored
from labunc.notices import Refusal


@dataclass(frozen=True)
class Observations:
    """All that was observed on one item, with what its batch supplies.

    `standards` go by the place of the responses that are read back from them. `omitted` (the
    reason) and `measured_by` go by stage and point.
    """

    cells: Mapping[Place, Readings] = field(default_factory=dict)
    standards: Mapping[Place, Standards] = field(default_factory=dict)
    omitted: Mapping[tuple[Stage, str], str] = field(default_factory=dict)
    measured_by: Mapping[tuple[Stage, str], str] = field(default_factory=dict)
    is_unadjusted: bool = False  # as left is as found, so only the stage "before" is read


def report_content(procedure: ProcedureVersion, observed: Observations) -> dict[str, Any]:
    """For `reports.services.create`, with the customer, agreement, item and dates to be added."""
    plan = procedure.planned
    tables = filled_tables(plan, observed)
    return {
        "procedure": procedure,
        **{name: getattr(procedure, name) for name in procedure.report_fields},
        "other_standards": [role.standard for role in plan.roles if role.standard],
        **procedure.words.model_dump(),
        "tables": stored([table.model_dump() for table in tables]),
    }


def filled_tables(plan: Plan, observed: Observations) -> list[Table]:
    """A blank that is not filled stays empty, which stops the report."""
    is_once = plan.has_stages and observed.is_unadjusted
    return [
        section.table.model_copy(
            update={
                "stage": "both" if is_once else stage,
                "rows": [filled_row(section, row, stage, observed) for row in section.table.rows],
            }
        )
        for stage in stages_of(plan)[: 1 if is_once else None]
        for section in plan.sections
    ]


def filled_row(section: Section, row: Row, stage: Stage, observed: Observations) -> Row:
    if reason := observed.omitted.get((stage, row.label)):
        return row.model_copy(update={"omitted": reason})
    inputs, standards = dict(row.inputs), dict(row.standards)
    filled: dict[str, Any] = {"measured_by": observed.measured_by.get((stage, row.label), "")}
    for measured in section.measured_at(row):
        place = Place.of(stage, row, measured)
        cell = observed.cells.get(place, "")
        if not section.table.budget:
            is_listed = measured.name == RESULT and isinstance(cell, list) and len(cell) == 1
            filled[measured.name] = cell[0] if is_listed and isinstance(cell, list) else cell
        elif not row.part_loqs and takes_words(section, row, measured) and _is_words(cell):
            filled[RESULT] = cell
        else:
            inputs[measured.name] = cell
        if measured.is_calibrated_daily:
            # Without the day's standards the row must fail, and not take those of the budget.
            standards[measured.name] = observed.standards.get(place) or Standards(x=[], y=[])
    return row.model_copy(update=filled | {"inputs": inputs, "standards": standards})


def _is_words(cell: Readings) -> bool:
    if not isinstance(cell, str) or not cell:
        return False
    try:
        return not isinstance(cells.result(cell), float)
    except Refusal:  # several readings, or a slip that the row will name
        return False
