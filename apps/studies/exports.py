"""A study as a PDF, and its rows as a workbook."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.budgets.display.equations import as_image
from apps.core.downloads import PDF, XLSX, download
from apps.core.pdf import render_export
from apps.laboratory.models import Laboratory
from apps.studies.display import display_of
from apps.studies.display.base import titled
from apps.studies.display.curve import CurveDisplay
from apps.studies.kinds import design_of
from apps.studies.models import StudyVersion
from labunc.tables import Sheet, write_workbook


def pdf(study: StudyVersion) -> HttpResponse:
    """Refuses a draft that cannot be calculated."""
    display = display_of(study)
    context = {
        "record": study,
        "display": display,
        "warnings": display.design.outcome.warnings,
        "equation_image": isinstance(display, CurveDisplay) and as_image(display.equation),
        "laboratory": Laboratory.get(),
        "is_draft": study.is_editable,
    }
    return download(render_export("studies/pdf.html", context), f"{study.label}.pdf", PDF)


def workbook(study: StudyVersion) -> HttpResponse:
    """The rows, with a cell for each reading, under headers that the import recognises."""
    design = design_of(study)
    headings: list[object] = []
    rows: list[list[object]] = [[] for _row in study.rows]
    for column in design.columns:
        cells = [row.get(column.key) for row in study.rows]
        if all(cell is None for cell in cells):
            continue
        lists = [cell if isinstance(cell, list) else [cell] for cell in cells]
        width, heading = max(map(len, lists)), _(column.heading)
        names = [f"{heading} {n}" for n in range(1, width + 1)] if width > 1 else [heading]
        headings += [titled(name, design.unit_of(column)) for name in names]
        for row, values in zip(rows, lists, strict=True):
            row += values + [None] * (width - len(values))
    content = write_workbook([Sheet(_("Data"), [headings, *rows])])
    return download(content, f"{study.label}.xlsx", XLSX)
