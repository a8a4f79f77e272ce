"""A report's results as a workbook, with the columns that the certificate prints."""

from collections.abc import Iterator
from decimal import Decimal

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from apps.core import downloads
from apps.decisions.wording.figures import verdict_text
from apps.reports import presentation
from apps.reports.models import Report
from apps.reports.presentation import Heading, PlacedCell, Section
from apps.reports.vocabulary import term
from apps.versions.models import State
from labunc.notices import N_
from labunc.tables import Sheet, write_workbook


def download(report: Report) -> HttpResponse:
    """Only an issued report has one, since a workbook cannot be marked as a draft."""
    if report.state != State.ISSUED:
        raise Http404
    return downloads.download(_export(report), f"{report.number}.xlsx", downloads.XLSX)


def _export(report: Report) -> bytes:
    snapshot = report.snapshot
    rows: list[list[object]] = [
        [report.get_kind_display(), report.number, report.standing and report.standing.label],
        [term(N_("Item"), snapshot.kind), snapshot.item, snapshot.item_identity],
    ]
    if statement := snapshot.statement:
        counts = statement.specification.covered_count, statement.specification.count
        rows.append(
            [_("Overall"), verdict_text(statement.verdict, *counts, statement.verdict_words)]
        )
    header_rows = [0]
    for section in presentation.sections(snapshot):
        rows += [
            [],
            [" · ".join(filter(None, [section.title, section.stage and _(section.stage)]))],
        ]
        header_rows += [len(rows) - 1, len(rows)]
        rows += _rows(section, snapshot.kind)
    return write_workbook([Sheet(_("Results"), rows, header_rows)])


def _rows(section: Section, kind: str) -> Iterator[list[object]]:
    yield [_heading(heading, kind) for heading in section.headings]
    for line in section.lines:
        yield [*map(_content, line.cells), line.marks or None]
    for mark, note in section.notes:
        yield [f"{mark}) {note.text(_)}"]


def _heading(heading: Heading, kind: str) -> str:
    column = heading.column
    name = " ".join(
        filter(
            None,
            [column.own_heading or (column.heading and term(column.heading, kind)), column.symbol],
        )
    )
    note = heading.note and _(heading.note) if column.translates == "note" else heading.note
    return f"{name} ({note})" if note else name


def _content(placed: PlacedCell) -> object:
    cell, translates = placed.cell, placed.column.translates
    if placed.note:
        return f"{cell.text} {_(placed.note) if translates == 'note' else placed.note}"
    if cell.figure:
        return Decimal(cell.figure)
    return _(cell.text) if translates == "text" else cell.text
