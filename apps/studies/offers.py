"""The standard deviations that a study gives to budgets, each under the name of its part.

A part is `<key>[:relative][:<n>]`, as in `s_r`, `s_intermediate:relative` or `s_r:relative:3`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext

from apps.budgets.display.numbers import figure, freedom, with_unit
from apps.studies.kinds import design_of
from apps.studies.kinds.base import Design, Offer
from apps.studies.models import StudyVersion
from labunc.metrology.units.reader import read_unit
from labunc.notices import Refusal


@dataclass(frozen=True)
class Deviation:
    """A `relative` one is a fraction, and has no unit."""

    offer: Offer
    relative: bool
    s: float
    unit: str

    @property
    def part(self) -> str:
        mean_of = f":{self.offer.n}" if self.offer.n > 1 else ""
        return f"{self.offer.key}{':relative' * self.relative}{mean_of}"

    @property
    def title(self) -> str:
        title = gettext(self.offer.title)
        if self.offer.n == 1:
            return title
        return gettext("%(title)s, mean of %(n)s") % {"title": title, "n": self.offer.n}

    @property
    def size(self) -> str:
        return (
            f"{figure(100 * self.s)} %" if self.relative else with_unit(figure(self.s), self.unit)
        )

    @property
    def description(self) -> str:
        if self.relative:
            template = gettext("%(title)s, as a factor of 1: s = %(s)s, ν = %(dof)s")
        else:
            template = gettext("%(title)s, as a correction of 0: s = %(s)s, ν = %(dof)s")
        dof = freedom(self.offer.spread.dof)
        return template % {"title": self.title, "s": self.size, "dof": dof}


def deviations(design: Design[Any, Any, Any]) -> list[Deviation]:
    """For a single reading, and for a routine result where that is a mean."""
    return [each for n in sorted({1, design.replicates}) for each in _for_mean_of(n, design)]


def deviation_named(study: StudyVersion, part: str) -> Deviation | None:
    """A part may name the mean of any number of readings."""
    count = re.search(r":([1-9][0-9]{0,5})$", part)
    offered = _for_mean_of(int(count[1]) if count else 1, design_of(study))
    return next((each for each in offered if each.part == part), None)


def _for_mean_of(n: int, design: Design[Any, Any, Any]) -> Iterator[Deviation]:
    unit = design.study.unit
    for offer in design.offers(n):
        s = offer.spread.s
        if not s:
            continue
        if offer.is_log:
            yield Deviation(offer, True, s, "")
            continue
        yield Deviation(offer, False, s, unit)
        # About a mean that is lost in the scatter, a percentage means nothing.
        if offer.level and abs(offer.level) > s and _has_a_true_zero(unit):
            yield Deviation(offer, True, s / abs(offer.level), "")


def _has_a_true_zero(unit: str) -> bool:
    try:
        return not read_unit(unit).zero
    except Refusal:
        return False
