"""The table of parameters from a file or a paste."""

from typing import Any

from apps.core.imports import Field, Record, column, each_row
from apps.inventories.table.rows import COLUMNS
from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal

_NUMBERS = ("value", "uncertainty")


def fields() -> list[Field]:
    listed = [
        column(
            c.key,
            c.label,
            "result" if c.key in _NUMBERS else "text",
            names=c.names,
            required=c.key == "parameter",
            help=c.advice,
        )
        for c in COLUMNS
    ]
    return [*listed, column("readings", N_("Readings"), "readings", names=["reading", "측정값"])]


def rows(records: list[Record]) -> list[dict[str, Any]]:
    found: list[dict[str, Any]] = []
    each_row(records, lambda record: found.append(_row(record)))
    return found


def _row(record: Record) -> dict[str, Any]:
    """A unit in a header is honoured."""
    row, units = dict(record.values), record.units
    readings = row.pop("readings")
    if readings and row["value"] is not None:
        raise Refusal.of("invalid_value", N_("Give a value or readings, not both."))
    row["value"] = readings or row["value"]
    heading = units["readings" if readings else "value"]
    if heading and row["value"] is not None:
        if row["unit"] not in ("", heading):
            message = N_("The header says %(given)s, but the row says %(wanted)s.")
            raise Refusal.of("unit_mismatch", message, given=heading, wanted=row["unit"])
        row["unit"] = heading
    if isinstance(row["uncertainty"], float) and units["uncertainty"] not in ("", "%"):
        row["uncertainty"] = f"{plain(row['uncertainty'])} {units['uncertainty']}"
    return row
