"""A draft's readings and calibration lines, from the columns of a file."""

from typing import Any

from apps.budgets.worksheet.rows import arrange
from apps.budgets.worksheet.schema import Input, Worksheet
from apps.core.imports import Field, Record
from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal

_LINE = ("x", "y", "readings")


def fields(sheet: Worksheet) -> list[Field]:
    """A column for each input's readings, or three for its calibration line."""
    found = []
    for index, row in arrange(sheet).inputs.items():
        kinds = {component.kind: component for component in row.components}
        if line := kinds.get("calibration_line"):
            units = {"x": line.unit or row.unit or None}
            found += [
                Field(f"{index}.{part}", f"{row.name} {part}", "number", unit=units.get(part))
                for part in _LINE
            ]
        elif not row.origin:
            unit = kinds["readings"].unit if "readings" in kinds else ""
            found.append(_readings_of(index, row, unit or row.unit))
    return found


def filled(sheet: Worksheet, records: list[Record]) -> dict[str, Any]:
    """The worksheet with the imported columns in place of what those inputs had."""
    stored = arrange(sheet).sheet.stored()
    for key in records[0].values:
        numbers = [record.values[key] for record in records if record.values[key] is not None]
        if not numbers:
            continue
        index, _dot, part = key.partition(".")
        row = stored["inputs"][int(index)]
        if part in ("x", "y"):
            _check_pairs(records, index)
        component = _component(row, "calibration_line" if part in _LINE else "readings")
        component[part] = "\n".join(map(plain, numbers))
        row.pop("value", None)
        if part in ("values", "x") and not (row.get("unit") or component.get("unit")):
            row["unit"] = records[0].units[key]
    return Worksheet.read(stored).stored()


def _readings_of(index: int, row: Input, unit: str) -> Field:
    names = [row.title] if row.title else []
    return Field(
        f"{index}.values", row.name, "number", names=names, unit=unit or None, help=row.title
    )


def _component(row: dict[str, Any], kind: str) -> dict[str, Any]:
    components = row.setdefault("components", [])
    if not any(component["kind"] == kind for component in components):
        components.insert(0, {"kind": kind})
    return next(component for component in components if component["kind"] == kind)


def _check_pairs(records: list[Record], index: str) -> None:
    """Closing up an empty cell would pair each later x with the wrong y."""
    for number, record in enumerate(records):
        if (record.values[f"{index}.x"] is None) != (record.values[f"{index}.y"] is None):
            message = N_("A point of the calibration line needs both x and y.")
            raise Refusal.of("invalid_value", message, field=f"rows.{number}")
