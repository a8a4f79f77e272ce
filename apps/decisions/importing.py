"""A specification's characteristics from a file."""

from dataclasses import replace
from typing import Any

from apps.core.imports import Field, Record, column
from apps.decisions.characteristics import checked, folded, split_findings
from labunc.notices import N_, Refusal

_NUMBERS = ("lower", "upper", "nominal", "mpe")
_FINDINGS = ("conforming", "nonconforming")
# Regulations write these among their upper limits. Each conforms, and its opposite does not.
_OPPOSITES = {
    "불검출": "검출",
    "음성": "양성",
    "notdetected": "Detected",
    "absent": "Present",
    "negative": "Positive",
}


def fields() -> list[Field]:
    return [
        column("name", N_("Characteristic"), required=True, names=["analyte", "parameter", "항목"]),
        column("unit", N_("Unit")),
        column("lower", N_("Lower limit"), "number", names=["min", "minimum", "LSL", "하한"]),
        column("upper", N_("Upper limit"), "result", names=["max", "maximum", "USL", "상한"]),
        column("nominal", N_("Nominal value"), "number"),
        column("mpe", N_("MPE, fixed part"), "number", names=["MPE", "최대허용오차"]),
        column("conforming", N_("Findings that conform"), names=["conforms", "pass", "적합"]),
        column("nonconforming", N_("Findings that do not conform"), names=["fail", "부적합"]),
    ]


def characteristics(records: list[Record]) -> list[dict[str, Any]]:
    """A refusal's field is "rows.N", as the import page wants it."""
    try:
        return checked([_characteristic(index, record) for index, record in enumerate(records)])
    except Refusal as refusal:
        raise Refusal(
            replace(notice, field=notice.field.replace("characteristics", "rows", 1))
            for notice in refusal.notices
        ) from None


def _characteristic(index: int, record: Record) -> dict[str, Any]:
    item = {key: value for key, value in record.values.items() if value not in (None, "")}
    item |= {key: split_findings(item[key]) for key in _FINDINGS if key in item}
    if isinstance(item.get("upper"), str):
        findings = _findings_for(item.pop("upper"), index)
        item |= {
            key: list(dict.fromkeys([*words, *item.get(key, [])]))
            for key, words in findings.items()
        }
    named = [item.get("unit", ""), *(record.units[key] for key in _NUMBERS if key in item)]
    units = set(filter(None, named))
    if len(units) > 1:
        message = N_("The row and the headers give different units: %(units)s.")
        raise Refusal.of(
            "unit_mismatch", message, field=f"rows.{index}", units=", ".join(sorted(units))
        )
    item["unit"] = units.pop() if units else ""
    return item | ({"mpe": {"offset": item["mpe"]}} if "mpe" in item else {})


def _findings_for(limit: str, index: int) -> dict[str, list[str]]:
    if folded(limit) not in _OPPOSITES:
        message = N_("The upper limit “%(text)s” is not a number. Findings have their own columns.")
        raise Refusal.of("not_a_number", message, field=f"rows.{index}", text=limit)
    return {"conforming": [limit], "nonconforming": [_OPPOSITES[folded(limit)]]}
