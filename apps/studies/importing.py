"""A study's rows from a pasted or uploaded table."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.imports import Field, Import, Record, column, each_row
from apps.studies import services
from apps.studies.kinds import design_of
from apps.studies.kinds.base import MOST_ROWS, DataColumn, Json
from apps.studies.models import StudyVersion
from labunc.metrology.schema import parse
from labunc.metrology.units import convert_difference
from labunc.notices import N_, Refusal


def of_rows(actor: User, draft: StudyVersion) -> Import:
    design = design_of(draft)

    def save(records: list[Record]) -> StudyVersion:
        units, rows = _units(draft, design.columns, records[0]), []

        def add(record: Record) -> None:
            cells = {c.key: _cell(c, record, units.get(c.unit_field, "")) for c in design.columns}
            row = {key: cell for key, cell in cells.items() if cell not in (None, "", [])}
            parse(design.row_schema, row)
            rows.append(row)

        each_row(records, add)
        return services.save(actor, draft, draft.revision, rows=rows, **units)

    return Import(
        _("Import the data"),
        [_field(each, design.unit_of(each), draft) for each in design.columns],
        save,
        draft.get_absolute_url(),
        " ".join([_(design.layout), _("The rows replace those that the draft has.")]),
        MOST_ROWS,
    )


def _field(source: DataColumn, unit: str, draft: StudyVersion) -> Field:
    own_name = {"x": draft.quantity, "y": draft.response}.get(source.key)
    field = column(
        source.key,
        source.heading,
        "number" if source.kind == "count" else source.kind,
        names=[*source.names, *filter(None, [own_name])],
        required=source.required,
    )
    # The import converts values. A standard deviation converts by scale alone, in `_cell`.
    return field if source.spread_of else replace(field, unit=unit or None)


def _units(draft: StudyVersion, columns: tuple[DataColumn, ...], first: Record) -> Json:
    """The study's units. One that has none takes that of the headers, which must agree."""
    units: Json = {}
    for each in (c for c in columns if c.unit_field and not c.spread_of):
        given = first.units[each.key]
        unit = units[each.unit_field] = (
            units.get(each.unit_field) or getattr(draft, each.unit_field) or given[:50]
        )
        if given and given != unit:
            template = N_("The columns have different units. Give the study its unit first.")
            raise Refusal.of("unit_mismatch", template)
    return units


def _cell(source: DataColumn, record: Record, unit: str) -> Any:
    value, header = record.values[source.key], record.units[source.key]
    if source.kind == "count" and value is not None and value.is_integer():
        return int(value)
    # A header such as "u(y)" reads as if y were a unit.
    if value is None or not source.spread_of or header in ("", unit, source.spread_of):
        return value
    if header == "%":
        converted = value / 100 * abs(record.values[source.spread_of] or 0)
    else:
        converted = convert_difference(value, header, unit or None)
    return float(f"{converted:.15g}")
