from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.rechecks import listing
from apps.rechecks.comparison import Effect
from apps.rechecks.models import Recheck

register = template.Library()
register.filter("page_of", Recheck.url)


@register.filter
def effect_badge(effect: Effect) -> SafeString:
    return _badge(*listing.EFFECTS[effect])


@register.filter
def verdict_badge(verdict: str) -> SafeString:
    return _badge(*listing.ALL_VERDICTS[verdict])


@register.filter
def verdict_words(verdict: str) -> str:
    return gettext(listing.ALL_VERDICTS[verdict][0])


def _badge(words: str, style: str) -> SafeString:
    return format_html('<span class="verdict {}">{}</span>', style, gettext(words))
