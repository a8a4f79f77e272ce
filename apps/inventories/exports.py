"""An inventory as a PDF and as a workbook."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.http import Http404, HttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from apps.core.downloads import PDF, XLSX, download
from apps.core.fields import to_json
from apps.core.pdf import render_export, render_pdf
from apps.inventories.display import summary
from apps.inventories.display.outline import figures_of, particulars
from apps.inventories.display.steps import Steps
from apps.inventories.models import InventoryVersion
from apps.inventories.table.rows import COLUMNS, Row, shown
from apps.laboratory.models import Laboratory
from labunc.metrology.inventory.gases import UNIT
from labunc.notices import Refusal
from labunc.tables import Sheet, read_number, write_workbook

MOST_PRINTED = 100  # lines of one step
_TEMPLATE = "inventories/pdf.html"
_FIGURES = ("emission", "U", "U_percent", "U_correlated", "U_percent_correlated")


def pdf(inventory: InventoryVersion) -> HttpResponse:
    """The stored bytes of an approved version, or a draft's preview."""
    if inventory.is_editable:
        with translation.override(inventory.language):
            preview = render_export(_TEMPLATE, _context(inventory))
        return download(preview, f"{inventory.label}.pdf", PDF)
    if not hasattr(inventory, "issue"):
        raise Http404
    return inventory.issue.pdf.download()


def render(inventory: InventoryVersion) -> bytes:
    """The PDF/A-3 that is issued, with every figure attached."""
    from weasyprint import Attachment

    data = to_json(figures_of(inventory)).encode()
    attachment = Attachment(string=data, name="inventory.json", relationship="Data")
    with translation.override(inventory.language):
        context = _context(inventory)
        return render_pdf(_TEMPLATE, context, pdf_variant="pdf/a-3b", attachments=[attachment])


def _context(inventory: InventoryVersion) -> dict[str, Any]:
    figures = figures_of(inventory)
    steps = Steps(figures["document"], figures["result"])
    return {
        "record": inventory,
        "laboratory": Laboratory.get(),
        "is_draft": inventory.is_editable,
        "particulars": particulars(inventory),
        "ranking": summary.ranking(steps.result),
        "check": summary.cross_check(steps.result["total"], figures["monte_carlo"]),
        "site": steps.site,
        "parameters": _largest(steps.parameters, "share_percent"),
        "sources": _largest(steps.sources, "U"),
        "facilities": _largest(steps.facilities, "U"),
    }


def _largest(lines: Sequence[Any], figure: str) -> dict[str, Any]:
    """Of a long step, only the lines that matter most are printed."""
    if len(lines) <= MOST_PRINTED:
        return {"lines": lines}
    ranked = sorted(lines, key=lambda line: -(line.found[figure] or 0))
    return {"lines": ranked[:MOST_PRINTED], "count": len(lines)}


def xlsx(inventory: InventoryVersion) -> HttpResponse:
    """The table, in a sheet that can be imported again; then the figures, unrounded."""
    headings = [column.heading for column in COLUMNS]
    sheets = [Sheet(_("Table of parameters"), [headings, *map(_cells, inventory.rows)])]
    if inventory.result:
        steps = Steps(inventory.document, inventory.result)
        sheets += [
            Sheet(_("Uncertainty of each parameter"), _parameters(steps)),
            Sheet(_("Emission sources"), _sources(steps)),
            Sheet(_("Facilities and site"), _sums(steps)),
        ]
    facts = [[str(inventory), inventory.get_state_display()], *particulars(inventory).items()]
    sheets.append(Sheet(_("Greenhouse-gas inventory"), facts))
    return download(write_workbook(sheets), f"{inventory.label}.xlsx", XLSX)


def _cells(row: Row) -> list[object]:
    cells: dict[str, object] = {column.key: shown(row, column) or None for column in COLUMNS}
    for key in ("value", "uncertainty") if "uncertainty" in row else ():
        try:
            cells[key] = read_number(row.get(key, ""))
        except Refusal:
            continue  # a budget's code, a U with its unit, or a draft's mistake
    return list(cells.values())


def _parameters(steps: Steps) -> Iterator[list[object]]:
    yield [
        *(_("Facility"), _("Emission source"), _("Parameter"), _("Value"), _("Unit")),
        *(_("Evaluated from"), "U (%)", f"{_('Share of the variance')} (%)"),
    ]
    for line in steps.parameters:
        source, found = line.source or {"name": _("Shared")}, line.found
        yield [
            *(source.get("facility"), source["name"], line.name, found["value"]),
            *(line.given.get("unit"), line.basis, found["U_percent"], found["share_percent"]),
        ]


def _sources(steps: Steps) -> Iterator[list[object]]:
    yield [_("Facility"), _("Emission source"), _("Gas"), "GWP", *_headings()[:3]]
    for line in steps.sources:
        figures = (line.found[name] for name in ("gas", "gwp", *_FIGURES[:3]))
        yield [line.found["facility"], line.name, *figures]


def _sums(steps: Steps) -> Iterator[list[object]]:
    yield [_("Facility"), *_headings()]
    for line in (*steps.facilities, steps.site):
        yield [line.name, *(line.found[name] for name in _FIGURES)]


def _headings() -> list[str]:
    correlated = _("Correlated figure")
    units = (f"({UNIT})", "(%)")
    return [
        f"{_('Emission')} ({UNIT})",
        *(f"U {unit}" for unit in units),
        *(f"{correlated} {unit}" for unit in units),
    ]
