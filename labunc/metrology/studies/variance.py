"""What the analyses of variance share."""

from collections.abc import Iterable
from typing import NamedTuple

from labunc.metrology.decision.exact import difference


class Spread(NamedTuple):
    """A standard deviation with its degrees of freedom."""

    s: float
    dof: float


class MeanSquare(NamedTuple):
    value: float
    dof: int

    def of_mean(self, n: int) -> Spread:
        return Spread((self.value / n) ** 0.5, self.dof)


class Levels(NamedTuple):
    """Groups of `size` readings: the mean squares between the groups and within them."""

    between: MeanSquare
    within: MeanSquare
    size: float

    @property
    def s_between(self) -> float:
        return max(0.0, (self.between.value - self.within.value) / self.size) ** 0.5

    def of_groups(self) -> Spread | None:
        """The scatter of the groups alone, or None where the readings show none."""
        return self._combined(0.0) if self.s_between else None

    def of_mean(self, n: int) -> Spread:
        """Of the mean of n readings in one new group. Only the scatter within it averages out."""
        if self.s_between:
            return self._combined(1 / n)
        return self.within.of_mean(n)

    def _combined(self, part_within: float) -> Spread:
        """Satterthwaite's degrees of freedom, from the two independent mean squares."""
        between = self.between.value / self.size
        within = self.within.value * (part_within - 1 / self.size)
        variance = between + within
        if variance <= 0:  # the two mean squares differ by float error alone
            return Spread(0.0, self.within.dof)
        shares = (between / variance) ** 2 / self.between.dof
        return Spread(variance**0.5, 1 / (shares + (within / variance) ** 2 / self.within.dof))


def differences(values: Iterable[float], origin: float) -> list[float]:
    """Subtract the numbers as they were typed, so that shared leading digits cost no accuracy."""
    return [difference(value, origin) for value in values]
