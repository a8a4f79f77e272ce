"""A model's equations, typeset for a page or for a PDF."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.budgets.worksheet.schema import Worksheet
from labunc.metrology.model import mathml
from labunc.notices import Notice, Refusal

# Beyond this an equation is wider than any page, and reads better as text that wraps.
_LONGEST_TYPESET = 200
_WIDEST_IN_PDF = 650
_CONTEXT = 40
_MOST_LINES = 100


@dataclass(frozen=True)
class Line:
    """Typeset as `markup` where possible. `faults` are (before, character, after, message)."""

    text: str
    markup: str
    faults: list[tuple[str, str, str, str]]


def lines(sheet: Worksheet, errors: list[Notice]) -> list[Line]:
    placed = [(n.position, n) for n in errors if n.field == "model" and n.position is not None]
    found = []
    for number, (start, text) in enumerate(sheet.equations):
        faults = [_fault(text, at - start, n) for at, n in placed if 0 <= at - start <= len(text)]
        markup = _markup(text) if number < _MOST_LINES else ""
        found.append(Line(text, SafeString(markup), faults))
    return found


def for_pdf(model: Sequence[str]) -> list[tuple[str, str]]:
    """Each equation's text, with its image if it has one."""
    return [(line.text, as_image(line)) for line in lines(Worksheet(model="\n".join(model)), [])]


def as_image(line: Line) -> str:
    """A `data:` URL, since WeasyPrint cannot set MathML; none where text has to do."""
    # Slow to import, and only a PDF needs it.
    from ziamath.config import config
    from ziamath.zmath import Math

    # Its font has Latin and Greek letters, but no Hangul.
    if not line.markup or any(c.isalpha() and ord(c) > 0x3FF for c in line.text):
        return ""
    config.svg2 = False
    drawn = Math(line.markup, size=15)
    if drawn.getsize()[0] > _WIDEST_IN_PDF:
        return ""
    return f"data:image/svg+xml;base64,{base64.b64encode(drawn.svg().encode()).decode()}"


def _markup(text: str) -> str:
    try:
        return mathml(text) if len(text) <= _LONGEST_TYPESET else ""
    except Refusal:
        return ""


def _fault(text: str, at: int, notice: Notice) -> tuple[str, str, str, str]:
    before = ("…" if at > _CONTEXT else "") + text[max(at - _CONTEXT, 0) : at]
    after = text[at + 1 : at + _CONTEXT] + ("…" if len(text) > at + _CONTEXT else "")
    return before, text[at : at + 1] or " ", after, notice.text(gettext)
