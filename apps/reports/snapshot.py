"""Everything that a report says, copied out of the records that it rests on.

It is taken for review and is all that the PDF is made from, so that what is issued is what was
reviewed. Generated text is held in both languages, as {"en": ..., "ko": ...}.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.utils import translation

from apps.accounts.models import User
from apps.core.fields import to_json
from apps.decisions.models import Agreement
from apps.decisions.wording.figures import limits_text
from apps.decisions.wording.rules import risk_in_brief
from apps.laboratory.models import Laboratory
from apps.reports import completeness, materials
from apps.reports.presentation import point_name
from apps.reports.results.evaluation import Evaluation, evaluate
from apps.reports.results.rows import Json
from labunc.metrology.decision import worst_verdict
from labunc.notices import Notice

if TYPE_CHECKING:
    from apps.reports.models import Report

FORMAT = 1
DETAILS = (
    *("item", "item_identity", "item_condition", "location", "method", "deviations"),
    *("sampled_on", "sampling", "received_on", "work_began_on", "work_ended_on"),
    *("conditions", "traceability", "customer_data", "opinions"),
)


@dataclass(frozen=True)
class Snapshot:
    """`content` leaves out the rows that have `problems`; with none, it is fit to issue."""

    content: Json
    problems: list[Notice]
    evaluation: Evaluation


def take(report: "Report") -> Snapshot:
    laboratory, customer = Laboratory.get(), report.customer
    evaluation = evaluate(report, laboratory)
    content = {
        "format": FORMAT,
        "kind": report.kind,
        "languages": ["ko", "en"] if report.language == "both" else [report.language],
        "laboratory": _laboratory(laboratory),
        "customer": {name: getattr(customer, name) for name in ("name", "address", "contact")},
        **{name: getattr(report, name) for name in DETAILS},
        "prepared_by": signatory(report.author),
        "amendment": _amendment(report),
        "tables": evaluation.tables,
        "statement": report.agreement and _statement(report.agreement, evaluation),
        "annex": evaluation.annex if report.with_budgets else [],
    }
    if used := materials.printed(report):
        content["reference_materials"] = used
    evaluation.remarks += materials.remarks(report)
    problems = [*completeness.problems(report), *evaluation.problems]
    # As it will be read back from the database, so that the two can be compared.
    return Snapshot(json.loads(to_json(content)), problems, evaluation)


def published(content: Json) -> Json:
    """What the customer gets as data. The annex's documents hold the raw readings."""
    return {name: part for name, part in content.items() if name != "annex"}


def signatory(person: User) -> Json:
    return {"name": person.name, "position": person.position}


def _laboratory(laboratory: Laboratory) -> Json:
    return {
        "name": {"en": laboratory.name, "ko": laboratory.name_ko or laboratory.name},
        "address": {"en": laboratory.address, "ko": laboratory.address_ko or laboratory.address},
        "contact": laboratory.contact,
        "country": laboratory.country,
        "accreditation_body": laboratory.accreditation_body,
        "accreditation_number": laboratory.accreditation_number,
        "logo": laboratory.logo_id,
    }


def _amendment(report: "Report") -> Json | None:
    if report.amends is None:
        return None
    return {
        "number": report.amends.number,
        "issued_on": report.amends.issued_on,
        "changes": report.amendment_changes,
        "reason": report.amendment_reason,
    }


def _statement(agreement: Agreement, evaluation: Evaluation) -> Json:
    specification, rule = agreement.specification, agreement.rule
    judged = [
        (table["stage"] == "before", row)
        for table in evaluation.tables
        for row in table["rows"]
        if "verdict" in row
    ]
    as_found = [row["verdict"] for is_before, row in judged if is_before]
    as_left = [row["verdict"] for is_before, row in judged if not is_before]
    # A row that could not be computed is not among these, and must not let the rest pass.
    unassessed = [None] if evaluation.problems else []
    covered = {row["characteristic"] for is_before, row in judged if not is_before}
    items = specification.items
    verdict = worst_verdict([*as_left, *unassessed])
    return {
        "verdict": verdict,
        **_deciding([row for is_before, row in judged if not is_before], verdict),
        "verdict_before_adjustment": worst_verdict([*as_found, *unassessed]) if as_found else None,
        "agreement": {"code": agreement.code, "basis": _in_each(lambda: agreement.basis)},
        "specification": {
            "label": specification.label,
            "name": specification.name,
            "source": _in_each(lambda: specification.source),
            "limits": _in_each(lambda: [[item.name, limits_text(item)] for item in items]),
            "not_covered": [item.name for item in items if item.name not in covered],
        },
        "rule": {
            "label": rule.label,
            "name": rule.name,
            "source": rule.source,
            "parameters": rule.document,
            "summary": _in_each(lambda: rule.summary),
            "risk": _in_each(lambda: [risk_in_brief(rule.parameters)]),
            "verdicts": _in_each(lambda: rule.verdict_meanings),
        },
    }


def _deciding(rows: list[Json], verdict: str) -> Json:
    """Of the points with the item's verdict, the one most likely to be out of tolerance."""
    found = [
        row for row in rows if row["verdict"] == verdict and (row["decision"] or {}).get("risk")
    ]
    if not found:
        return {"point": "", "risk": None}
    row = max(found, key=lambda row: row["decision"]["p_nonconform"])
    return {"point": point_name(row), "risk": row["decision"]["risk"]}


def _in_each(words: Callable[[], Any]) -> Json:
    texts = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            texts[language] = json.loads(to_json(words()))
    return texts
