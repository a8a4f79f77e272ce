"""A rule's documentation and an agreement's text, as PDFs."""

from django.utils import translation

from apps.core.pdf import render_export
from apps.decisions import diagrams
from apps.decisions.models import Agreement, RuleVersion
from apps.laboratory.models import Laboratory


def rule_pdf(rule: RuleVersion) -> bytes:
    context = {
        "rule": rule,
        "diagram": diagrams.of_rule(rule),
        "laboratory": Laboratory.get(),
        "is_draft": rule.is_editable,
    }
    return render_export("decisions/rule_pdf.html", context)


def agreement_pdf(agreement: Agreement, language: str) -> bytes:
    """The text on record, in `language`. A proposal has room for the customer's signature."""
    with translation.override(language):
        context = {
            "agreement": agreement,
            "sections": diagrams.illustrated(agreement, language),
            "digest": agreement.digest(language),
            "laboratory": Laboratory.get(),
        }
        return render_export("decisions/agreement_pdf.html", context)
