"""The signed record as a PDF."""

from django.http import Http404, HttpResponse
from django.utils import translation

from apps.assurance.models import Validation
from apps.assurance.validation import display
from apps.core.pdf import render_export
from apps.laboratory.models import Laboratory
from apps.reports.certificate.signature import sign


def render(validation: Validation, language: str) -> bytes:
    with translation.override(language):
        context = {
            "laboratory": Laboratory.get(),
            "record": validation,
            "subjects": display.by_subject(validation.outcomes),
        }
        return sign(render_export("assurance/pdf/validation.html", context))


def download(validation: Validation, language: str | None) -> HttpResponse:
    """The stored bytes; without a language, those in the reader's."""
    stored = {pdf.language: pdf for pdf in validation.pdfs.all()}
    if (found := stored.get(language or translation.get_language() or "")) is None:
        raise Http404
    return found.file.download()
