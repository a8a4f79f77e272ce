"""The results whose verdict changes, before and after, against their limits."""

from dataclasses import dataclass, replace

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.rechecks.comparison import Comparison, Limit, Printed
from apps.reports.snapshot import Sides
from labunc.plots import conformity

_MOST_RESULTS = 4


@dataclass(frozen=True)
class _Paired(conformity.Point):
    """It also makes room for the other of its pair, so that both are drawn to one scale."""

    partner: tuple[float, ...] = ()

    @property
    def extent(self) -> list[float]:
        return [*super().extent, *self.partner]


def of_verdicts(comparison: Comparison) -> SafeString | None:
    legend = conformity.Legend(_("Tolerance limit"), _("Acceptance limit"), _("Result ± U"))
    points = []
    for change in comparison.gravest_first[:_MOST_RESULTS]:
        if not (change.now and change.is_of_verdict):
            continue
        was, now = _point(change.was, change.name), _point(change.now, f"→ {_('Now')}")
        if was and now and change.now.amount == change.now_as_stated:
            points += [replace(was, partner=(*now.extent,)), replace(now, partner=(*was.extent,))]
    return mark_safe(conformity.strips(points, legend)) if points else None


def _point(printed: Printed, label: str) -> _Paired | None:
    if not ((amount := printed.amount) and printed.tolerance):
        return None
    return _Paired(
        label,
        amount.value,
        (amount.value - amount.below, amount.value + amount.above),
        printed.verdict,
        _limits(printed.tolerance),
        _limits(printed.acceptance) if printed.acceptance else None,
    )


def _limits(sides: Sides[Limit]) -> tuple[conformity.Limit | None, conformity.Limit | None]:
    lower, upper = (
        conformity.Limit(s.at, s.text) if s else None for s in (sides.lower, sides.upper)
    )
    return lower, upper
