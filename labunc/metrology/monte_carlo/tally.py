"""What is kept of a block of trials: its moments, its far tails, and counts on a fixed grid."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from numpy.typing import NDArray

from labunc.metrology.monte_carlo.sample import Sample
from labunc.metrology.monte_carlo.shapes import Array

_POINTS = 1024
_OUTERMOST_RANK = 32


@dataclass(frozen=True)
class Grid:
    """Trials of the first block. Their ranks among all the trials are counted exactly.

    A value that many trials share is here twice, for its first rank and its last: the first has
    `opens` set, and its edge just below it. So has the lowest value.
    """

    values: Array
    opens: NDArray[np.bool_]
    edges: Array
    centre: float

    @classmethod
    def of(cls, ordered: Array) -> Self:
        ranks = _ranks(len(ordered))
        values = np.unique(ordered[ranks])
        shared = ordered.searchsorted(values, "right") - ordered.searchsorted(values) > 1
        shared[0] = True
        values = values.repeat(1 + shared)
        opens = np.append(values[1:] == values[:-1], False)
        edges = np.where(opens, np.nextafter(values, -np.inf), values)
        return cls(values, opens, edges, float(ordered[len(ordered) // 2]))


@lru_cache(maxsize=8)
def _ranks(size: int) -> NDArray[np.intp]:
    """Evenly spaced in log odds, so that each tail is resolved in proportion to its probability."""
    reach = np.log(max(size / _OUTERMOST_RANK - 1, 1))
    return (size / (1 + np.exp(np.linspace(reach, -reach, _POINTS)))).astype(np.intp)


@dataclass
class Tally:
    """`counts` are of the trials up to each edge, and `tails` hold all those beyond the grid.

    `total` and `squares` sum the deviations from the grid's centre.
    """

    grid: Grid
    size: int
    dropped: int
    total: float
    squares: float
    counts: NDArray[np.intp]
    tails: list[Array]

    @classmethod
    def of(cls, values: Array, grid: Grid | None) -> Self:
        """Overwrites `values`. The first block has no grid yet, and makes one."""
        values.sort()  # NaN goes last
        kept = values[values.searchsorted(-np.inf, "right") : values.searchsorted(np.inf)]
        grid = grid or Grid.of(kept if len(kept) else np.zeros(1))
        counts = kept.searchsorted(grid.edges, "right")
        tails = np.concatenate((kept[: counts[0]], kept[counts[-1] :]))
        kept -= grid.centre
        # Not a dot product: the bits of BLAS may depend on its number of threads.
        total, squares = float(kept.sum()), float(np.einsum("i,i", kept, kept))
        return cls(grid, len(kept), len(values) - len(kept), total, squares, counts, [tails])

    @classmethod
    def empty(cls, grid: Grid) -> Self:
        return cls(grid, 0, 0, 0.0, 0.0, np.zeros(len(grid.edges), np.intp), [])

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
        ranks = np.concatenate((np.arange(low), self.counts - 1 + self.grid.opens, above))
        return Sample(values, (ranks + 0.5) / self.size, self.size)
