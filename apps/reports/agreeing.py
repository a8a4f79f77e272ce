"""Find the agreement for a report whose specification has been chosen."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from apps.decisions.conformity import only_agreement_for
from apps.decisions.models import Agreement
from apps.reports.models import Report


def agreement_found(report: Report, changes: Mapping[str, Any]) -> dict[str, Agreement]:
    """The further change that gives the draft the one agreement that fits, if it needs one.

    Where none or several fit there is no such change, and the draft's findings ask.
    """
    customer, specification, agreement, day = (
        changes.get(name, getattr(report, name, None))
        for name in ("customer", "specification", "agreement", "work_began_on")
    )
    if not (customer and specification):
        return {}
    if agreement and agreement.customer == customer and agreement.covers(specification):
        return {}
    fitting = only_agreement_for(customer, specification, day or timezone.localdate())
    return {"agreement": fitting} if fitting else {}
