"""How one point of an instrument has moved from each calibration to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import accumulate, pairwise
from statistics import linear_regression
from typing import Self

from labunc.notices import N_, Refusal

DAYS_IN_YEAR = 365.25
# A trend says nothing of a time further ahead than this.
HORIZON_YEARS = 20


@dataclass(frozen=True)
class Observation:
    """One calibration of a point. `found` differs from `left` where it was adjusted."""

    day: date
    found: float
    left: float
    U: float


def drift_limit(history: Sequence[Observation], days: int) -> float:
    """How far the point may move within `days` of its last calibration.

    It is the largest change between two successive calibrations, or the mean rate of change
    times `days` if that is more. An adjustment is no change. `history` is in order of time.
    """
    if not _spans_time(history):
        message = N_("Drift needs two certificates that cover this point, and there are fewer.")
        raise Refusal.of("no_history", message)
    changes = _changes(history)
    rate = sum(changes) / (history[-1].day - history[0].day).days
    return max(*map(abs, changes), abs(rate) * days)


@dataclass(frozen=True)
class Trend:
    """A straight line onwards from the last calibration, at the least-squares rate of all."""

    start: date
    value: float
    per_day: float

    @classmethod
    def of(cls, history: Sequence[Observation]) -> Self | None:
        if not _spans_time(history):
            return None
        days = [(observation.day - history[0].day).days for observation in history]
        unadjusted = [0.0, *accumulate(_changes(history))]
        return cls(history[-1].day, history[-1].left, linear_regression(days, unadjusted).slope)

    @property
    def per_year(self) -> float:
        return self.per_day * DAYS_IN_YEAR

    def on(self, day: date) -> float:
        return self.value + self.per_day * (day - self.start).days

    def reaches(self, lower: float | None, upper: float | None) -> date | None:
        """The day on which it meets a limit: `start` if it is beyond one, None if far ahead."""
        if (lower is not None and self.value < lower) or (upper is not None and self.value > upper):
            return self.start
        limit = upper if self.per_day > 0 else lower
        if limit is None or not self.per_day:
            return None
        days = (limit - self.value) / self.per_day
        is_near = days <= min(HORIZON_YEARS * DAYS_IN_YEAR, (date.max - self.start).days)
        return self.start + timedelta(days=round(days)) if is_near else None


def _spans_time(history: Sequence[Observation]) -> bool:
    return bool(history) and history[-1].day > history[0].day


def _changes(history: Sequence[Observation]) -> list[float]:
    return [later.found - earlier.left for earlier, later in pairwise(history)]
