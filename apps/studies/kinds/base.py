"""What the kinds of study share: checking their content, and calculating it."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Annotated, Any, ClassVar, Generic, Literal, NamedTuple, TypeVar

from pydantic import Field, StrictStr, TypeAdapter

from apps.studies.models import StudyVersion
from labunc.metrology import calculate
from labunc.metrology.schema import Count, Schema, parse
from labunc.metrology.studies.variance import Spread
from labunc.notices import N_, Notice, Refusal

MOST_ROWS = 10_000

Json = dict[str, Any]
Label = Annotated[StrictStr, Field(max_length=100)]
Replicates = Annotated[Count, Field(ge=1, le=1000)]

Options = TypeVar("Options", bound=Schema)
Row = TypeVar("Row", bound=Schema)
Result = TypeVar("Result")


@dataclass(frozen=True)
class DataColumn:
    """One column of the rows, for the editor, the import and the printed data alike.

    `heading` is marked with N_, and `names` are other headers by which a file may call it.
    """

    key: str
    heading: str
    kind: Literal["text", "number", "count", "readings"] = "number"
    # The study's field that holds the column's unit.
    unit_field: Literal["", "unit", "response_unit"] = "unit"
    required: bool = False
    # For a standard deviation: the key of the value that it belongs to.
    spread_of: str = ""
    is_folded: bool = False
    names: tuple[str, ...] = ()


class Offer(NamedTuple):
    """A standard deviation that a budget may take. `title` is marked with N_.

    `level` is the mean that makes it relative, if there is one. With `is_log` it is that of
    natural logarithms, and so relative only.
    """

    key: str
    title: str
    spread: Spread
    n: int = 1
    level: float | None = None
    is_log: bool = False


@dataclass(frozen=True)
class Outcome(Generic[Result]):
    """`stored` is the result as JSON."""

    document: Json
    stored: Json
    result: Result
    warnings: list[Notice]


class Design(Generic[Options, Row, Result]):
    """One study, as its kind understands it."""

    options_schema: type[Options]
    row_schema: type[Row]
    result_type: ClassVar[type]
    columns: ClassVar[tuple[DataColumn, ...]]
    # What the kind is for, and how its rows are laid out. Both are marked with N_.
    purpose: ClassVar[str]
    layout: ClassVar[str]

    def __init__(self, study: StudyVersion) -> None:
        self.study = study

    def write_document(self) -> Json:
        """The calculation document. A refusal's field is a place in the study."""
        raise NotImplementedError

    def place(self, field: str) -> str:
        """Where in the study a field of the calculation document comes from."""
        return "rows"

    def own_warnings(self) -> Iterable[Notice]:
        return ()

    def offers(self, n: int) -> Iterator[Offer]:
        """What a budget may take for a mean of n."""
        return iter(())

    @property
    def replicates(self) -> int:
        """How many readings a routine result is the mean of."""
        return getattr(self.options, "replicates", 1)

    @cached_property
    def options(self) -> Options:
        return _parsed(self.options_schema, self.study.options, "options")

    @cached_property
    def rows(self) -> list[Row]:
        rows = self.study.rows
        if not isinstance(rows, list):
            raise Refusal.of("invalid_value", N_("This must be a list."), field="rows")
        if len(rows) > MOST_ROWS:
            template = N_("At most %(max_length)s are allowed.")
            raise Refusal.of("invalid_value", template, field="rows", max_length=MOST_ROWS)
        return [_parsed(self.row_schema, row, f"rows.{index}") for index, row in enumerate(rows)]

    def unit_of(self, column: DataColumn) -> str:
        return getattr(self.study, column.unit_field) if column.unit_field else ""

    @cached_property
    def result(self) -> Result:
        """Of a study that has been submitted, without reading its rows."""
        if self.study.result is None:
            return self.outcome.result
        return _adapter(self.result_type).validate_python(self.study.result)

    @cached_property
    def outcome(self) -> Outcome[Result]:
        """As it was submitted, or else calculated now. Raises the `Refusal` of a faulty draft."""
        document, stored = self.study.document, self.study.result
        if stored is None:
            if not self.rows:
                raise Refusal.of("missing", N_("Enter or import the data."), field="rows")
            document = self.write_document()
            answer = _calculated(json.dumps(document))
            if isinstance(answer, list):
                raise Refusal(replace(notice, field=self.place(notice.field)) for notice in answer)
            own = [notice.as_warning() for notice in self.own_warnings()]
            stored = answer | {"warnings": answer["warnings"] + own}
        warnings = [Notice.from_warning(warning) for warning in stored["warnings"]]
        result = _adapter(self.result_type).validate_python(stored)
        return Outcome(document, stored, result, warnings)

    @cached_property
    def problems(self) -> list[Notice]:
        """Why there is no outcome."""
        try:
            _ = self.outcome
        except Refusal as refusal:
            return refusal.notices
        return []


def _parsed(schema: type[Row], content: Any, path: str) -> Row:
    try:
        return parse(schema, content)
    except Refusal as refusal:
        raise refusal.under(path) from None


@cache
def _adapter(result_type: Any) -> TypeAdapter[Any]:
    return TypeAdapter(result_type)


@lru_cache(maxsize=8)
def _calculated(document: str) -> Json | list[Notice]:
    """Kept, so that the submission of a draft just shown does not fit it again under the lock."""
    try:
        return calculate(json.loads(document))
    except Refusal as refusal:
        return refusal.notices
