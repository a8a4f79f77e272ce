"""Text in a certificate's one or two languages, and the parts of a report's page."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from django import template
from django.template.base import NodeList, Parser, Token
from django.utils import translation
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe

from apps.reports import grid, presentation, taken, vocabulary

register = template.Library()
_KOREAN_WORD = re.compile("[가-힣]{2,10}")


class BothNode(template.Node):
    def __init__(self, nodes: NodeList) -> None:
        self.nodelist = nodes

    def render(self, context: template.Context) -> SafeString:
        return _in_each(context, lambda: mark_safe(self.nodelist.render(context).strip()))


def _in_each(context: template.Context, words: Callable[[], str]) -> SafeString:
    texts: dict[SafeString, str] = {}
    for language in context.get("languages") or [translation.get_language()]:
        with translation.override(language):
            texts.setdefault(conditional_escape(words()), language)
    if len(texts) == 1:
        return next(iter(texts))
    spans = ((language, text) for text, language in texts.items())
    return format_html_join(" ", '<span class="in-{0}" lang="{0}">{1}</span>', spans)


@register.tag
def both(parser: Parser, token: Token) -> BothNode:
    """Its content in each of the context's `languages`; without them, in the reader's."""
    nodes = parser.parse(("endboth",))
    parser.delete_first_token()
    return BothNode(nodes)


@register.simple_tag(takes_context=True)
def result_cell(
    context: template.Context, placed: presentation.PlacedCell, marks: str = ""
) -> SafeString:
    """Not a template of its own, which would be slow for the thousands of cells of a long table."""
    column, cell, text = placed.column, placed.cell, conditional_escape(placed.shown)
    styles = [column.style, "anywhere" if placed.has_long_word else ""]
    if column.translates == "text" and cell.style:
        words = _in_each(context, lambda: translation.gettext(cell.text))
        text = format_html('<span class="{}">{}</span>', cell.style, words)
    else:
        styles.append(cell.style)
    if placed.note and column.translates == "note":
        note = _in_each(context, lambda: translation.gettext(placed.note))
        text = format_html("{} <small>{}</small>", text, note)
    elif placed.note:
        text = format_html("{} {}", text, placed.note)
    if marks:
        # After a number, a mark would read as its exponent.
        pattern = "{0}<sup>{1}</sup>" if column.style == "label" else "<sup>{1}</sup> {0}"
        text = format_html(pattern, text, marks)
    return format_html('<td class="{}">{}</td>', " ".join(filter(None, styles)), text)


@register.filter
def local(texts: Mapping[str, Any]) -> Any:
    """Of {"en": ..., "ko": ...}, the one in the active language."""
    return texts[translation.get_language() or "en"]


@register.filter
def whole_words(text: str) -> SafeString:
    """A PDF breaks Korean at any syllable, and "불검출" must not start a line as "검출"."""
    words = _KOREAN_WORD.sub(r'<span class="nowrap">\g<0></span>', conditional_escape(text))
    return mark_safe(words)


@register.filter
def translated(message: str) -> str:
    return translation.gettext(message)


@register.filter
def items(mapping: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return list(mapping.items())


register.filter(vocabulary.term)
register.filter(presentation.particulars)
register.filter(presentation.paired)
register.filter(presentation.has_limits_in_tables)
register.filter(grid.readings)
register.filter(taken.taken_lines)
register.filter(presentation.side_by_side)
