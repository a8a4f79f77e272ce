"""A report's results as they were typed. A draft keeps them, however wrong."""

import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StrictStr, model_validator

from labunc.metrology.schema import Count, Flag, Number, Positive, Schema, parse
from labunc.notices import N_, Refusal

MOST_TABLES = 100
MOST_ROWS = 2000


def _printable(text: str) -> str:
    if text.isascii() and text.isprintable():  # most cells, and quick
        return text.strip()
    kept = (c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    return "".join(kept).strip()


Line = Annotated[StrictStr, Field(max_length=300), AfterValidator(_printable)]
Cell = Line | Number
Readings = Annotated[StrictStr, Field(max_length=50_000)] | Number | list[Number]
Id = Annotated[Count, Field(gt=0, lt=2**63)]
Points = Annotated[list[Number], Field(max_length=1000)]
ColumnKey = Literal[
    "label",
    "characteristic",
    "range",
    "nominal",
    "applied",
    "indication",
    "quantity",
    "readings",
    "value",
    "U",
    "U_percent",
    "unit",
    "k",
    "loq",
    "tolerance",
    "acceptance",
    "tur",
    "verdict",
    "risk",
    "method",
    "measured_by",
]
# These print one of the budget's inputs or results, which the column names.
QUANTITY_COLUMNS = ("applied", "indication", "quantity")
Stage = Literal["", "before", "after", "both"]
Statistic = Literal["", "mean", "s", "range", "largest_difference"]


class Standards(Schema):
    """The day's points of a calibration, which take the place of those in the budget."""

    x: Points
    y: Points


class Row(Schema):
    """With a budget, `inputs`; with a statistic, `readings`; otherwise `value`, `U` and `k`.

    `value` may instead be a bound such as "< 0.01", or text. `U` may be a percentage, "5 %", or a
    formula of the result, "=0.02 + 0.03*x". An input may be "=Repeatability": the result of the
    row of that name.
    """

    label: Line = ""
    nominal: Cell = ""
    inputs: Annotated[dict[Line, Readings], Field(max_length=500)] = {}
    readings: Readings = ""
    value: Cell = ""
    U: Cell = ""
    k: Cell = ""
    unit: Line = ""
    characteristic: Line = ""  # in place of the table's
    range: Line = ""  # such as "100 mV", whose unit then also serves the row's readings
    members: Line = ""  # those of a set of standards that were used, such as "50 g + 20 g*"
    method: Line = ""
    measured_by: Line = ""
    omitted: Line = ""  # why the point was not measured
    loq: Cell = ""  # in the result's unit, before any dilution
    decimals: Annotated[Count, Field(ge=0, le=15)] | None = None  # to which it is reported
    # For a sum: the LOQ of each input that is one of its parts.
    part_loqs: Annotated[dict[Line, Positive], Field(max_length=500)] = {}
    standards: Annotated[dict[Line, Standards], Field(max_length=20)] = {}  # by input

    @property
    def given_inputs(self) -> dict[str, Readings]:
        return {name: cell for name, cell in self.inputs.items() if cell != ""}


class PrintedColumn(Schema):
    """Without a `heading` it has the usual one, in the report's languages."""

    key: ColumnKey
    name: Line = ""
    heading: Line = ""

    @model_validator(mode="after")
    def _named(self) -> Self:
        if self.key in QUANTITY_COLUMNS and not self.name:
            raise Refusal.of("invalid_value", N_("This is required."), field="name")
        return self

    @property
    def slot(self) -> str:
        """Where a result keeps its figure. Two budgets may name the indication differently."""
        return f"quantity.{self.name}" if self.key == "quantity" else self.key


class Fit(Schema):
    """An unweighted polynomial through two of the budget's quantities, over the table's rows.

    `is_factored` gives it as y = b0·(1 + b1·x + …), as for a platinum thermometer. With a `step`,
    a table of y follows it.
    """

    x: Line
    y: Line
    degree: Annotated[Count, Field(ge=1, le=10)] = 1
    is_factored: Flag = False
    names: Annotated[list[Line], Field(max_length=11)] = []  # of the coefficients
    step: Positive | None = None


class Table(Schema):
    title: Line = ""
    budget: Id | None = None
    output: Line = ""
    statistic: Statistic = ""  # of each row's readings, which is reported without U
    without_uncertainty: Flag = False  # for typed results that are not judged
    uncertainty_source: Line = ""
    level_percent: Annotated[Number, Field(ge=50, lt=100)] = 95
    nominal_unit: Line = ""
    characteristic: Line = ""
    characteristic_by_label: Flag = False
    scope: Id | None = None
    stage: Stage = ""  # "both": as found and as left, with no adjustment between
    origin: Literal["", "customer", "external"] = ""
    quantity: Line = ""  # what the result is, which heads its column
    sign: Literal["", "error", "correction", "deviation"] = ""
    columns: Annotated[list[PrintedColumn], Field(max_length=16)] = []  # or else the usual ones
    fits_prefixes: Flag = False  # 0.3 µV in place of 0.0000003 V
    dilution: Line = ""  # the input by which the LOQ is multiplied
    below_loq: Line = ""  # the laboratory's word, in place of "< 0.001"
    fit: Fit | None = None
    with_uncertainty_line: Flag = False  # U as a function of the nominal value
    rows: Annotated[list[Row], Field(max_length=MOST_ROWS)] = []

    @property
    def is_judged(self) -> bool:
        by_table = bool(self.characteristic or self.characteristic_by_label)
        return by_table or any(row.characteristic for row in self.rows)

    def characteristic_of(self, row: Row) -> str | None:
        """The name of the one that was chosen for a row, if any was."""
        by_label = row.label if self.characteristic_by_label else None
        return row.characteristic or self.characteristic or by_label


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
