import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext

from apps.core.downloads import XLSX, download
from apps.core.imports.form import QUESTIONS, SourceForm
from apps.core.pages import posted
from apps.core.submissions import fingerprint
from apps.core.transactions import exclusive
from labunc.metrology.rounding import plain
from labunc.notices import N_, Notice, Refusal
from labunc.tables import Cell, Sheet, Table, mapping, write_workbook
from labunc.tables.mapping import Field, Kind, Record

PREVIEW_ROWS = 8
MOST_FAULTS = 20


@dataclass(frozen=True)
class Import:
    title: str
    fields: Sequence[Field]
    save: Callable[[list[Record]], Any]
    cancel: str
    intro: str = ""
    most_rows: int = 2000


def column(
    key: str, label: str, kind: Kind = "text", *, names: Sequence[str] = (), **more: Any
) -> Field:
    """A field whose `label`, marked with `N_`, is recognised as a header in every language."""
    labels = [translation.override(code)(gettext)(label) for code, _name in settings.LANGUAGES]
    return Field(key, gettext(label), kind, names=[*labels, *names], **more)


def each_row(records: list[Record], save: Callable[[Record], object]) -> None:
    """Save each record; refuse at the end with the causes of all that were refused."""
    causes: list[Notice] = []
    for index, record in enumerate(records):
        try:
            save(record)
        except Refusal as refusal:
            causes += refusal.under(f"rows.{index}").notices
    if causes:
        raise Refusal(causes)


def import_page(request: HttpRequest, wanted: Import) -> HttpResponse:
    if request.method == "GET" and "template" in request.GET:
        headings = [f"{f.label} ({f.unit})" if f.unit else f.label for f in wanted.fields]
        return download(write_workbook([Sheet(wanted.title, [headings])]), "template.xlsx", XLSX)
    form = SourceForm(**posted(request))
    context = {"wanted": wanted, "form": form}
    if not form.is_valid():
        return render(request, "imports/source.html", context)
    attempt = _Attempt(request, form, wanted)
    if attempt.outcome is not None:
        messages.success(request, gettext("Rows imported: %(n)s.") % {"n": len(attempt.records)})
        return redirect(attempt.outcome)
    return render(request, "imports/preview.html", context | {"attempt": attempt})


def _as_read(cell: Cell) -> str:
    """What the reader made of a cell, so that the preview shows a misread number or date."""
    if isinstance(cell.value, float):
        return plain(cell.value)
    return cell.text if cell.value is None else str(cell.value)


class _Attempt:
    """Reads, maps and saves. It keeps what it saved only if that is what the person confirmed."""

    def __init__(self, request: HttpRequest, form: SourceForm, wanted: Import) -> None:
        self.table: Table | None = None
        self.records: list[Record] = []
        self.mapping: dict[str, str] = {}
        self.outcome, self.once, notices = None, secrets.token_hex(8), []
        self.reading = fingerprint(form.answers["sheet"], form.answers["encoding"])
        try:
            self.table = form.read()
            self.mapping = self._chosen(request, self.table) or mapping.suggest(
                self.table, wanted.fields
            )
            self.shown = fingerprint(form.answers, sorted(self.mapping.items()))
            self._save(
                self.table,
                wanted,
                "once" in request.POST and request.POST.get("shown") == self.shown,
            )
        except Refusal as refusal:
            notices = refusal.notices
        self.faults = [self._told(notice) for notice in notices[:MOST_FAULTS]]
        sheets = self.table.sheets if self.table else notices[0].values.get("choices", [])
        self.questions = form.questions({QUESTIONS.get(n.code, "") for n in notices}, sheets)

    def rows(self) -> list[tuple[int, list[str]]]:
        columns = self.table.columns if self.table else []
        rows = zip(*(column.cells[:PREVIEW_ROWS] for column in columns), strict=True)
        return [(cells[0].row, [_as_read(cell) for cell in cells]) for cells in rows]

    def columns(self) -> list[tuple[Any, str]]:
        return (
            [(c, self.mapping.get(c.letter, "")) for c in self.table.columns] if self.table else []
        )

    def _chosen(self, request: HttpRequest, table: Table) -> dict[str, str]:
        if request.POST.get("reading") != self.reading:  # those were another sheet's columns
            return {}
        chosen = {c.letter: request.POST.get(f"column.{c.letter}", "") for c in table.columns}
        return {letter: key for letter, key in chosen.items() if key}

    def _save(self, table: Table, wanted: Import, is_confirmed: bool) -> None:
        if len(table.columns[0].cells) > wanted.most_rows:
            message = N_("At most %(most)s rows can be imported at once.")
            raise Refusal.of("invalid_value", message, most=wanted.most_rows)
        self.records = mapping.records(table, wanted.fields, self.mapping)
        with exclusive():
            outcome = wanted.save(self.records)
            if is_confirmed:
                self.outcome = outcome
            else:
                transaction.set_rollback(True)

    def _told(self, notice: Notice) -> str:
        match notice.field.split("."):
            case ["rows", index, *_rest] if index.isdigit() and int(index) < len(self.records):
                place = gettext("Row %(row)s") % {"row": self.records[int(index)].row}
                return f"{place}: {notice.text(gettext)}"
        return notice.text(gettext)
