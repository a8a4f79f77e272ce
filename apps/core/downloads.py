"""Responses that carry a file."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

PDF = "application/pdf"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def file_name(text: str) -> str:
    """Users' text as a name that every file system takes, and that stays in its folder."""
    stem, dot, extension = re.sub(r"[^\w.()-]+", "-", text).strip(".-").rpartition(".")
    return (f"{stem[:60]}{dot}{extension[:60]}") or "file"


def download(content: bytes, name: str, content_type: str, *, inline: bool = False) -> HttpResponse:
    response = HttpResponse(content, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(not inline, file_name(name)) or ""
    response["Cache-Control"] = "private, no-store"
    return response
