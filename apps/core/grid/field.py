"""The grid as a form field."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import zip_longest
from typing import Any

from django import forms
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.core import decimal_mark
from apps.core.grid.columns import Column, Row
from apps.core.grid.display import Message, ShownCell, ShownRow
from labunc.findings import Level
from labunc.notices import N_, Notice, Refusal

Texts = list[list[str]]


class _Inputs(forms.Widget):
    """A column's inputs share one name, so rows come and go without being renumbered."""

    def __init__(self, columns: Sequence[Column], posted_as: str) -> None:
        super().__init__()
        self.columns, self.posted_as = columns, posted_as

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Texts:
        posted = (data.getlist(f"{self.posted_as or name}.{c.key}") for c in self.columns)
        rows = zip_longest(*posted, fillvalue="")
        texts = ([cell.replace("\0", "").strip() for cell in row] for row in rows)
        return [row for row in texts if any(row)]

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False


class GridField(forms.Field):
    """Rows of `columns`. With `required`, one row at least.

    `first_number` is that of the first row, for a long table that is edited a page at a time.
    Inputs are named "<field's name>.<key>", or "<posted_as>.<key>". A link reaches a row
    as "#<row_anchor>-<number>".
    """

    template_name = "forms/grid.html"

    def __init__(
        self,
        columns: Sequence[Column],
        *,
        keeps_text: bool = False,
        most_rows: int = 2000,
        first_number: int = 1,
        posted_as: str = "",
        row_anchor: str = "",
        required: bool = False,
        **options: Any,
    ) -> None:
        options |= {"widget": _Inputs(columns, posted_as), "template_name": self.template_name}
        super().__init__(required=required, **options)
        self.columns, self.keeps_text, self.posted_as = columns, keeps_text, posted_as
        self.most_rows, self.first_number = most_rows, first_number
        self.row_anchor = row_anchor

    def get_bound_field(self, form: forms.BaseForm, field_name: str) -> "BoundGrid":
        return BoundGrid(form, self, field_name)

    def clean(self, value: Texts) -> list[Row]:
        if len(value) > self.most_rows:
            message = gettext("This table holds at most %(most)s rows.")
            raise forms.ValidationError(message % {"most": self.most_rows})
        if self.required and not value:
            raise forms.ValidationError(gettext("Fill in at least one row."))
        rows, faults = self.read(value)
        if faults:
            raise forms.ValidationError(gettext("Correct the marked cells."))
        return rows

    def read(self, texts: Texts) -> tuple[list[Row], list[Notice]]:
        """The rows, without the cells that cannot be read, and why those cannot."""
        mark = decimal_mark.of_page()
        rows: list[Row] = [{} for _cells in texts]
        faults: list[Notice] = []
        for index, cells in enumerate(texts):
            for column, text in zip(self.columns, cells, strict=True):
                read = column.kept if self.keeps_text else column.read
                try:
                    if text:
                        column.put(rows[index], read(text, mark))
                    elif column.required:
                        raise Refusal.of("missing", N_("This is required."))
                except Refusal as refusal:
                    faults += refusal.under(f"{index}.{column.key}").notices
        return rows, faults


class BoundGrid(forms.BoundField):
    """A grid on its page: what the cells show, and the messages beside them."""

    field: GridField

    def __init__(self, form: forms.BaseForm, field: GridField, name: str) -> None:
        super().__init__(form, field, name)
        self._notices: list[tuple[Notice, Level, str]] = []

    def show(
        self, notices: Iterable[Notice], level: Level | str = Level.STOP, *, under: str = ""
    ) -> list[Notice]:
        """Put each notice at "<under>.3.key" beside its cell or row; return the others.

        `under` is the field's name unless given. Rows count from `first_number - 1`.
        """
        others = []
        for notice in notices:
            head, _under, place = notice.field.partition(f"{under or self.name}.")
            index, _dot, key = place.partition(".")
            at = int(index) - self.field.first_number + 1 if index.isdecimal() else -1
            if head or not 0 <= at < len(self._texts):
                others.append(notice)
            else:
                self._notices.append((notice, Level(level), f"{at}.{key}"))
        return others

    def as_widget(self, *_arguments: Any, **_options: Any) -> SafeString:
        return SafeString(self.as_field_group())

    @property
    def input_prefix(self) -> str:
        return self.field.posted_as or self.html_name

    @property
    def is_fixed(self) -> bool:
        return any(column.kind == "label" for column in self.field.columns)

    @property
    def can_unfold(self) -> bool:
        return any(column.is_folded for column in self.field.columns)

    @property
    def is_unfolded(self) -> bool:
        cells = (cell for row in self.rows for cell in row.cells)
        return any(cell.column.is_folded and (cell.text or cell.level) for cell in cells)

    @cached_property
    def rows(self) -> list[ShownRow]:
        """Unless they are fixed, the rows end in an empty one to type into."""
        messages: dict[int, list[Message]] = defaultdict(list)
        for notice, level, place in [*self._faults(), *self._notices]:
            index, _dot, key = place.partition(".")
            owners = (c for c in self.field.columns if f"{key}.".startswith(f"{c.key}."))
            messages[int(index)].append(Message(level, notice.text(gettext), next(owners, None)))
        blank = [] if self.is_fixed else [[""] * len(self.field.columns)]
        return [
            self._shown(index, texts, messages[index])
            for index, texts in enumerate(self._texts + blank)
        ]

    @cached_property
    def _texts(self) -> Texts:
        if self.form.is_bound:
            return list(self.data)
        mark, columns = decimal_mark.of_page(), self.field.columns
        return [[column.text_in(row, mark) for column in columns] for row in self.initial or []]

    def _faults(self) -> Iterator[tuple[Notice, Level, str]]:
        if self.errors and len(self._texts) <= self.field.most_rows:
            yield from (
                (fault, Level.STOP, fault.field) for fault in self.field.read(self._texts)[1]
            )

    def _shown(self, index: int, texts: list[str], messages: list[Message]) -> ShownRow:
        messages.sort(key=lambda message: list(Level).index(message.level))
        number = self.field.first_number + index
        row = ShownRow(f"{self.field.row_anchor or self.auto_id}-{number}", number, [], messages)
        for column, text in zip(self.field.columns, texts, strict=True):
            level = next((m.level for m in messages if m.column is column), None)
            name = f"{self.input_prefix}.{column.key}"
            row.cells.append(ShownCell(column, text, level, name, f"{row.id}-messages"))
        return row


def grid_of(form: forms.BaseForm, name: str) -> BoundGrid:
    """`form[name]`, for a type checker."""
    grid = form[name]
    assert isinstance(grid, BoundGrid)
    return grid
