from collections.abc import Mapping
from typing import Any

from django import template

from apps.decisions import diagrams, library
from apps.decisions.wording import figures

register = template.Library()
register.filter(figures.limits_text)
register.filter(figures.prior_text)
register.filter(figures.range_text)
register.filter(figures.acceptance_text)
register.filter("zone_diagram", diagrams.of_rule)


@register.filter
def verdict_label(verdict: str | None) -> str:
    return str(figures.VERDICTS[verdict or "no_statement"])


@register.filter
def percent(risk: float | Mapping[str, Any] | None) -> str:
    """A probability, or the `risk` of a decision; a dash where there is none."""
    if isinstance(risk, Mapping):
        return figures.percent(risk["probability"], risk["is_upper_bound"])
    return figures.percent(risk) if isinstance(risk, float | int) else "—"


@register.filter
def risk_label(risk: Mapping[str, Any]) -> str:
    return str(figures.RISKS[risk["kind"]])


@register.inclusion_tag("decisions/_library.html", takes_context=True)
def standard_library(context: template.Context) -> dict[str, Any]:
    """The entries of the standard library that the laboratory has not taken."""
    taken = library.taken()
    entries = {key: entry.draft() for key, entry in library.LIBRARY.items() if key not in taken}
    return {"entries": entries, "csrf_token": context["csrf_token"]}
