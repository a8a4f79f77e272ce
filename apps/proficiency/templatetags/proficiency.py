from django import template
from django.utils.html import format_html

from apps.proficiency.display import SIGNAL_LOOKS, signal_text

register = template.Library()


@register.filter
def signal_badge(signal: str | None) -> str:
    if signal is None:
        return "—"
    return format_html(
        '<span class="verdict {}">{}</span>', SIGNAL_LOOKS[signal], signal_text(signal)
    )
