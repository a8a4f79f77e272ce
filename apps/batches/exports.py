"""Many issued reports as one file, and an empty sheet for a procedure's readings."""

import io
import zipfile
from collections.abc import Iterator
from decimal import Decimal

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from apps.batches.display.words import stage_name
from apps.batches.layout import Layout
from apps.batches.models import Batch
from apps.core.downloads import XLSX, download, file_name
from apps.decisions.wording.figures import verdict_text
from apps.reports.models import Report, ReportQuerySet
from apps.reports.snapshot import Result
from apps.versions.models import State
from labunc.notices import N_, Refusal
from labunc.tables import Sheet, write_workbook

ZIP = "application/zip"
MOST_REPORTS = 2000


def pdfs_of(batch: Batch) -> HttpResponse:
    """As they were issued. One that was amended gives way to its amendment."""
    archive = io.BytesIO()
    reports = Report.objects.filter(batch_item__batch=batch).issued().for_list().order_by("pk")
    with zipfile.ZipFile(archive, "w") as files:
        for report in reports:
            while successor := report.successor:
                report = successor
            if report.pdf and not hasattr(report, "withdrawal"):
                name = f"{file_name(str(report.number))}_{file_name(report.item_identity)}.pdf"
                files.writestr(name, bytes(report.pdf.content))
        if not files.namelist():
            raise Http404
    return download(archive.getvalue(), f"{batch.code}.zip", ZIP)


def results_of(reports: ReportQuerySet) -> HttpResponse:
    """One row for each result of the valid ones among these, as it was printed."""
    valid = reports.issued().filter(withdrawal=None).exclude(amendment__state=State.ISSUED)
    if valid.count() > MOST_REPORTS:
        message = N_("A workbook holds at most %(most)s reports. Choose a shorter period.")
        raise Refusal.of("too_large", message, most=MOST_REPORTS)
    headings = [
        *(_("Report"), _("Issued on"), _("Customer"), _("Order number"), _("Item")),
        *(_("Identification"), _("Sampled on"), _("Work ended on"), _("As found or as left")),
        *(_("Point or analyte"), _("Result"), "U", _("Unit"), "k", _("LOQ"), _("Verdict")),
    ]
    rows = (
        row for report in valid.order_by("issued_on", "pk").iterator(50) for row in _rows(report)
    )
    return download(write_workbook([Sheet(_("Results"), [headings, *rows])]), "results.xlsx", XLSX)


def _rows(report: Report) -> Iterator[list[object]]:
    said = report.snapshot
    whole = [report.number, report.issued_on, said.customer.name, said.order_number, said.item]
    whole += [said.item_identity, said.sampled_on, said.work_ended_on]
    for table in said.tables:
        for row in table.rows:
            verdict = row.verdict and verdict_text(row.verdict, words=report.verdict_words)
            cells = [*whole, stage_name(table.stage), row.name, *_figures(row), verdict]
            yield [None if cell == "" else cell for cell in cells]


def _figures(row: Result) -> list[object]:
    loq = row.loq and Decimal(row.loq)
    if shown := row.display:
        U = Decimal(shown.U) if shown.U else f"+{shown.above} / -{shown.below}"
        return [Decimal(shown.value), U, row.unit, shown.k and Decimal(shown.k), loq]
    text = _("Not measured") if row.omitted else row.text
    return [Decimal(row.figure) if row.figure else text, None, row.unit, None, loq]


def empty_sheet(layout: Layout) -> HttpResponse:
    """A row for each item, under headings that are read without any mapping."""
    headings = [_("Serial or sample number"), _("Customer")]
    if any(blank.measured.is_calibrated_daily for blank in layout.blanks.values()):
        headings += [_("Kind of row"), _("A standard's concentration")]
    for place, blank in layout.blanks.items():
        is_plain = place.point and layout.asked[place.point].candidates == [blank]
        name = [
            stage_name(place.stage),
            place.point,
            "" if is_plain else blank.heading or place.name,
        ]
        unit, count = layout.unit_of(place.point, blank), blank.measured.count
        for number in range(1, count + 1):
            parts = [*name, f"#{number}" if count > 1 else "", unit and f"[{unit}]"]
            headings.append(" ".join(filter(None, parts)))
    title = layout.procedure.name
    return download(write_workbook([Sheet(title, [headings])]), f"{title}.xlsx", XLSX)
