"""What a procedure lays down. A draft keeps it however incomplete; `problems` lists the gaps."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictStr, model_validator

from apps.decisions.characteristics import folded
from apps.reports.results.tables import MOST_ROWS, MOST_TABLES, Id, Line, Row, Table
from labunc.metrology.schema import Count, Flag, Number, Schema
from labunc.notices import N_, Refusal

MOST_READINGS = 100
# What is measured in a table that has no budget, and so no inputs.
RESULT, READINGS = "value", "readings"
# What a table that is joined to the one above takes from it.
PRINTING = ("title", "quantity", "sign", "columns", "fits_prefixes", "below_loq")

Text = Annotated[StrictStr, Field(max_length=5000, pattern=r"^[^\x00]*$")]
Names = Annotated[list[Line], Field(max_length=20)]
Per = Literal["point", "item", "batch"]


def names_in(text: str) -> list[str]:
    """Names are typed with semicolons between them, since one may hold a comma."""
    return [name.strip() for name in text.split(";") if name.strip()]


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
    temperature). A mean outside `lowest` and `highest` holds the report.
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
    """One table. Its rows are the points or analytes, with all that is known before the work.

    What is said once for all the rows is written into each when the draft is saved: that
    `nominal_input` is the nominal value, and that `results_taken` are those of other rows.
    """

    table: Table
    measured: Annotated[list[Measured], Field(max_length=500)] = []
    notes: Annotated[dict[Line, PointNotes], Field(max_length=2000)] = {}  # by the row's label
    nominal_input: Line = ""
    results_taken: Annotated[dict[Line, Line], Field(max_length=500)] = {}  # labels, by input
    is_judged_by_range: Flag = False  # each row's characteristic is named like its range
    is_joined: Flag = False  # printed as a part of the table above

    def notes_on(self, row: Row) -> PointNotes:
        return self.notes.get(row.label) or PointNotes()

    def measured_at(self, row: Row) -> list[Measured]:
        """A point that supplies an input itself leaves no blank for it."""
        return [each for each in self.measured if row.inputs.get(each.name, "") == ""]

    def with_table(self, **settings: Any) -> Self:
        return self.model_copy(update={"table": self.table.model_copy(update=settings)})

    def written_out(self, above: "Section | None") -> Self:
        taken = {name: f"={label}" for name, label in self.results_taken.items()}
        rows = []
        for row in self.table.rows:
            nominal = {self.nominal_input: row.nominal} if self.nominal_input else {}
            judged = {"characteristic": row.range} if self.is_judged_by_range else {}
            rows.append(row.model_copy(update={"inputs": row.inputs | taken | nominal, **judged}))
        if not (self.is_joined and above):
            return self.with_table(rows=rows, stage="").model_copy(update={"is_joined": False})
        printing = {name: getattr(above.table, name) for name in PRINTING}
        return self.with_table(rows=rows, stage="", **printing)


class Role(Schema):
    """Equipment that the work uses though no budget takes a figure from it, such as a bath."""

    name: Line
    standard: Line = ""  # the origin of the one that is usually used


class Control(Schema):
    """A control sample, with the chart of each analyte by the row's label."""

    name: Line
    charts: Annotated[dict[Line, Id | None], Field(max_length=500)] = {}  # None only in a draft


class Plan(Schema):
    sections: Annotated[list[Section], Field(max_length=MOST_TABLES // 2)] = []
    has_stages: Flag = False  # every table is measured as found and as left
    roles: Annotated[list[Role], Field(max_length=50)] = []
    controls: Annotated[list[Control], Field(max_length=20)] = []

    @model_validator(mode="after")
    def _within_limit(self) -> Self:
        most = MOST_ROWS // 2 if self.has_stages else MOST_ROWS
        if sum(len(section.table.rows) for section in self.sections) > most:
            message = N_("A report holds at most %(most)s results.")
            raise Refusal.of("invalid_value", message, most=MOST_ROWS)
        return self

    def with_sections(self, sections: Iterable[Section]) -> Self:
        return self.model_copy(update={"sections": list(sections)})

    def without(self, index: int) -> Self:
        return self.with_sections(_apart(self.sections, index))

    def with_moved_up(self, index: int) -> Self:
        sections = _apart(self.sections, index)
        sections.insert(
            max(index - 1, 0), self.sections[index].model_copy(update={"is_joined": False})
        )
        return self.with_sections(sections)

    def written_out(self) -> Self:
        sections: list[Section] = []
        for section in self.sections:
            sections.append(section.written_out(sections[-1] if sections else None))
        return self.with_sections(sections)

    @property
    def budget_ids(self) -> list[int]:
        return list(dict.fromkeys(s.table.budget for s in self.sections if s.table.budget))

    @property
    def chart_ids(self) -> list[int]:
        return [pk for control in self.controls for pk in control.charts.values() if pk]

    def points(self) -> Iterator[tuple[Section, Row]]:
        return ((section, row) for section in self.sections for row in section.table.rows)

    def labels_by_name(self) -> dict[str, str]:
        """Each point's label, by every `folded` name that it has. Approval makes them unique."""
        return {
            folded(name): row.label
            for section, row in self.points()
            for name in (row.label, *section.notes_on(row).aliases)
        }

    def labels_without_uncertainty(self) -> list[str]:
        """The results that a budget can take as an input."""
        tables = (
            s.table for s in self.sections if s.table.statistic or s.table.without_uncertainty
        )
        return [row.label for table in tables for row in table.rows]


def _apart(sections: list[Section], index: int) -> list[Section]:
    """The others. One that was joined to it must not take the printing of an unrelated table."""
    others = sections[:index] + sections[index + 1 :]
    if others[index:] and not sections[index].is_joined:
        others[index] = others[index].model_copy(update={"is_joined": False})
    return others
