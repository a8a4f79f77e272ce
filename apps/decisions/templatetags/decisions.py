from collections.abc import Mapping
from typing import Any

from django import template

from apps.decisions.wording import figures

register = template.Library()
register.filter(figures.limits_text)
register.filter(figures.prior_text)
register.filter(figures.range_text)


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
