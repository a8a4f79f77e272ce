"""A grid's columns, and the way between a cell's text and its value."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from django.utils.functional import Promise

from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal
from labunc.tables import read_number, read_numbers, to_edit, to_keep
from labunc.tables.dates import read_date
from labunc.tables.numbers import Mark, shorten

Kind = Literal["text", "unit", "number", "count", "readings", "result", "date", "choice", "label"]
Width = Literal["", "narrow", "wide"]
Row = dict[str, Any]
Words = str | Promise

_NUMERIC = ("number", "count", "readings", "result")


@dataclass(frozen=True)
class Column:
    """`key` is the cell's path within a row. By `kind`, a cell holds:

    text, unit   a line of text; a unit's input carries `data-unit`, for the hint on how it is read
    number       a float
    count        an int
    readings     a list of floats. Pasted cells are gathered into one
    result       text that may be a number, a bound such as < 0.01, or a word
    date         a date
    choice       a key of `choices`. The key "" is the default, and counts as empty
    label        text that cannot be edited. A grid with such a column has fixed rows
    """

    key: str
    heading: Words
    kind: Kind = "text"
    note: Words = ""  # a short line under the heading
    unit: str = ""  # shown after the heading; a paste whose header names another is refused
    required: bool = False
    choices: Mapping[str, Words] = field(default_factory=dict)  # in a text column, suggestions
    width: Width = ""
    is_folded: bool = False  # out of sight until it is asked for, or has something to show
    only_for: str = ""  # the `data-for` of its cells, for a stylesheet to hide them by
    unit_key: str = ""  # the column that holds its unit, which a pasted header fills in

    @property
    def title(self) -> str:
        is_said = not self.unit or (self.unit in ("%", "ppm") and self.unit in str(self.heading))
        return str(self.heading) if is_said else f"{self.heading} ({self.unit})"

    @property
    def classes(self) -> str:
        return " ".join(filter(None, [f"is-{self.kind}", self.width, "folded" * self.is_folded]))

    @property
    def suggestions(self) -> list[tuple[str, Words]]:
        return [] if self.kind == "choice" else list(self.choices.items())

    @property
    def takes(self) -> str:
        """The kind of `Slot` that it is to a paste."""
        return {"count": "number"}.get(self.kind, self.kind) if self.kind in _NUMERIC else "text"

    def text_in(self, row: Row, mark: Mark | None) -> str:
        """The row's cell as its field shows it."""
        cell: Any = row
        for step in self.key.split("."):
            cell = cell.get(step) if isinstance(cell, Mapping) else None
        values = cell if isinstance(cell, list) else [cell]
        texts = [plain(v) if isinstance(v, float) else str(v) for v in values if v is not None]
        text = "; ".join(filter(str.strip, "\n".join(texts).splitlines()))
        if self.kind not in _NUMERIC:
            return text
        return to_edit(text, mark, is_list=self.kind == "readings")

    def put(self, row: Row, value: object) -> None:
        *groups, name = self.key.split(".")
        for group in groups:
            row = row.setdefault(group, {})
        row[name] = value

    def kept(self, text: str, mark: Mark | None) -> str:
        """The typed text as a record may keep it."""
        if self.kind not in _NUMERIC:
            return text
        return to_keep(text, mark, is_list=self.kind == "readings")

    def read(self, text: str, mark: Mark | None) -> str | float | list[float] | date:
        match self.kind:
            case "number":
                return read_number(text, mark)
            case "count":
                if not (number := read_number(text, mark)).is_integer():
                    raise Refusal.of("invalid_value", N_("This must be a whole number."))
                return int(number)
            case "readings":
                return read_numbers(text, mark)
            case "date":
                return read_date(text)
            case "choice" if text not in self.choices:
                message = N_("“%(text)s” is not one of: %(expected)s.")
                expected = ", ".join(map(str, list(self.choices.values())[:20]))
                raise Refusal.of("invalid_value", message, text=shorten(text), expected=expected)
        return self.kept(text, mark)
