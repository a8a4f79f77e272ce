"""A report's results as they were typed. A draft keeps them, however wrong."""

import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StrictStr, model_validator

from labunc.metrology.schema import Count, Flag, Number, Schema, parse
from labunc.notices import N_, Refusal

MOST_TABLES = 100
MOST_ROWS = 2000


def _printable(text: str) -> str:
    kept = (c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    return "".join(kept).strip()


Line = Annotated[StrictStr, Field(max_length=300), AfterValidator(_printable)]
Cell = Line | Number
Readings = Annotated[StrictStr, Field(max_length=50_000)] | Number | list[Number]
Id = Annotated[Count, Field(gt=0, lt=2**63)]


class Row(Schema):
    """With a budget, `inputs`; without, `value`, `U`, `k` and `unit`.

    In both, `value` may instead be a bound such as "< 0.01", or text.
    """

    label: Line = ""
    nominal: Cell = ""
    inputs: Annotated[dict[Line, Readings], Field(max_length=500)] = {}
    value: Cell = ""
    U: Cell = ""
    k: Cell = ""
    unit: Line = ""

    @property
    def given_inputs(self) -> dict[str, Readings]:
        return {name: cell for name, cell in self.inputs.items() if cell != ""}


class Table(Schema):
    title: Line = ""
    budget: Id | None = None
    output: Line = ""
    uncertainty_source: Line = ""
    level_percent: Annotated[Number, Field(ge=50, lt=100)] = 95
    nominal_unit: Line = ""
    characteristic: Line = ""
    characteristic_by_label: Flag = False
    scope: Id | None = None
    stage: Literal["", "before", "after"] = ""
    origin: Literal["", "customer", "external"] = ""
    rows: Annotated[list[Row], Field(max_length=MOST_ROWS)] = []

    @property
    def is_judged(self) -> bool:
        return bool(self.characteristic or self.characteristic_by_label)


class _Results(Schema):
    tables: Annotated[list[Table], Field(max_length=MOST_TABLES)]

    @model_validator(mode="after")
    def _within_limit(self) -> Self:
        if sum(len(table.rows) for table in self.tables) > MOST_ROWS:
            message = N_("A report holds at most %(most)s results.")
            raise Refusal.of("invalid_value", message, field="tables", most=MOST_ROWS)
        return self


def read_tables(tables: Any) -> list[Table]:
    return parse(_Results, {"tables": tables}).tables


def stored(tables: Any) -> list[dict[str, Any]]:
    """The tables as a report keeps them, or a `Refusal` if their shape is wrong."""
    return [table.model_dump(exclude_defaults=True) for table in read_tables(tables)]
