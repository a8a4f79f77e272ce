"""Text in a certificate's one or two languages, and the parts of a report's page."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.template.base import NodeList, Parser, Token
from django.utils import translation
from django.utils.html import format_html_join
from django.utils.safestring import SafeString, mark_safe

from apps.reports import grid, presentation

register = template.Library()


class BothNode(template.Node):
    def __init__(self, nodes: NodeList) -> None:
        self.nodelist = nodes

    def render(self, context: template.Context) -> SafeString:
        texts: dict[SafeString, str] = {}
        for language in context.get("languages") or [translation.get_language()]:
            with translation.override(language):
                texts.setdefault(mark_safe(self.nodelist.render(context).strip()), language)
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


@register.filter
def local(texts: Mapping[str, Any]) -> Any:
    """Of {"en": ..., "ko": ...}, the one in the active language."""
    return texts[translation.get_language() or "en"]


@register.filter
def translated(message: str) -> str:
    return translation.gettext(message)


@register.filter
def items(mapping: Mapping[str, Any]) -> list[tuple[str, Any]]:
    return list(mapping.items())


register.filter(presentation.particulars)
register.filter(grid.readings)
