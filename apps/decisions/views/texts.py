"""What the pages that show an agreement's text share."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils import translation

from apps.decisions import diagrams
from apps.decisions.models import Agreement


def asked_language(request: HttpRequest) -> str | None:
    asked = request.POST.get("language") or request.GET.get("language", "")
    return asked if asked in dict(settings.LANGUAGES) else None


def text_context(agreement: Agreement, language: str) -> dict[str, Any]:
    with translation.override(language):
        sections = diagrams.illustrated(agreement, language)
    return {
        "agreement": agreement,
        "sections": sections,
        "text_language": language,
        "digest": agreement.digest(language),
        "languages": settings.LANGUAGES,
    }
