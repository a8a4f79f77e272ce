"""Render a template as a PDF."""

import gc
import json
import logging
import mimetypes
import re
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from django.conf import settings
from django.template.loader import render_to_string

from labunc.notices import N_, Refusal

TOO_WIDE = "too_wide"
ASSETS = "file:///labunc-assets/"
_INDENTATION = re.compile(r"(?<=>)\s*\n\s*(?=<)")
_IMAGE = re.compile(r'"data:[^"]*"')

# Pango's font map is not safe between threads, and the log below is shared.
_one_at_a_time = threading.Lock()
_few_processes = threading.Semaphore(2)
# More characters of markup, not counting images, take over about a second to lay out.
_LONG = 18_000


def render_pdf(template: str, context: dict[str, Any], **options: Any) -> bytes:
    """`options` go to WeasyPrint. Refuses text that no installed font can print.

    With the option `within_margins`, it also refuses a page whose text leaves its margins.
    """
    return _checked(*_lay_out(_markup(template, context), **options))


def render_export(template: str, context: dict[str, Any]) -> bytes:
    """`render_pdf` for a download that may be long, and must keep no certificate waiting.

    A long one is laid out in a process of its own, which shares neither lock nor interpreter.
    """
    markup = _markup(template, context)
    if len(_IMAGE.sub("", markup)) <= _LONG:
        return _checked(*_lay_out(markup))
    command = [sys.executable, "-P", "-m", __name__, str(settings.STATICFILES_DIRS[0])]
    with _few_processes:
        done = subprocess.run(command, input=markup.encode(), stdout=subprocess.PIPE, check=True)
    missing, _, content = done.stdout.partition(b"\n")
    return _checked(content, json.loads(missing))


def _markup(template: str, context: dict[str, Any]) -> str:
    # A template's indentation costs the parser as much as its content does.
    return _INDENTATION.sub(" ", render_to_string(template, context))


def _lay_out(markup: str, within_margins: bool = False, **options: Any) -> tuple[bytes, list[str]]:
    """The PDF, and the characters that it could not print."""
    from weasyprint import HTML  # takes half a second, which most commands need not spend

    missing, log = _MissingGlyphs(), logging.getLogger("weasyprint")
    with _one_at_a_time:
        log.addHandler(missing)
        gc.disable()  # it would walk a long table's boxes over and over, and free none
        try:
            page = HTML(string=markup, base_url=ASSETS, url_fetcher=asset_fetcher())
            document = page.render(font_config=_fonts(), **options)
            if within_margins:
                _refuse_overflow(document)
            content: bytes = document.write_pdf(**options)
        finally:
            gc.enable()
            log.removeHandler(missing)
    return content, sorted(missing.characters)


def _refuse_overflow(document: Any) -> None:
    from weasyprint.formatting_structure.boxes import MarginBox, TextBox

    for page in document.pages:
        area = page._page_box  # WeasyPrint offers no other way to the boxes that it laid out.
        right, bottom = area.margin_left + area.width + 1, area.margin_top + area.height + 1
        parts = [part for part in area.children if not isinstance(part, MarginBox)]
        for box in (box for part in parts for box in part.descendants()):
            is_text = isinstance(box, TextBox) and box.text.strip()
            if is_text and (box.position_x + box.width > right or box.position_y > bottom):
                message = N_("“%(text)s” does not fit on the page. Shorten it, or its table.")
                raise Refusal.of(TOO_WIDE, message, text=box.text[:40])


def _checked(content: bytes, missing: list[str]) -> bytes:
    if missing:
        raise Refusal.of(
            "missing_glyph",
            N_("No installed font can print %(characters)s. Replace it, or install such a font."),
            characters=", ".join(missing[:10]),
        )
    return content


@cache
def _fonts() -> Any:
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


def asset_fetcher() -> Any:
    """Gives WeasyPrint the application's static files and `data:` images, and nothing else."""
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class AssetFetcher(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            static = Path(settings.STATICFILES_DIRS[0]).resolve()
            path = (static / unquote(url.removeprefix(ASSETS))).resolve()
            if not (url.startswith(ASSETS) and path.is_relative_to(static)):
                raise ValueError(f"Not an asset of the application: {url}")
            content_type = mimetypes.guess_type(path)[0]
            return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": content_type})

    return AssetFetcher(fail_on_errors=True)


class _MissingGlyphs(logging.Handler):
    """WeasyPrint prints a box for a character that no font has, and only logs it."""

    def __init__(self) -> None:
        super().__init__()
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if message.startswith(".notdef glyph"):
            self.characters.add(message.partition(": ")[2])


def _main(static: str) -> None:
    """The process of `render_export`: markup in; a line of missing characters and the PDF out."""
    settings.configure(STATICFILES_DIRS=[static])
    content, missing = _lay_out(sys.stdin.buffer.read().decode())
    sys.stdout.buffer.write(json.dumps(missing).encode() + b"\n" + content)


if __name__ == "__main__":
    _main(sys.argv[1])
