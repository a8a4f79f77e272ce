"""What a row's cells come to, before it is rounded and judged."""

from dataclasses import dataclass, replace
from typing import Self

from apps.reports.results.applied import AppliedBudget
from apps.reports.results.cells import Bound
from labunc.metrology.stated import Stated
from labunc.metrology.units import convert_difference


@dataclass(frozen=True)
class Figure:
    """A number that is reported without an uncertainty. `text` is its printed digits."""

    value: float
    text: str


@dataclass(frozen=True)
class Measurement:
    """`applied` is what the row's readings give, also beside a bound or a word if they compute.

    `typed` is a typed result as it is printed. Of a sum with parts under their LOQs,
    `at_most` is what it would be with those parts at their LOQs.
    """

    outcome: Stated | Figure | Bound | str
    unit: str
    applied: AppliedBudget | None = None
    typed: str = ""
    loq: float | None = None
    is_under_loq: bool = False
    at_most: Stated | None = None

    def in_unit(self, unit: str) -> Self:
        """In another multiple of its unit. Only a number with an uncertainty is converted."""
        if unit == self.unit or not isinstance(self.outcome, Stated):
            return self
        factor = convert_difference(1, self.unit, unit)
        return replace(
            self,
            outcome=self.outcome.scaled(factor),
            unit=unit,
            typed="",
            loq=self.loq and self.loq * factor,
            at_most=self.at_most and self.at_most.scaled(factor),
        )
