"""Everything that a report says, copied out of the records that it rests on.

The page, the PDF, the workbook and the DCC are made from it alone, so that what is issued is what
was reviewed. It is stored as JSON. A new field needs a default, so that older snapshots still read.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Annotated, Any, Generic, Literal, Self, TypeVar

from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator

from apps.reports.results.tables import ColumnKey, Stage, Statistic
from labunc.metrology.decision import Verdict
from labunc.notices import N_, Notice, Refusal

FORMAT = 1
T = TypeVar("T")
# Generated text is kept in each language, under the language's code.
Worded = dict[str, T]
StoredNotice = Annotated[
    Notice, PlainValidator(Notice.from_warning), PlainSerializer(Notice.as_warning)
]


def given(**fields: Any) -> dict[str, Any]:
    """Those that are not empty. A snapshot stores only the fields that were set."""
    return {name: value for name, value in fields.items() if value}


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Sides(Part, Generic[T]):
    lower: T | None = None
    upper: T | None = None


class Tolerance(Sides[float]):
    lower_exclusive: bool = False
    upper_exclusive: bool = False
    nominal: float | None = None


class Risk(Part):
    kind: Literal["false_accept", "false_reject"]
    probability: float
    is_upper_bound: bool


class Decision(Part):
    """The engine's decision. The figures that no report prints are passed through as they are."""

    model_config = ConfigDict(extra="allow")

    verdict: Verdict
    U: float | None
    tur: float | None
    specification: Tolerance
    acceptance: Sides[float] | None
    p_nonconform: float | None
    risk: Risk | None
    warnings: list[StoredNotice]


class Display(Part):
    """Rounded decimal strings. `U` is empty where the two sides differ."""

    value: str
    U: str
    below: str
    above: str
    k: str
    level: str


class PrintedLimits(Part):
    tolerance: Sides[str]
    acceptance: Sides[str] | None
    findings: str = ""  # those that conform, in place of limits


class PrintedFigure(Part):
    value: float
    text: str
    unit: str


class Taken(Part):
    """What a standard gave to one input: a value with U and k, with limits, or exact."""

    input: str
    standard: str
    record: str
    part: str
    point: str
    value: float
    unit: str
    U: float | None
    k: float | None
    half_width: float | None


class Result(Part):
    """A number has `display`, or `figure` if it has no uncertainty. A bound or a word has `text`.

    A point that was not measured has only the reason, `omitted`. A judged one has a `verdict`.
    """

    label: str
    nominal: str
    nominal_unit: str
    unit: str
    in_scope: bool
    raised_to_cmc: bool = False
    dominant: str = ""  # the distribution that gave k, if rectangular terms dominate
    value: float | None = None
    interval: tuple[float, float] | None = None
    probability: float | None = None
    u: float | None = None
    k: float | None = None
    display: Display | None = None
    figure: str = ""
    text: str = ""
    omitted: str = ""
    range: str = ""
    readings: str = ""
    quantities: dict[str, PrintedFigure] = {}  # by the slot of their column
    loq: str = ""
    is_under_loq: bool = False
    method: str = ""
    measured_by: str = ""
    characteristic: str = ""
    verdict: Verdict | None = None
    verdict_words: str = "pass"
    decision: Decision | None = None
    limits: PrintedLimits | None = None
    taken: list[Taken] = []

    @property
    def name(self) -> str:
        return self.label or self.nominal_with_unit

    @property
    def nominal_with_unit(self) -> str:
        return f"{self.nominal.replace('-', '−')} {self.nominal_unit}".strip()

    @property
    def risk(self) -> Risk | None:
        return self.decision.risk if self.decision else None


class BudgetName(Part):
    id: int
    label: str
    name: str


class ChosenColumn(Part):
    key: ColumnKey
    slot: str
    heading: str


class Coefficient(Part):
    name: str
    value: float
    text: str
    u: str
    unit: str


class FittedCurve(Part):
    equation: str
    x_name: str
    x_unit: str
    y_name: str
    y_unit: str
    coefficients: list[Coefficient]
    residual_sd: str
    table: list[tuple[str, str]]


class UncertaintyLine(Part):
    """U ≤ constant + slope·|x|, for nominal values x whose size is from `lowest` to `highest`."""

    constant: str
    slope: str
    unit: str
    nominal_unit: str
    lowest: str
    highest: str


