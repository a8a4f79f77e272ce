"""What is kept of an output's trials: their moments, their far tails, and counts on a grid."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from labunc.metrology.model.taylor import Vector
from labunc.metrology.monte_carlo.grid import Counts, Grid
from labunc.metrology.monte_carlo.sample import Sample


@dataclass
class Tally:
    """`size` trials had a value. `total` and `squares` sum their deviations from the grid's centre.

    `counts` are of those up to each point, and `tails` hold all those beyond the grid.
    """

    grid: Grid
    size: int
    dropped: int
    total: float
    squares: float
    counts: Counts
    tails: list[Vector]

    @classmethod
    def of(cls, values: Vector, grid: Grid, spare: Vector) -> Self:
        """`spare` is as long as `values`, and is overwritten."""
        kept, deviations = values, np.subtract(values, grid.centre, out=spare)
        total = float(deviations.sum())
        if not np.isfinite(total):
            kept = values[np.isfinite(values)]
            deviations = kept - grid.centre
            total = float(deviations.sum())
        # Not a dot product: the bits of BLAS may depend on its number of threads.
        squares = float(np.einsum("i,i", deviations, deviations))
        counts, tails = grid.count(kept, deviations)
        return cls(grid, len(kept), len(values) - len(kept), total, squares, counts, [tails])

    @classmethod
    def empty(cls, grid: Grid) -> Self:
        return cls(grid, 0, 0, 0.0, 0.0, np.zeros(len(grid.values), np.intp), [])

    def add(self, other: "Tally") -> None:
        self.size += other.size
        self.dropped += other.dropped
        self.total += other.total
        self.squares += other.squares
        self.counts += other.counts
        self.tails += other.tails

    @property
    def mean(self) -> float:
        return self.grid.centre + self.total / self.size

    @property
    def sd(self) -> float:
        return (max(self.squares - self.total * self.total / self.size, 0) / (self.size - 1)) ** 0.5

    def sample(self) -> Sample:
        tails, low = np.sort(np.concatenate(self.tails)), self.counts[0]
        values = np.concatenate((tails[:low], self.grid.values, tails[low:]))
        above = np.arange(self.counts[-1], self.size)
        ranks = np.concatenate((np.arange(low) + 0.5, self.counts - self.grid.lags, above + 0.5))
        return Sample(values, np.maximum.accumulate(ranks) / self.size, self.size)
