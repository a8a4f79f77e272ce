"""A draft's readings, calibration lines and curves, from the columns of a file."""

from typing import Any

from apps.budgets.worksheet.rows import arrange
from apps.budgets.worksheet.schema import Input, Worksheet
from apps.core.imports import Field, Record
from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal

_FITTED = ("calibration_line", "curve")
_POINTS = ("x", "y", "u_x", "u_y")


def fields(sheet: Worksheet) -> list[Field]:
    """A column for each input's readings, or several for its calibration line or curve."""
    found = []
    for index, row in arrange(sheet).inputs.items():
        kinds = {component.kind: component for component in row.components}
        if fitted := next((kinds[kind] for kind in _FITTED if kind in kinds), None):
            units = {_variable_read(fitted.kind, fitted.read): fitted.unit or row.unit or None}
            found += [
                Field(f"{index}.{part}", f"{row.name} {part}", "number", unit=units.get(part[-1]))
                for part in (entry.name for entry in fitted.entries if entry.form == "list")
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
        if part in _POINTS:
            _check_points(records, index, part)
        component = _component(row, ("readings",) if part == "values" else _FITTED)
        component[part] = "\n".join(map(plain, numbers))
        row.pop("value", None)
        read = _variable_read(component["kind"], component.get("read", ""))
        if part in ("values", read) and not (row.get("unit") or component.get("unit")):
            row["unit"] = records[0].units[key]
    return Worksheet.read(stored).stored()


def _readings_of(index: int, row: Input, unit: str) -> Field:
    names = [row.title] if row.title else []
    return Field(
        f"{index}.values", row.name, "number", names=names, unit=unit or None, help=row.title
    )


def _variable_read(kind: str, read: str) -> str:
    return "y" if (kind, read) == ("curve", "y") else "x"


def _component(row: dict[str, Any], kinds: tuple[str, ...]) -> dict[str, Any]:
    components = row.setdefault("components", [])
    if not any(component["kind"] in kinds for component in components):
        components.insert(0, {"kind": kinds[0]})
    return next(component for component in components if component["kind"] in kinds)


def _check_points(records: list[Record], index: str, part: str) -> None:
    """Closing up an empty cell would pair each later x with the wrong y."""
    for number, record in enumerate(records):
        if len({record.values[f"{index}.{each}"] is None for each in ("x", "y", part)}) > 1:
            message = N_("A point needs both x and y, and each uncertainty that the others have.")
            raise Refusal.of("invalid_value", message, field=f"rows.{number}")