class ResultTable(Part):
    title: str
    stage: Stage
    origin: Literal["", "customer", "external"]
    budget: BudgetName | None
    uncertainty_source: str
    rows: list[Result]
    quantity: str = ""
    sign: Literal["", "error", "correction", "deviation"] = ""
    statistic: Statistic = ""
    columns: list[ChosenColumn] = []
    curve: FittedCurve | None = None
    uncertainty_line: UncertaintyLine | None = None


class AnnexedBudget(Part):
    """A table's budget at one point. `model` is as its author wrote it; `document` is flat."""

    label: str
    name: str
    output: str
    point: Result
    is_widest_of_many: bool
    document: dict[str, Any]
    result: dict[str, Any]
    model: list[str] = []


class Issuer(Part):
    name: Worded[str]
    address: Worded[str]
    contact: str
    country: str
    accreditation_body: str
    accreditation_number: str
    logo: int | None
    accreditation_symbol: int | None = None


class Addressee(Part):
    name: str
    address: str
    contact: str


class Signatory(Part):
    name: str
    position: str


class Amendment(Part):
    number: str
    issued_on: date
    changes: str
    reason: str


class Citation(Part):
    """The line that names a reference material or a standard under traceability."""

    id: int
    label: str
    text: str
    supplier: str = "crm"


class AgreedBy(Part):
    code: str
    basis: Worded[str]


class StatedSpecification(Part):
    label: str
    name: str
    source: Worded[str]
    limits: Worded[list[tuple[str, str]]]
    not_covered: list[str]

    @property
    def count(self) -> int:
        return len(self.limits["en"])

    @property
    def covered_count(self) -> int:
        return self.count - len(self.not_covered)


class StatedRule(Part):
    label: str
    name: str
    source: str
    parameters: dict[str, Any]
    summary: Worded[str]
    risk: Worded[list[str]]
    verdicts: Worded[dict[str, str]]


class Statement(Part):
    """`point` and `risk` are those of the result that decides the verdict."""

    verdict: Verdict
    point: str
    risk: Risk | None
    verdict_before_adjustment: Verdict | None
    agreement: AgreedBy
    specification: StatedSpecification
    rule: StatedRule
    verdict_words: str = "pass"


class Issue(Part):
    number: str
    issued_on: date
    authorised_by: Signatory
    self_approved: bool
    verification_url: str
    software_version: str


class Particulars(Part):
    """Each is copied from the report's field of the same name."""

    item: str
    item_identity: str
    item_condition: str
    location: str
    method: str
    deviations: str
    sampled_on: date | None
    sampling: str
    received_on: date | None
    work_began_on: date | None
    work_ended_on: date | None
    conditions: str
    traceability: str
    customer_data: str
    opinions: str
    order_number: str = ""


class Snapshot(Particulars):
    format: int
    kind: Literal["test", "calibration"]
    languages: list[str]
    laboratory: Issuer
    customer: Addressee
    prepared_by: Signatory
    amendment: Amendment | None
    tables: list[ResultTable]
    statement: Statement | None
    annex: list[AnnexedBudget]
    with_plots: bool = True
    reference_materials: list[Citation] = []
    standards: list[Citation] = []
    issue: Issue | None = None

    @classmethod
    def read(cls, stored: Mapping[str, Any]) -> Self:
        if stored["format"] != FORMAT:
            message = N_("This report was made by a later version of labunc. Upgrade to open it.")
            raise Refusal.of("newer_format", message)
        return cls.model_validate(stored)

    def stored(self) -> dict[str, Any]:
        """A field that does not apply, such as the verdict of a result not judged, is left out."""
        return self.model_dump(mode="json", exclude_unset=True)

    def published(self) -> dict[str, Any]:
        """What the customer gets as data. The annex's documents hold the raw readings."""
        return self.model_dump(mode="json", exclude_unset=True, exclude={"annex"})

    @property
    def results(self) -> Iterator[Result]:
        return (row for table in self.tables for row in table.rows)

    @property
    def citations(self) -> list[Citation]:
        return [*self.standards, *self.reference_materials]

    @property
    def claims_accreditation(self) -> bool:
        """A report with no result within the scope must not (ILAC P8)."""
        is_accredited = bool(self.laboratory.accreditation_number)
        return is_accredited and any(row.in_scope for row in self.results)

    @property
    def is_adjusted(self) -> bool:
        return any(table.stage in ("before", "after") for table in self.tables)

    @property
    def omitted_count(self) -> int:
        return sum(bool(row.omitted) for row in self.results)
