"""A specification's characteristics from a file."""

from dataclasses import replace
from typing import Any

from django.utils.translation import gettext

from apps.core.imports import Field, Record, column
from apps.decisions.characteristics import checked, folded, split_findings
from labunc.notices import N_, Refusal

_NUMBERS = ("lower", "upper", "nominal", "offset", "range")
_MPE = ("offset", "percent_of_reading", "percent_of_range", "range")
_SUBJECTS = {"value": "value", "값": "value", "error": "error", "오차": "error"}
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
        column(
            "name",
            N_("Characteristic"),
            required=True,
            names=["analyte", "parameter", "항목", "range", "범위", "레인지"],
        ),
        column("unit", N_("Unit")),
        column("lower", N_("Lower limit"), "number", names=["min", "minimum", "LSL", "하한"]),
        column("upper", N_("Upper limit"), "result", names=["max", "maximum", "USL", "상한"]),
        column("nominal", N_("Nominal value"), "number"),
        column("offset", N_("MPE, fixed part"), "number", names=["MPE", "최대허용오차"]),
        column(
            "percent_of_reading",
            N_("+ % of reading"),
            "number",
            unit="%",
            names=_shares("reading", "rdg", "value", "지시값", "측정값"),
        ),
        column(
            "percent_of_range",
            N_("+ % of range"),
            "number",
            unit="%",
            names=_shares("range", "rng", "full scale", "FS", "범위"),
        ),
        column("range", N_("Full range"), "number", names=["full scale", "FS", "범위", "최대눈금"]),
        column(
            "applies_to", N_("The limits apply to"), help=gettext("“value” (or empty), or “error”.")
        ),
        column("conforming", N_("Findings that conform"), names=["conforms", "pass", "적합"]),
        column("nonconforming", N_("Findings that do not conform"), names=["fail", "부적합"]),
    ]


def _shares(*wholes: str) -> list[str]:
    """The headings of a share of one of these."""
    forms = ("% of {}", "% {}", "ppm of {}", "ppm {}", "percent of {}", "{}의 %", "{} %")
    return [form.format(whole) for form in forms for whole in wholes]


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
    if "applies_to" in item:
        item["applies_to"] = _SUBJECTS.get(folded(item["applies_to"]), item["applies_to"])
    mpe = {key: item.pop(key) for key in _MPE if key in item}
    return item | ({"mpe": mpe} if mpe else {})


def _findings_for(limit: str, index: int) -> dict[str, list[str]]:
    if folded(limit) not in _OPPOSITES:
        message = N_("The upper limit “%(text)s” is not a number. Findings have their own columns.")
        raise Refusal.of("not_a_number", message, field=f"rows.{index}", text=limit)
    return {"conforming": [limit], "nonconforming": [_OPPOSITES[folded(limit)]]}
