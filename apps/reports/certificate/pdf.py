"""The PDF of a report, made from its snapshot alone."""

import json
from collections.abc import Callable

import segno
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext

from apps.budgets.display.table import budget_table
from apps.core.models import StoredFile
from apps.core.pdf import render_pdf
from apps.reports import plots, presentation, snapshot
from apps.reports.results.rows import Json


def render(content: Json) -> bytes:
    """PDF/A-3 with the results attached. Without `content["issue"]` it is marked as a draft."""
    from weasyprint import Attachment

    issue, languages, logo = (
        content.get("issue"),
        content["languages"],
        content["laboratory"]["logo"],
    )
    data = json.dumps(snapshot.published(content), ensure_ascii=False, indent=1).encode()
    attachment = Attachment(string=data, name="results.json", relationship="Data")
    with translation.override(languages[0]):
        context = {
            "report": content,
            "languages": languages,
            "is_draft": not issue,
            "is_signed": bool(issue and settings.SIGNING_KEY),
            "logo": logo and StoredFile.objects.get(pk=logo).data_url,
            "qr_code": issue and segno.make(issue["verification_url"]).svg_data_uri(border=0),
            "sections": presentation.sections(content),
            "figures": plots.figures(content, in_each(languages)),
            "annex": [_annex(entry, languages) for entry in content["annex"]],
        }
        return render_pdf(
            "reports/pdf/certificate.html",
            context,
            pdf_variant="pdf/a-3b",
            attachments=[attachment],
        )


def in_each(languages: list[str]) -> Callable[[str], str]:
    def words(message: str) -> str:
        return " / ".join(
            translation.override(language)(gettext)(message) for language in languages
        )

    return words


def _annex(entry: Json, languages: list[str]) -> Json:
    tables = {
        language: translation.override(language)(budget_table)(
            entry["result"], entry["output"], entry["document"]
        )
        for language in languages
    }
    return {**entry, "tables": tables, "point_name": presentation.point_name(entry["point"])}
