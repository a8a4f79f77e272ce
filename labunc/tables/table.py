"""A table that has been read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import Enum
from typing import Literal, TypeVar

from labunc.notices import N_, Notice, Refusal
from labunc.tables.labels import fold, is_not_detected
from labunc.tables.limits import MAX_ERRORS
from labunc.tables.numbers import Mark, shorten

Kind = Literal["number", "date", "text", "empty"]
T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Censored:
    """A result known only by a limit, such as <0.002. `relation` is <, <=, > or >=."""

    relation: str
    limit: float

    def __str__(self) -> str:
        return f"{self.relation}{self.limit!r}"


Value = float | Censored | date | str | None


@dataclass(frozen=True, slots=True)
class Cell:
    """`row` counts from 1, as in a spreadsheet. An ambiguous cell has a `doubt` and stays text."""

    row: int
    text: str
    value: Value
    doubt: Notice | None = None

    @property
    def is_not_detected(self) -> bool:
        """Whether it is a result too small to give, such as N.D. or 불검출. It stays text."""
        return isinstance(self.value, str) and is_not_detected(self.value)


@dataclass(frozen=True)
class Column:
    """`parts` are the pieces of a name that fills several rows; `mark` is that of its numbers."""

    name: str
    unit: str | None
    letter: str
    kind: Kind
    cells: list[Cell]
    parts: tuple[str, ...] = ()
    mark: Mark | None = None

    @property
    def values(self) -> list[Value]:
        """One for each row, None where empty. In a column of text, 12 is the text "12"."""
        return [(c.text or None) if self.kind == "text" else c.value for c in self.cells]

    @property
    def errors(self) -> list[Notice]:
        """The first cells that are not of the column's kind."""
        if self.kind == "date":
            return self._errors(date)
        return self._errors(float, Censored) if self.kind == "number" else []

    def numbers(self) -> list[float | None]:
        """One for each row, None where empty. Refuses every other cell by name, <0.002 too."""
        return self._all(float)

    def dates(self) -> list[date | None]:
        """One for each row, None where empty. Refuses every other cell by name."""
        return self._all(date)

    def _all(self, kind: type[T]) -> list[T | None]:
        if errors := self._errors(kind):
            raise Refusal(errors)
        return [cell.value if isinstance(cell.value, kind) else None for cell in self.cells]

    def _errors(self, *kinds: type) -> list[Notice]:
        if date in kinds:
            code = "not_a_date"
            template = N_("Row %(row)s, column %(column)s: “%(text)s” is not a date.")
        else:
            code = "not_a_number"
            template = N_("Row %(row)s, column %(column)s: “%(text)s” is not a number.")
        wrong = [cell for cell in self.cells if cell.text and not isinstance(cell.value, kinds)]
        if Censored in kinds:
            wrong = [cell for cell in wrong if not cell.is_not_detected]
        # One answer settles every doubt of a kind, so it is asked once.
        asked = {cell.doubt.code: cell for cell in reversed(wrong) if cell.doubt}
        wrong = [cell for cell in wrong if not _is_question(cell) or cell in asked.values()]
        return [self.at(c, c.doubt or Notice(code, template, {})) for c in wrong[:MAX_ERRORS]]

    def at(self, cell: Cell, notice: Notice) -> Notice:
        """The notice, with the cell's row, column and text among its values."""
        column = (
            self.letter if self.name == self.letter else f"{self.letter} ({shorten(self.name)})"
        )
        place: Mapping[str, str | int] = {"row": cell.row, "column": column}
        values = {**notice.values, **place, "text": shorten(cell.text)}
        return Notice(notice.code, notice.template, values, f"{self.letter}{cell.row}")


def _is_question(cell: Cell) -> bool:
    return cell.doubt is not None and cell.doubt.code not in ("overload", "possible_overload")


class Reason(Enum):
    """Why a row was left out. The value says it in words."""

    ABOVE = N_("Above the table")
    STATISTIC = N_("A statistic, by its label")
    UNLABELLED_STATISTIC = N_("A statistic, by its place or its numbers")
    REPEATED = N_("Repeats the header")
    NOTE = N_("A note or a limit")
    OTHER_TABLE = N_("Part of another table")
    CHOICE = N_("Left out by choice")


@dataclass(frozen=True)
class LeftOut:
    row: int
    texts: list[str]
    reason: Reason


@dataclass(frozen=True)
class Table:
    """Columns of equal length. `sheet` is the one that was read among a workbook's `sheets`.

    Each filled row of the sheet is in the columns, in `header` or in `left_out`. `tables`
    describes every table of the sheet.
    """

    columns: list[Column]
    warnings: list[Notice]
    sheet: str | None
    sheets: list[str]
    header: list[int] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)

    def find(self, *names: str) -> Column | None:
        """The column with the first of these names that occurs, in any case or spacing."""
        for name in names:
            named = [column for column in self.columns if fold(column.name) == fold(name)]
            named = named or [c for c in self.columns if fold(name) in map(fold, c.parts)]
            if len(named) > 1:
                raise Refusal.of(
                    "duplicate_column",
                    N_("Columns %(letters)s are all named “%(name)s”. Rename all but one."),
                    letters=", ".join(column.letter for column in named),
                    name=name,
                )
            if named:
                return named[0]
        return None
