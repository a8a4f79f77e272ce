"""What a procedure leaves to be measured."""

from dataclasses import dataclass
from typing import NamedTuple

from apps.budgets.models import SampleInput
from apps.procedures.budgets import budgets_of
from apps.procedures.plan import RESULT, Measured, Plan, Section
from apps.reports.results.tables import Row, Stage


class Place(NamedTuple):
    """Names a blank. One that is filled once for an item or a batch has no stage and no point."""

    stage: Stage
    point: str
    name: str

    @classmethod
    def of(cls, stage: Stage, row: Row, measured: Measured) -> "Place":
        if measured.per == "point":
            return cls(stage, row.label, measured.name)
        return cls("", "", measured.name)


@dataclass(frozen=True)
class Blank:
    """`section` is the index of the first table that needs it. Readings are in `unit`."""

    place: Place
    section: int
    measured: Measured
    heading: str  # empty where the point's label says it all
    unit: str
    takes_words: bool  # such as "< 0.01" or "not detected"


def stages_of(plan: Plan) -> tuple[Stage, ...]:
    return ("before", "after") if plan.has_stages else ("",)


def blanks_of(plan: Plan) -> list[Blank]:
    """In the order of the work: by stage, table, point and input."""
    inputs = {
        pk: {each.name: each for each in budget.sample_inputs}
        for pk, budget in budgets_of(plan).items()
    }
    blanks: dict[Place, Blank] = {}
    for stage in stages_of(plan):
        for index, section in enumerate(plan.sections):
            known = inputs.get(section.table.budget or 0, {})
            for row in section.table.rows:
                for measured in section.measured_at(row):
                    place, given = Place.of(stage, row, measured), known.get(measured.name)
                    heading, unit = _heading(measured, given), given.unit if given else row.unit
                    words = takes_words(section, row, measured)
                    blanks.setdefault(place, Blank(place, index, measured, heading, unit, words))
    return list(blanks.values())


def takes_words(section: Section, row: Row, measured: Measured) -> bool:
    """A typed result, a part of a sum, or the one reading of an analyte that has an LOQ."""
    if not section.table.budget:
        return measured.name == RESULT
    if row.part_loqs:
        return measured.name in row.part_loqs
    return row.loq != "" and [m for m in section.measured_at(row) if m.per == "point"] == [measured]


def _heading(measured: Measured, given: SampleInput | None) -> str:
    return measured.heading or (given.description or given.name if given else "")
