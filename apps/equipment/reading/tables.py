"""Import the rows of a certificate or a specification from a file or a paste."""

import re
from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.imports import Field, Import, Record, column, each_row
from apps.equipment.models import Certificate, ItemRecord, MakersSpecification
from apps.equipment.services import records as services
from apps.equipment.sheets import RESULTS
from labunc.metrology.standards.bands import MOST_BANDS
from labunc.metrology.standards.calibration import MOST_MEMBERS, MOST_POINTS
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Notice, Refusal
from labunc.tables import read_number

Row = dict[str, Any]
_NOMINAL_IN_NAME = re.compile(r"(\d[\d.,]*) ?([^\W\d]+)\W*")


def of_points(actor: User, draft: Certificate) -> Import:
    def save(records: list[Record]) -> Certificate:
        meaning = _meaning(records)
        if draft.points and meaning != draft.meaning:
            message = N_("The rows that the certificate has state another kind of result.")
            raise Refusal.of("invalid_value", message)
        rows = _read(records, lambda record: _point(record, meaning))
        return _append(actor, draft, "points", rows, meaning=meaning)

    one_of = _("Give one of correction, error and value.")
    fields = [
        column(
            "point",
            N_("Calibration point"),
            "number",
            required=True,
            names=("nominal", "setpoint", "교정점"),
        ),
        column("correction", N_("Correction"), "number", help=one_of),
        *_uncertainty(),
        column("error", N_("Error"), "number", names=("error of indication", "편차")),
        column("value", N_("Value"), "number", names=("true value", "reference value", "기준값")),
        _as_found(),
        _unit(),
        column(
            "quantity", N_("Calibrated quantity"), help=_("Such as DC voltage. Empty: by its unit.")
        ),
    ]
    return _appending(_("Import points"), fields, save, draft, MOST_POINTS)


def of_members(actor: User, draft: Certificate) -> Import:
    names, values = ("weight", "block", "name", "분동"), ("conventional mass", "length", "상용질량")
    fields = [
        column("name", N_("Member"), required=True, names=names, help=_("Such as 20 g.")),
        column("value", N_("Value"), "number", required=True, names=values),
        *_uncertainty(),
        column("mpe", "MPE", "number", names=("최대허용오차",)),
        column("nominal", N_("Nominal value"), "number", help=_("Empty: as the name says.")),
        _as_found(),
        _unit(),
    ]
    return _appending(
        _("Import the members of a set"),
        fields,
        lambda records: _append(actor, draft, "members", _read(records, _member)),
        draft,
        MOST_MEMBERS,
    )


def of_bands(actor: User, draft: MakersSpecification) -> Import:
    fields = [
        column("up_to", N_("Up to"), "number", required=True, names=("range", "범위")),
        _unit(),
        column("ppm", N_("ppm of the value"), "number", names=("ppm of value", "ppm of reading")),
        column("plus", N_("Plus"), "number", names=("floor", "offset")),
        column("percent", N_("% of the value"), "number", names=("% of value", "% of reading")),
        column("quantity", N_("Calibrated quantity")),
    ]
    return _appending(
        _("Import bands"),
        fields,
        lambda records: _append(actor, draft, "bands", _read(records, _band)),
        draft,
        MOST_BANDS,
    )


def nominal_in(name: str, unit: str) -> tuple[float, str]:
    """The nominal value that a name such as "20 g*" gives, in `unit` or else in its own."""
    if not (named := _NOMINAL_IN_NAME.fullmatch(name)):
        raise Refusal.of("missing", N_("The name gives no nominal value. Add a column for it."))
    unit = unit or named[2]
    return float(f"{convert_value(read_number(named[1]), named[2], unit):.15g}"), unit


def _appending(title: str, fields: list[Field], save: Any, draft: ItemRecord, most: int) -> Import:
    intro = _("The rows are added to those that the draft has.")
    return Import(title, fields, save, draft.get_absolute_url(), intro, most)


def _uncertainty() -> list[Field]:
    names = ("uncertainty", "expanded uncertainty", "불확도", "확장불확도", "측정불확도")
    return [
        column("U", "U", "number", required=True, names=names),
        column("k", "k", "number", required=True, names=("coverage factor", "포함인자")),
    ]


def _as_found() -> Field:
    return column("as_found", N_("As found"), "number", help=_("Only where it was adjusted."))


def _unit() -> Field:
    return column("unit", N_("Unit"), help=_("Or give the units in the headers."))


def _read(records: list[Record], read: Any) -> list[Row]:
    rows: list[Row] = []
    each_row(records, lambda record: rows.append(read(record)))
    return [{key: cell for key, cell in row.items() if cell not in (None, "")} for row in rows]


def _append(actor: User, draft: Any, field: str, rows: list[Row], **content: Any) -> Any:
    kept = getattr(draft, field)
    try:
        return services.save(actor, draft, draft.revision, **content, **{field: kept + rows})
    except Refusal as refusal:
        raise Refusal(_at_row(notice, field, len(kept)) for notice in refusal.notices) from None


def _at_row(notice: Notice, field: str, kept: int) -> Notice:
    match notice.field.split("."):
        case [name, index, *_cell] if name == field and int(index) >= kept:
            return notice.under(f"rows.{int(index) - kept}")
    return notice


def _meaning(records: list[Record]) -> str:
    given = [name for name in RESULTS if any(r.values[name] is not None for r in records)]
    if len(given) != 1:
        raise Refusal.of("missing", N_("Give one of correction, error and value."))
    return given[0]


def _point(record: Record, meaning: str) -> Row:
    unit = _unit_of(record, "point")
    result_unit = record.units[meaning] or unit
    U_unit = record.units["U"] or result_unit
    convert = convert_value if meaning == "value" else convert_difference
    if record.values[meaning] is None:
        raise Refusal.of("missing", N_("The result is empty."))
    return {name: record.values[name] for name in ("quantity", "point", "U", "k")} | {
        "unit": unit,
        "result": record.values[meaning],
        "as_found": _converted(record, "as_found", result_unit, convert),
        "result_unit": "" if result_unit == unit else result_unit,
        "U_unit": "" if U_unit == result_unit else U_unit,
    }


def _member(record: Record) -> Row:
    given, unit = record.values, _unit_of(record, "value")
    nominal = _converted(record, "nominal", unit)
    if nominal is None:
        nominal, unit = nominal_in(given["name"], unit)
    U_unit = record.units["U"] or unit
    return {name: given[name] for name in ("name", "value", "U", "k")} | {
        "nominal": nominal,
        "unit": unit,
        "mpe": _converted(record, "mpe", U_unit, given_in=unit),
        "as_found": _converted(record, "as_found", unit),
        "U_unit": "" if U_unit == unit else U_unit,
    }


def _band(record: Record) -> Row:
    unit = _unit_of(record, "up_to")
    given = {name: record.values[name] for name in ("up_to", "ppm", "percent", "quantity")}
    return given | {"unit": unit, "plus": _converted(record, "plus", unit)}


def _unit_of(record: Record, key: str) -> str:
    in_cell, in_header = record.values["unit"], record.units[key]
    if in_cell and in_header and in_cell != in_header:
        message = N_("The row says “%(cell)s”, and the header “%(header)s”.")
        raise Refusal.of("unit_mismatch", message, cell=in_cell, header=in_header)
    return in_cell or in_header


def _converted(
    record: Record, key: str, unit: str, convert: Any = convert_difference, given_in: str = ""
) -> float | None:
    number = record.values[key]
    return None if number is None else convert(number, record.units[key] or given_in or unit, unit)
