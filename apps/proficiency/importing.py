"""A provider's table as the rows of a round."""

from dataclasses import replace
from typing import Any

from apps.accounts.models import User
from apps.core.imports import Field, Record, column, each_row
from apps.proficiency.models import Round
from apps.proficiency.scoring import identity
from apps.versions import drafts
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Notice, Refusal

Row = dict[str, Any]

# Each size, and the value of which it may be given as a percentage.
_SIZES = {
    "U": "value",
    "u": "value",
    "assigned_U": "assigned",
    "assigned_u": "assigned",
    "sigma": "assigned",
}
_LINKS = ("scope_item", "budget")


def fields() -> list[Field]:
    results = ("x", "reported value", "lab result", "측정값", "보고값", "결과값")
    assigned = ("x_pt", "xpt", "reference value", "기준값", "배정값")
    sigmas = ("σ", "σ_pt", "σpt", "sigma_pt", "SDPA", "목표표준편차", "표준편차")
    return [
        column("analyte", N_("Analyte"), required=True, names=("measurand", "parameter", "항목")),
        column(
            "sample", N_("Sample or point"), names=("sample", "point", "item", "시료", "시료명")
        ),
        column("unit", N_("Unit")),
        column("value", N_("Result"), "number", required=True, names=results),
        column("U", "U", "number", names=("U(x)", "U_lab", "expanded uncertainty", "확장불확도")),
        column("k", "k", "number", names=("coverage factor", "포함인자")),
        column("assigned", N_("Assigned value"), "number", required=True, names=assigned),
        column("assigned_U", N_("U of the assigned value"), "number", names=_of_assigned("U")),
        column("assigned_k", N_("k of the assigned value"), "number", names=_of_assigned("k")),
        column("sigma", N_("σ for proficiency"), "number", names=sigmas),
        column("u", "u", "number", names=("u(x)", "u_lab", "standard uncertainty", "표준불확도")),
        column("assigned_u", N_("u of the assigned value"), "number", names=_of_assigned("u")),
    ]


def save(actor: User, draft: Round, records: list[Record]) -> Round:
    """A row replaces the one of its analyte and sample, and keeps that one's links."""
    rows: list[Row] = []
    each_row(records, lambda record: rows.append(_row(record)))
    earlier = {identity(row["analyte"], row.get("sample")): row for row in draft.entries}
    for row in rows:
        replaced = earlier.pop(identity(row["analyte"], row.get("sample")), {})
        row |= {key: replaced[key] for key in _LINKS if key in replaced}
    kept = list(earlier.values())
    try:
        return drafts.save(actor, draft, draft.revision, entries=[*kept, *rows])
    except Refusal as refusal:
        raise Refusal(_at_its_row(notice, len(kept)) for notice in refusal.notices) from None


def _of_assigned(symbol: str) -> list[str]:
    return [f"{symbol}{subscript}" for subscript in ("(x_pt)", "(xpt)", "_pt", "pt", "_ref")]


def _row(record: Record) -> Row:
    row = {key: value for key, value in record.values.items() if value not in (None, "")}
    units = {key: record.units[key] for key in row if record.units[key]}
    if unit := row.get("unit") or units.get("value") or units.get("assigned"):
        row["unit"] = unit
    for key in units.keys() & {"value", "assigned"}:
        row[key] = _tidy(convert_value(row[key], units[key], unit))
    for key in units.keys() & _SIZES.keys():
        if units[key] == "%" and unit != "%":
            row[key] = _tidy(row[key] * abs(row[_SIZES[key]]) / 100)
        else:
            row[key] = _tidy(convert_difference(row[key], units[key], unit or units[key]))
    for side in ("", "assigned_"):
        if (u := row.pop(f"{side}u", None)) is None:
            continue
        if U := row.get(f"{side}U"):
            row.setdefault(f"{side}k", _tidy(U / u) if u else None)
        else:
            row[f"{side}U"] = _tidy(u * row.setdefault(f"{side}k", 2))
    return row


def _tidy(number: float) -> float:
    return float(f"{number:.14g}")


def _at_its_row(notice: Notice, kept: int) -> Notice:
    match notice.field.split("."):
        case ["entries", index, *_cell] if int(index) >= kept:
            return replace(notice, field=f"rows.{int(index) - kept}")
    return notice
