from typing import Any

from django import template

from apps.recalls.overview import Overview
from apps.rechecks.models import Recheck
from apps.rechecks.standing import standings

register = template.Library()


@register.filter
def overview(recheck: Recheck) -> Overview:
    return Overview(recheck.recall)


@register.inclusion_tag("recalls/_of_subject.html")
def recalls_of(supplier: str, series: int) -> dict[str, Any]:
    """For the page of a standard or a CRM."""
    rechecks = Recheck.objects.current().filter(recall__supplier=supplier, recall__series=series)
    return {"standings": standings(rechecks.select_related("job"))}
