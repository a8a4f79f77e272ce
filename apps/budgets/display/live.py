"""The editor's live update: all that follows from what was typed, and none of the fields."""

from functools import lru_cache
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language, gettext

from apps.budgets.calculation import Calculation, calculate
from apps.budgets.display import equations, panel
from apps.budgets.display.derivations import divisor_text
from apps.budgets.display.numbers import estimate, figure, freedom, with_unit
from apps.budgets.display.series import series
from apps.budgets.worksheet import schema
from apps.budgets.worksheet.to_document import MISSING
from labunc.metrology.budget.inputs import Component
from labunc.metrology.units.reader import read_unit
from labunc.notices import Refusal
from labunc.plots.sketches import sketch


def update(sheet: schema.Worksheet, output: str, with_working: bool) -> dict[str, Any]:
    """`inputs` and `results` have an entry for each of the sheet's rows, then for each new one."""
    found = calculate(sheet)
    arranged = found.reading.sheet
    if found.errors:
        template, context = "budgets/_problems.html", panel.problems(found)
    else:
        template = "budgets/_working.html" if with_working else "budgets/_result.html"
        context = panel.panel(found.document, found.result, output, with_working=with_working)
    table, derived = context.get("table"), _derived(found)
    typeset = {"lines": equations.lines(arranged, found.errors)}
    return {
        "equations": render_to_string("budgets/_equations.html", typeset),
        "panel": render_to_string(template, context | {"is_live": True}),
        "statement": f"{table.output} = {table.statement}, {table.coverage}" if table else "",
        "inputs": [_input(found, i, row, derived) for i, row in enumerate(arranged.inputs)],
        "results": [_result(found, i, row, derived) for i, row in enumerate(arranged.results)],
        "errors": [
            {"field": n.field, "message": n.text(gettext), "missing": n.code == MISSING}
            for n in found.errors
            if n.position is None or n.field != "model"  # those stand at their character
        ],
    }


def _derived(found: Calculation) -> dict[str, Any]:
    return {item["name"]: item for item in found.result["equations"]} if found.result else {}


def _row(
    found: Calculation, row: schema.Quantity, is_used: bool, derived: dict[str, Any]
) -> dict[str, Any]:
    unit = derived.get(row.name, {}).get("unit") or ""
    try:
        is_thermal = read_unit(row.unit or unit).is_temperature
    except Refusal:
        is_thermal = False
    return {
        "name": row.name,
        "state": "used" if is_used else "gone" if row.is_blank("name") else "waiting",
        "unit": unit,
        "thermal": is_thermal or bool(row.temperature),
        "ask_temperature": any(
            notice.code == "ambiguous_temperature" and notice.values["name"] == row.name
            for notice in found.errors[:1]
        ),
    }


def _result(
    found: Calculation, index: int, row: schema.Result, derived: dict[str, Any]
) -> dict[str, Any]:
    rows = found.reading.rows
    return _row(found, row, index in rows.outputs or index in rows.intermediates, derived)


def _input(
    found: Calculation, index: int, row: schema.Input, derived: dict[str, Any]
) -> dict[str, Any]:
    reading = found.reading
    shown = _row(found, row, index in reading.rows.inputs, derived)
    if index not in reading.written:
        return shown
    resolved, language = reading.resolved.get(index), get_language()
    if found.prepared and not (resolved or row.origin):
        resolved = next(item for item in found.prepared.inputs if item.name == row.name)
    shown["unit"] = resolved.unit or "" if resolved and not row.unit else ""
    shown["value"] = estimate(resolved.value, resolved.u) if resolved else ""
    shown["components"] = [
        {
            "figures": _figures(resolved.components[n], resolved.unit, language)
            if resolved
            else "",
            "sizes": _sizes(resolved.components[n], written, row.unit) if resolved else {},
            "series": render_to_string("budgets/_series.html", {"series": listed})
            if (listed := series(written))
            else "",
        }
        for n, written in enumerate(reading.written[index].get("components", []))
    ]
    if (meant := reading.rows.meant(row)) is not None:
        names = {"name": row.name, "nearest": reading.sheet.inputs[meant].name}
        shown["meant"] = {
            "index": meant,
            "message": gettext("%(name)s is not known. Did you mean %(nearest)s?") % names,
            "button": gettext("Rename %(nearest)s to %(name)s") % names,
        }
    return shown


def _sizes(component: Component, written: dict[str, Any], input_unit: str) -> dict[str, str]:
    """What each formula comes to, by its field."""
    unit = written.get("unit") or ("" if written.get("relative") else input_unit)
    return {field: f"= {with_unit(figure(size, 4), unit)}" for field, size in component.formulas}


@lru_cache(maxsize=2048)
def _figures(component: Component, unit: str | None, _language: str) -> SafeString:
    """Kept for each language, since a keystroke changes one component at most."""
    distribution = gettext(component.distribution.label)
    return format_html(
        "{}<span>{}, {} {}: <b>u = {}</b>, ν = {}</span>",
        SafeString(sketch(component.distribution, distribution)),
        distribution,
        gettext("divisor"),
        divisor_text(component.kind, component.divisor),
        with_unit(figure(component.u), unit),
        freedom(component.dof if component.dof < float("inf") else None),
    )
