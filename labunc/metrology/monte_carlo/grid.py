"""Points on an output's axis, set by its first block, at which all its trials are counted."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from labunc.metrology.model.taylor import Vector

Counts = NDArray[np.intp]

_PILOT = 2**15
_POINTS = 1024
_OUTERMOST_RANK = 16
_CORE_BINS = 2048
_OUTSIDE_CORE = 0.005
_FULLEST_BIN = 0.005


class Grid:
    """`values` are trials of the first block, so the grid suits any distribution.

    A value that many trials share is here twice, with its first edge just below it; so is the
    lowest. Where equal bins resolve the middle well, they replace these points there: trials can
    then be counted without being sorted. A value's place in order is its count less its `lag`.
    """

    def __init__(self, trials: Vector) -> None:
        ordered = np.sort(trials[:_PILOT])  # NaN goes last
        ordered = ordered[ordered.searchsorted(-np.inf, "right") : ordered.searchsorted(np.inf)]
        if not len(ordered):
            ordered = np.zeros(1)
        self.centre = float(ordered[len(ordered) // 2])
        values = np.unique(ordered[_ranks(len(ordered))])
        shared = ordered.searchsorted(values, "right") - ordered.searchsorted(values) > 1
        shared[0] = True
        values = values.repeat(1 + shared)
        opens = np.append(values[1:] == values[:-1], False)
        self._core = _core(ordered, values)
        self._split = 0
        if len(self._core):
            self._split = int(values.searchsorted(self._core[0]))
            apart = (values < self._core[0]) | (values > self._core[-1])
            values, opens = values[apart], opens[apart]
        self._edges = np.where(opens, np.nextafter(values, -np.inf), values)
        self.values = self._around(values, self._core)
        self.lags = self._around(np.where(opens, -0.5, 0.5), np.zeros_like(self._core))

    def count(self, trials: Vector, deviations: Vector) -> tuple[Counts, Vector]:
        """How many of these finite trials are up to each edge, and those beyond the grid.

        `deviations` are theirs from the centre, and are overwritten.
        """
        inner, others = np.zeros(0, np.intp), trials
        if len(self._core):
            # Bin 0 is all that is below the core, and the last bin all that is above.
            density = _CORE_BINS / (self._core[-1] - self._core[0])
            places = np.multiply(deviations, density, out=deviations)
            places += 1 + (self.centre - self._core[0]) * density
            places.clip(0, _CORE_BINS + 1, out=places)
            others = trials.compress((places < 1) | (places == _CORE_BINS + 1))
            inner = np.bincount(places.astype(np.intp), minlength=_CORE_BINS + 2)[:-1].cumsum()
        others = np.sort(others)
        outer = others.searchsorted(self._edges, "right")
        tails = np.concatenate((others[: outer[0]], others[outer[-1] :]))
        outer[self._split :] += len(trials) - len(others)
        return self._around(outer, inner), tails

    def _around(self, outer: NDArray[Any], inner: NDArray[Any]) -> NDArray[Any]:
        return np.concatenate((outer[: self._split], inner, outer[self._split :]))


def _core(ordered: Vector, points: Vector) -> Vector:
    """Edges of equal bins over the middle; none if a bin would hold much, or blur in rounding."""
    outside = int(_OUTSIDE_CORE * len(ordered))
    low, high = ordered[outside], ordered[-1 - outside]
    step = (high - low) / _CORE_BINS
    if not 1e-150 + 1e-14 * max(-low, high) < step < 1e150:
        return np.zeros(0)
    # Half a bin inwards, so that no edge of the core is a point of the grid.
    edges = np.linspace(low + step / 2, high - step / 2, _CORE_BINS + 1)
    fullest = np.diff(ordered.searchsorted(edges)).max()
    inside = points[0] < edges[0] and edges[-1] < points[-1]
    return edges if inside and fullest <= _FULLEST_BIN * len(ordered) else np.zeros(0)


@lru_cache(maxsize=8)
def _ranks(size: int) -> Counts:
    """Evenly spaced in log odds, so that each tail is resolved in proportion to its probability."""
    reach = np.log(max(size / _OUTERMOST_RANK - 1, 1))
    return (size / (1 + np.exp(np.linspace(reach, -reach, _POINTS)))).astype(np.intp)
