from typing import Any

from django import template
from django.utils.translation import gettext

from apps.decisions import diagrams, guide, library
from apps.decisions.wording import figures, rules

register = template.Library()
register.filter(figures.limits_text)
register.filter(figures.findings_text)
register.filter(figures.prior_text)
register.filter(figures.range_text)
register.filter(figures.acceptance_text)
register.filter("rule_summary", rules.summary)
register.filter(rules.documentation)
register.filter(rules.verdict_meanings)
register.filter(guide.guided_path)
register.filter("zone_diagram", diagrams.of_rule)

register.simple_tag(figures.verdict_text, name="item_verdict")


@register.filter
def verdict_label(verdict: str | None, words: str = "") -> str:
    return figures.verdict_text(verdict, words=words)


@register.filter
def percent(risk: Any) -> str:
    """A probability, or the `risk` of a decision; a dash where there is none."""
    if risk is None or risk == "":
        return "—"
    if isinstance(risk, float | int):
        return figures.percent(risk)
    return figures.percent(dict(risk)["probability"], dict(risk)["is_upper_bound"])


@register.filter
def risk_label(risk: Any) -> str:
    return gettext(figures.RISKS[dict(risk)["kind"]])


@register.inclusion_tag("decisions/_library.html", takes_context=True)
def standard_library(context: template.Context) -> dict[str, Any]:
    """The entries of the standard library that the laboratory has not taken."""
    taken = library.taken()
    entries = {key: entry.draft() for key, entry in library.LIBRARY.items() if key not in taken}
    return {"entries": entries, "csrf_token": context["csrf_token"]}
