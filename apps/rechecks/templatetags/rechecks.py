from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.decisions.wording.figures import RISKS
from apps.rechecks import listing
from apps.rechecks.comparison import Effect
from apps.rechecks.kinds import REPORTS
from apps.rechecks.models import Case, Recheck, gravity_of
from apps.reports.models import Report

register = template.Library()
register.filter("page_of", Recheck.url)
register.filter(listing.shift_text)


@register.filter
def effect_badge(effect: Effect) -> SafeString:
    return _badge(*listing.EFFECTS[effect])


@register.filter
def verdict_badge(verdict: str, words: str) -> SafeString:
    return _badge(*listing.verdict_of(verdict, words))


@register.filter
def verdict_words(verdict: str, words: str) -> str:
    return gettext(listing.verdict_of(verdict, words)[0])


@register.filter
def risk_words(kind: str) -> str:
    return gettext(RISKS[kind])


@register.inclusion_tag("rechecks/_listings.html")
def listings(report: Report) -> dict[str, Any]:
    """The recalls that affect an issued report, and the recheck that does."""
    cases = Case.objects.filter(
        kind=REPORTS.key, record_id=report.pk, recheck__in=Recheck.objects.current()
    )
    affected = cases.exclude(gravity=gravity_of(Effect.NONE))
    return {"cases": affected.select_related("recheck", "decision").defer("stored")}


def _badge(words: str, style: str) -> SafeString:
    return format_html('<span class="verdict {}">{}</span>', style, gettext(words))
