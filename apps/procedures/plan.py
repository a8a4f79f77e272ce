"""What a procedure lays down. A draft keeps it however incomplete; `problems` lists the gaps."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field, StrictStr

from apps.decisions.characteristics import folded
from apps.reports.results.tables import MOST_TABLES, Id, Line, Row, Table
from labunc.metrology.schema import Count, Flag, Number, Schema

MOST_READINGS = 100
# What is measured in a table that has no budget, and so no inputs.
RESULT, READINGS = "value", "readings"

Text = Annotated[StrictStr, Field(max_length=5000, pattern=r"^[^\x00]*$")]
Names = Annotated[list[Line], Field(max_length=20)]
Per = Literal["point", "item", "batch"]


class Wording(Schema):
    """What each report starts with, in its fields of the same names."""

    item: Line = ""
    item_condition: Line = ""
    location: Line = ""
    method: Text = ""
    conditions: Text = ""
    traceability: Text = ""
    sampling: Text = ""
    deviations: Text = ""
    customer_data: Text = ""
    opinions: Text = ""


class Measured(Schema):
    """An input of the table's budget that the work supplies; or else `RESULT` or `READINGS`.

    It is read `per` point, once for an item (a dilution) or once for a batch (the room's
    temperature). A reading outside `lowest` and `highest` holds the report.
    """

    name: Line
    heading: Line = ""
    count: Annotated[Count, Field(ge=1, le=MOST_READINGS)] = 1
    per: Per = "point"
    is_calibrated_daily: Flag = False  # read back from the batch's own standards
    lowest: Number | None = None
    highest: Number | None = None


class PointNotes(Schema):
    """Other names that a point has in files, and the range in which its result is valid."""

    aliases: Names = []
    lowest: Number | None = None
    highest: Number | None = None


class Section(Schema):
    """One table. Its rows are the points or analytes, with all that is known before the work."""

    table: Table
    measured: Annotated[list[Measured], Field(max_length=100)] = []
    notes: Annotated[dict[Line, PointNotes], Field(max_length=2000)] = {}  # by the row's label

    def notes_on(self, row: Row) -> PointNotes:
        return self.notes.get(row.label) or PointNotes()

    def measured_at(self, row: Row) -> list[Measured]:
        """A point that supplies an input itself leaves no blank for it."""
        return [each for each in self.measured if row.inputs.get(each.name, "") == ""]


class Role(Schema):
    """Equipment that the work uses though no budget takes a figure from it, such as a bath."""

    name: Line
    standard: Line = ""  # the origin of the one that is usually used


class Control(Schema):
    """A control sample, with the chart of each analyte by the row's label."""

    name: Line
    charts: Annotated[dict[Line, Id], Field(max_length=500)] = {}


class Plan(Schema):
    sections: Annotated[list[Section], Field(max_length=MOST_TABLES // 2)] = []
    has_stages: Flag = False  # every table is measured as found and as left
    roles: Annotated[list[Role], Field(max_length=50)] = []
    controls: Annotated[list[Control], Field(max_length=20)] = []

    @property
    def budget_ids(self) -> list[int]:
        return list(dict.fromkeys(s.table.budget for s in self.sections if s.table.budget))

    def points(self) -> Iterator[tuple[Section, Row]]:
        return ((section, row) for section in self.sections for row in section.table.rows)

    def labels_by_name(self) -> dict[str, str]:
        """Each point's label, by every `folded` name that it has. Approval makes them unique."""
        return {
            folded(name): row.label
            for section, row in self.points()
            for name in (row.label, *section.notes_on(row).aliases)
        }
