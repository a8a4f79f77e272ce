"""A table of results from a file."""

from typing import Any

from apps.budgets.standards import StandardInputs
from apps.core.imports import Field, Record, column
from apps.reports.grid import budget_of
from apps.reports.results.tables import Table
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal

_INPUT = "inputs."


def fields(table: Table) -> list[Field]:
    point = [
        column(
            "label", N_("Point or analyte"), names=["point", "analyte", "name", "측정점", "항목"]
        ),
        column(
            "nominal",
            N_("Nominal value"),
            "number",
            names=["교정점"],
            unit=table.nominal_unit or None,
        ),
    ]
    if (budget := budget_of(table)) is None:
        return [
            *point,
            column("value", N_("Result"), "result", required=True, names=["측정값"]),
            column("U", N_("Expanded uncertainty"), "number"),
            Field("k", "k", "number"),
            column("unit", N_("Unit")),
        ]
    inputs = [
        Field(
            _INPUT + item.name,
            item.name,
            "readings" if item.takes_readings else "number",
            names=[item.description] if item.description else [],
            unit=item.unit or None,
            help=item.description,
        )
        for item in budget.sample_inputs
    ]
    if StandardInputs.of_version(budget).take_members:
        inputs.append(column("members", N_("Members used")))
    return [*point, *inputs, column("value", N_("Instead of a number"), "result")]


def rows(table: Table, records: list[Record]) -> list[dict[str, Any]]:
    budget = budget_of(table)
    output = budget and budget.result["outputs"][table.output or budget.outputs[0]]
    return [_row(table, record, (output["unit"] or "") if output else None) for record in records]


def _row(table: Table, record: Record, budget_unit: str | None) -> dict[str, Any]:
    """A unit in a header is honoured: what the row holds is in the result's unit."""
    given = {key: value for key, value in record.values.items() if value not in (None, "", [])}
    row = {key: value for key, value in given.items() if not key.startswith(_INPUT)}
    row["inputs"] = {key.removeprefix(_INPUT): given[key] for key in given if key not in row}
    if budget_unit is None:
        row["unit"] = row.get("unit") or record.units["value"]
    unit = row["unit"] if budget_unit is None else budget_unit
    if "nominal" in row and record.units["nominal"] and not table.nominal_unit:
        row["nominal"] = convert_value(row["nominal"], record.units["nominal"], unit)
    if "U" in row and record.units["U"] == "%" != unit and isinstance(row["value"], float):
        if "%" in unit:
            message = N_(
                "U in %% could be relative, or in the result's %(unit)s. Give it in %(unit)s."
            )
            raise Refusal.of("unit_mismatch", message, unit=unit)
        row["U"] *= abs(row["value"]) / 100
    elif "U" in row and record.units["U"]:
        row["U"] = convert_difference(row["U"], record.units["U"], unit)
    if "value" in row and record.units["value"] not in ("", unit):
        message = N_("The header gives the result in %(given)s, but it is wanted in %(wanted)s.")
        raise Refusal.of("unit_mismatch", message, given=record.units["value"], wanted=unit)
    # A nominal value keeps its zeros. A result is rounded, since files hold unrounded ones.
    if "nominal" in record.digits and row["nominal"] == record.values["nominal"]:
        row["nominal"] = record.digits["nominal"]
    return row
