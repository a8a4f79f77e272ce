"""A Shewhart chart of single results: its limits, and the rules that flag a loss of control."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from labunc.metrology.decision.exact import slack
from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.readings import Sample
from labunc.notices import N_, Refusal

FEWEST_IN_BASELINE = 5
ADVISED_IN_BASELINE = 20

# rule: (this many results, among the last so many, lie on one side beyond this many s)
_ZONE_RULES = {
    "beyond_3s": (1, 1, 3),
    "two_of_three": (2, 3, 2),
    "four_of_five": (4, 5, 1),
    "nine_on_one_side": (9, 9, 0),
}
_TREND = 6
RULES = {
    "beyond_3s": N_("Beyond a 3s line"),
    "two_of_three": N_("Two of three beyond the same 2s line"),
    "four_of_five": N_("Four of five beyond 1s on one side"),
    "nine_on_one_side": N_("Nine in a row on one side"),
    "trend_of_six": N_("Six in a row rising or falling"),
}


class Limits(NamedTuple):
    centre: float
    s: float

    def line(self, multiple: int) -> float:
        return self.centre + multiple * self.s

    @property
    def margin(self) -> float:
        """How far float error alone can put a result beyond a line."""
        return slack(self.line(-3), self.line(3), self.s)

    def rejects(self, value: float) -> bool:
        """Whether it is beyond a 3s line."""
        return abs(value - self.centre) > 3 * self.s + self.margin


@finite_result
def limits_from(baseline: Sequence[float]) -> Limits:
    """The mean and the sample standard deviation, which holds the scatter between days too."""
    if len(baseline) < FEWEST_IN_BASELINE:
        template = N_("A baseline needs at least %(least)s results, and this one has %(count)s.")
        raise Refusal.of("invalid_value", template, least=FEWEST_IN_BASELINE, count=len(baseline))
    sample = Sample.of(baseline)
    if not sample.s:
        template = N_("The readings are all equal: the resolution is hiding the scatter.")
        raise Refusal.of("zero_scatter", template)
    if not math.isfinite(abs(sample.mean) + 4 * sample.s):
        raise out_of_range()
    return Limits(sample.mean, sample.s)


def flags(values: Sequence[float], limits: Limits) -> dict[int, list[str]]:
    """By index, the `RULES` whose pattern each result completes. A result on a line is within."""
    found = defaultdict(list)
    deviations = [value - limits.centre for value in values]
    for rule, (needed, among, multiple) in _ZONE_RULES.items():
        sides = _signs(deviations, multiple * limits.s + limits.margin)
        for index in _completing(sides, needed, among):
            found[index].append(rule)
    steps = _signs([after - before for before, after in pairwise(values)], 0)
    for index in _completing(steps, _TREND - 1, _TREND - 1):
        found[index + 1].append("trend_of_six")
    return dict(sorted(found.items()))


def _signs(numbers: list[float], beyond: float) -> list[int]:
    return [(number > beyond) - (number < -beyond) for number in numbers]


def _completing(signs: list[int], needed: int, among: int) -> Iterator[int]:
    for index, sign in enumerate(signs):
        if sign and signs[max(0, index + 1 - among) : index + 1].count(sign) >= needed:
            yield index
