from itertools import groupby
from typing import Any

from django import template
from django.utils.translation import gettext

from apps.core.pages import paginate
from apps.suppliers import reliances

register = template.Library()


@register.inclusion_tag("suppliers/_rests_on.html")
def rests_on(dependant: Any) -> dict[str, Any]:
    """The records that a budget or a report rests on, as a part of its list of facts."""
    groups = groupby(reliances.stored_bases(dependant), lambda basis: basis.supplier.heading)
    return {"groups": [(gettext(name), [b.record for b in bases]) for name, bases in groups]}


@register.inclusion_tag("suppliers/_dependants.html", takes_context=True)
def dependants(context: template.RequestContext, supplier: str, series: int) -> dict[str, Any]:
    """Two cards: the budgets and the reports that rest on any record of a series."""
    request: Any = context.request
    budgets: Any = reliances.resting_on(supplier, series, "budgets", request.user)
    reports: Any = reliances.resting_on(supplier, series, "reports", request.user)
    return {
        "request": request,
        "budgets": budgets.with_lapse(),
        "page": paginate(request, reports.for_list()),
    }
