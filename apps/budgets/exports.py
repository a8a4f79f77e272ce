"""A budget as a file: PDF, workbook or calculation document."""

import json
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from apps.budgets.display import equations
from apps.budgets.display.contents import contents
from apps.budgets.display.names import Names, is_constant
from apps.budgets.display.panel import budget_warnings, panel
from apps.budgets.display.simulation import OWN_WARNINGS, simulation
from apps.budgets.display.table import budget_table
from apps.budgets.figures import figures_of
from apps.budgets.models import BudgetVersion
from apps.budgets.monte_carlo.status import status
from apps.core.downloads import PDF, XLSX, download
from apps.core.pdf import render_export
from apps.laboratory.models import Laboratory
from apps.versions.models import State
from apps.versions.reviews import outline
from labunc.metrology.budget.kinds import KINDS
from labunc.metrology.distributions import DISTRIBUTIONS
from labunc.metrology.model.names import renamed
from labunc.notices import N_, Notice, Refusal
from labunc.tables import Sheet, write_workbook

Data = Mapping[str, Any]
Row = list[object]

# Of all the outputs' tables together. A PDF is made while its reader waits.
MOST_PDF_ROWS = 500
MOST_WORKED_ROWS = 150


def export(version: BudgetVersion, extension: str) -> HttpResponse:
    """Refuses a draft that has no result yet."""
    write, content_type = FORMATS[extension]
    content = write(version, *figures_of(version))
    return download(content, f"{version}.{extension}", content_type)


def _json(version: BudgetVersion, document: Data, result: Data) -> bytes:
    return json.dumps(document, ensure_ascii=False, indent=1).encode()


def _pdf(version: BudgetVersion, document: Data, result: Data) -> bytes:
    sheet, size = version.sheet, _size(result)
    if size > MOST_PDF_ROWS:
        template = N_("A PDF holds at most %(most)s rows of a budget. Download it for Excel.")
        raise Refusal.of("too_large", template, most=MOST_PDF_ROWS)
    is_short = size <= MOST_WORKED_ROWS
    checked = result if version.is_simulated else version.simulated_result(document) or result
    simulations = [
        simulation(document, checked, name)
        for name, found in checked["outputs"].items()
        if "monte_carlo" in found
    ]
    context = status(version, document) | {
        "lacks_run": version.lacks_run(result),
        "simulations": simulations,
        "is_failure_shown": any(shown["failures"] for shown in simulations),
        "record": version,
        "laboratory": Laboratory.get(),
        "is_draft": version.state != State.APPROVED,
        "equations": equations.for_pdf([sheet.model]),
        "contents": contents(sheet),
        "warnings": [w for w in budget_warnings(document, result) if w["code"] not in OWN_WARNINGS],
        "panels": [
            panel(document, result, name, with_working=is_short) for name in result["outputs"]
        ],
    }
    return render_export("budgets/pdf.html", context)


def _size(result: Data) -> int:
    rows = max(len(found["rows"]) for found in result["outputs"].values())
    return len(result["outputs"]) * max(rows, len(result["inputs"]))


def _workbook(version: BudgetVersion, document: Data, result: Data) -> bytes:
    """The figures are numbers, and unrounded."""
    sheets = [_budget_sheet(version, document, result, name) for name in result["outputs"]]
    inputs: list[Row] = [list(pair) for pair in outline(version).items() if pair[1]]
    sheets.append(Sheet(_("Inputs"), inputs, ()))
    if lists := list(_lists(document)):
        sheets.append(Sheet(_("Readings"), zip_longest(*lists)))
    return write_workbook(sheets)


def _budget_sheet(version: BudgetVersion, document: Data, result: Data, output: str) -> Sheet:
    found, table = result["outputs"][output], budget_table(result, output, document)
    top: list[Row] = [
        [f"{version} ({version.lapse or version.get_state_display()})"],
        [f"{output} = {table.statement}, {table.coverage}"],
    ]
    top += [[Notice.from_warning(warning).text(_)] for warning in budget_warnings(document, result)]
    if version.lacks_run(result):
        top.append([_("Monte Carlo has not been run yet: this is by the law of propagation.")])
    if "monte_carlo" in found:
        top += [[table.meaning], [], *_simulated(found)]
    elif found.get("dominant"):
        top.append([table.meaning])
    top.append([])
    heading: Row = [_("Quantity"), _("Value"), _("Unit"), _("Stated size"), _("Distribution")]
    heading += [_("Divisor"), _("Standard uncertainty"), _("Degrees of freedom"), _("Sensitivity")]
    heading += [_("Contribution"), f"{_('Share of the variance')}, %", _("Source or justification")]
    heading += [_("Type of evaluation"), _("Formula of the size")]
    totals: list[Row] = [
        [output, found["value"], found["unit"]],
        [_("Combined standard uncertainty"), found["u"], found["unit"]],
        [_("Effective degrees of freedom"), found["dof"] or "∞"],
        [_("Coverage factor"), found["k"]],
        [_("Expanded uncertainty"), found["U"], found["unit"]],
    ]
    rows = [*top, heading, *_rows(document, result, found), [], *totals]
    return Sheet(output, rows, (0, len(top)))


def _simulated(found: Data) -> list[Row]:
    sample, unit, absent = found["monte_carlo"], found["unit"], _("Does not exist")
    return [
        [_("Mean"), absent if sample["mean"] is None else sample["mean"], unit],
        [_("Median"), sample["median"], unit],
        [_("Standard uncertainty"), absent if sample["u"] is None else sample["u"], unit],
        [_("Symmetric interval"), *sample["symmetric"], unit],
        [_("Shortest interval"), *sample["shortest"], unit],
        [_("Trials"), sample["trials"]],
        [_("Seed"), str(sample["seed"])],
    ]


def _rows(document: Data, result: Data, found: Data) -> Iterator[Row]:
    written, names = {item["name"]: item for item in document["inputs"]}, Names(document)
    for row in found["rows"]:
        component = written[row["input"]]["components"][row["component"]]
        formulas = (renamed(component[field], names.shown) for field in row.get("formulas", {}))
        yield [
            names.component(row["input"], row["component"]),
            *(row[key] for key in ("value", "unit", "size")),
            _(DISTRIBUTIONS[row["distribution"]].label),
            row["divisor"],
            row["u"],
            row["dof"] or "∞",
            *(row[key] for key in ("sensitivity", "contribution", "share_percent")),
            component.get("source"),
            KINDS[row["kind"]].evaluation,
            "; ".join(formulas) or None,
        ]
    for name, item in result["inputs"].items():
        if not (written[name].get("components") or is_constant(name)):
            yield [names.shown(name), item["value"], item["unit"], None, _("Exact")]
    for pair in result["input_correlations"]:
        yield [f"r({', '.join(map(names.shown, pair['between']))})", pair["r"]]


def _lists(document: Data) -> Iterator[Row]:
    names = Names(document)
    for item in document["inputs"]:
        for component in item.get("components", []):
            for entry in KINDS[component["kind"]].entries:
                if entry.form == "list" and component.get(entry.name):
                    yield [f"{names.shown(item['name'])}: {_(entry.label)}", *component[entry.name]]


FORMATS = {"pdf": (_pdf, PDF), "xlsx": (_workbook, XLSX), "json": (_json, "application/json")}
