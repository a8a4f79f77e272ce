"""Numbers as a page or a PDF prints them."""

import re
from collections.abc import Sequence

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

_PLAIN = re.compile(r"[^\d.]*\d+(\.\d+)?")


def typeset(number: str) -> str:
    """A decimal string with a true minus sign."""
    return number.replace("-", "−")


def aligned(column: Sequence[str]) -> list[SafeString]:
    """Cells of a right-aligned column (`td.number`), padded so that the decimal points line up."""
    matches = [_PLAIN.fullmatch(cell) for cell in column]
    fractions = [len(match[1] or "") if match else None for match in matches]
    widest = max(filter(None, fractions), default=0)
    cells = []
    for cell, fraction in zip(column, fractions, strict=True):
        padding = "" if fraction is None else ("." + "0" * widest)[fraction:widest]
        shown = cell if fraction is None else typeset(cell)
        # The padding is drawn by the stylesheet, so that it is not copied with the number.
        padded = format_html('<span data-pad="{}">{}</span>', padding, shown)
        cells.append(padded if padding else escape(shown))
    return cells
