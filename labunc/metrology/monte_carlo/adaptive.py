"""When to stop, if the number of trials is not given (JCGM 101 7.9)."""

import math
from typing import NamedTuple

import numpy as np

from labunc.metrology.monte_carlo.tally import Tally

LEAST_BATCHES = 10


class Claim(NamedTuple):
    """An interval that will be checked against the simulated one, to within `tolerance`."""

    low: float
    high: float
    tolerance: float


class Target(NamedTuple):
    """An output. Its `moments` are 2 if it has a variance, 1 if only a mean, and 0 if neither."""

    name: str
    field: str
    moments: int = 2
    claim: Claim | None = None


def tolerance(number: float, digits: int) -> float:
    """Half a unit of the last of that many significant digits (7.9.2)."""
    if not 0 < number < math.inf:
        return 0.0
    return float(f"5e{int(f'{number:.{digits - 1}e}'.partition('e')[2]) - digits}")


def least_batch(probability: float) -> int:
    return max(math.ceil(100 / (1 - probability)), 10**4)


class Stability:
    """The scatter, from batch to batch, of an output's interval ends, mean and u (7.9.4)."""

    def __init__(self, target: Target, probability: float, digits: int) -> None:
        self.target, self.probability, self.digits = target, probability, digits
        self.batches = 0
        self.means = np.zeros(4 if target.moments == 2 else 2)
        self.squares = np.zeros_like(self.means)
        self.shortfall = self.doubt = math.inf

    @property
    def converged(self) -> bool:
        return self.shortfall <= 1

    def add(self, batch: Tally, whole: Tally) -> None:
        """Sets `shortfall` and `doubt`: how many times the trials so far are likely to be needed.

        The first is for stable digits, the second for a clear verdict on the claim.
        """
        found = [*batch.sample().symmetric(self.probability), batch.mean, batch.sd]
        self.batches += 1
        step = np.array(found[: len(self.means)]) - self.means
        self.means += step / self.batches
        self.squares += step * step * (1 - 1 / self.batches)
        if self.batches < LEAST_BATCHES:
            return
        errors = np.sqrt(self.squares / (self.batches * (self.batches - 1))).tolist()
        low, high = self.means[:2].tolist()
        spread = whole.sd if self.target.moments == 2 else (high - low) / 2
        allowed = max(tolerance(spread, self.digits), math.ulp(low), math.ulp(high))
        self.shortfall = _times(2 * max(errors), allowed)
        self.doubt = 0.0
        if claim := self.target.claim:
            error, difference = max(errors[:2]), max(abs(claim.low - low), abs(claim.high - high))
            # A close call goes on, as far as a fifth of the check's tolerance (8.2).
            clear = _times(2 * error, abs(difference - claim.tolerance))
            self.doubt = min(clear, _times(2 * error, claim.tolerance / 5))


def _times(error: float, allowed: float) -> float:
    ratio = error / allowed if allowed else math.inf
    return ratio * ratio
