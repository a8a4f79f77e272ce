"""The PDF of a report, made from its snapshot alone."""

import json
from collections.abc import Callable
from dataclasses import dataclass

import segno
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext

from apps.budgets.display import equations
from apps.budgets.display.table import Table, budget_table
from apps.core.models import StoredFile
from apps.core.pdf import TOO_WIDE, render_pdf
from apps.reports import plots, presentation
from apps.reports.snapshot import AnnexedBudget, Snapshot
from labunc.notices import Refusal

# The classes with which a page is tried in turn, until all its text stays within the margins.
_FITS = ("", "narrow", "narrow broken")


@dataclass(frozen=True)
class Annex:
    """`equations` are pairs of a text and its typeset image, and `tables` are by language."""

    budget: AnnexedBudget
    equations: list[tuple[str, str]]
    tables: dict[str, Table]


def render(snapshot: Snapshot) -> bytes:
    """PDF/A-3 with the results attached. Without its `issue` it is marked as a draft."""
    issue, languages, laboratory = snapshot.issue, snapshot.languages, snapshot.laboratory
    data = json.dumps(snapshot.published(), ensure_ascii=False, indent=1).encode()
    with translation.override(languages[0]):
        context = {
            "report": snapshot,
            "languages": languages,
            "is_draft": not issue,
            "is_signed": bool(issue and settings.SIGNING_KEY),
            "logo": _image(laboratory.logo),
            "accreditation_symbol": _image(laboratory.accreditation_symbol),
            "qr_code": issue and segno.make(issue.verification_url).svg_data_uri(border=0),
            "sections": presentation.sections(snapshot),
            "figures": plots.figures(snapshot, in_each(languages)),
            "annexes": [_annex(budget, languages) for budget in snapshot.annex],
        }
        for fit in _FITS[:-1]:
            try:
                return _render(context | {"fit": fit}, data)
            except Refusal as refusal:
                if refusal.notices[0].code != TOO_WIDE:
                    raise
        return _render(context | {"fit": _FITS[-1]}, data)


def in_each(languages: list[str]) -> Callable[[str], str]:
    def words(message: str) -> str:
        return " / ".join(
            translation.override(language)(gettext)(message) for language in languages
        )

    return words


def _image(pk: int | None) -> str:
    return StoredFile.objects.get(pk=pk).data_url if pk else ""


def _render(context: dict[str, object], data: bytes) -> bytes:
    from weasyprint import Attachment

    return render_pdf(
        "reports/pdf/certificate.html",
        context,
        within_margins=True,
        pdf_variant="pdf/a-3b",
        attachments=[Attachment(string=data, name="results.json", relationship="Data")],
    )


def _annex(budget: AnnexedBudget, languages: list[str]) -> Annex:
    figures = budget.result, budget.output, budget.document
    tables = {code: translation.override(code)(budget_table)(*figures) for code in languages}
    return Annex(budget, equations.for_pdf(budget.model), tables)
