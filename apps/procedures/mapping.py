"""How the laboratory's files map onto a procedure."""

from typing import Annotated, Literal, Self

from pydantic import Field

from apps.reports.results.tables import Line
from labunc.metrology.schema import Schema

MOST_WORDS = 2000

Role = Literal[
    "reading",
    "identity",
    "customer",
    "item",
    "order_number",
    "sampled_on",
    "received_on",
    "point",
    "stage",
    "kind",
    "amount",
    "unit",
    "measured_by",
    "instrument",
    "day",
    "omitted",
    "ignored",
]
RowKind = Literal["sample", "standard", "blank", "control", "ignored"]
FileStage = Literal["before", "after", "both"]


class Use(Schema):
    """What a column holds, or what a name in the column of points stands for.

    A reading may have a `point`, an input's `name` and a `stage`; its row says the rest. An
    `amount` is that of a standard, for one `point` or for all.
    """

    role: Role = "reading"
    point: Line = ""
    name: Line = ""
    stage: Literal["", "before", "after"] = ""


class FileMapping(Schema):
    """Each part goes by the text in the file. What it does not list is read by its name."""

    columns: Annotated[dict[Line, Use], Field(max_length=MOST_WORDS)] = {}
    points: Annotated[dict[Line, Use], Field(max_length=MOST_WORDS)] = {}
    stages: Annotated[dict[Line, FileStage], Field(max_length=MOST_WORDS)] = {}
    kinds: Annotated[dict[Line, RowKind], Field(max_length=MOST_WORDS)] = {}
    controls: Annotated[dict[Line, Line], Field(max_length=MOST_WORDS)] = {}  # "" is none of them

    def overlaid(self, other: "FileMapping") -> Self:
        parts = type(self).model_fields
        return self.model_copy(update={p: getattr(self, p) | getattr(other, p) for p in parts})
