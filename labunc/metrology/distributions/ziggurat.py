"""Exact normal and t draws on whole arrays, after the ziggurat of Marsaglia and Tsang.

NumPy's own samplers branch at every draw, and its t needs a gamma draw as well.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from labunc.metrology.model.taylor import Vector

if TYPE_CHECKING:
    from numpy.random import Generator

# The tail's cover has no finite area at 1 degree of freedom, and is wasteful near it.
LEAST_DOF = 1.5
_SLOTS = 2048


class Ziggurat:
    """Rejection sampling from a cover of the density f, which is scaled to f(0) = 1.

    The cover is cut into slots of equal area. Nearly all are layers that lie wholly under f, so a
    draw from one is a uniform number times its width. The other slots share the rim: a box around
    the peak, one at the end of each layer, one below the last, and f(x)·x/r beyond that one's
    edge r, which can be inverted.
    """

    def __init__(self, dof: float) -> None:
        self.dof = dof
        area = math.sqrt(math.pi / 2) / _SLOTS  # the normal's, which is the least
        while (slots := self._stack(area)) > _SLOTS:
            area *= (slots + 0.5) / _SLOTS

    def draw(self, random: "Generator", centre: float, scale: float, out: Vector) -> None:
        # The lowest bits choose the slot: a float has no room for them anyway.
        bits = random.bit_generator.random_raw(len(out)).view(np.int64)
        np.copyto(out, bits)
        bits &= _SLOTS - 1
        [on_rim] = (bits >= self.layers).nonzero()
        rim = np.copysign(self._from_rim(random, len(on_rim)), out[on_rim])
        out *= (self.widths * (scale / 2**63)).take(bits, mode="clip")
        out[on_rim] = rim * scale
        if centre:
            out += centre

    def _from_rim(self, random: "Generator", size: int) -> Vector:
        """Up to the sign. Any exact draw may take the place of a point that is not under f."""
        which, across, up = random.random((3, size))
        box = self.shares.searchsorted(which, "right")
        left, width, bottom, height = self.boxes.take(box, axis=1, mode="clip")
        x = left + across * width
        rejected = bottom + up * height >= np.exp(-self._depth(x, np))
        [tail] = (box >= self.boxes.shape[1]).nonzero()
        if len(tail):
            further = -np.log1p(-across[tail]) * (1 + 2 / (self.dof - 1))
            x[tail] = self._distance(self._depth(self.edge, math) + further, np)
            rejected[tail] = (up[tail] * x[tail] > self.edge) | (which[tail] >= self.shares[-1])
        count = np.count_nonzero(rejected)
        normal = math.isinf(self.dof)
        x[rejected] = (
            random.standard_normal(count) if normal else random.standard_t(self.dof, count)
        )
        return x

    def _stack(self, area: float) -> float:
        """Lay layers of this area from the top down. Returns how many slots the cover needs."""
        height, heights, widths = 1 - area ** (2 / 3), [1.0], [0.0]
        while height > 0:
            heights.append(height)
            widths.append(self._distance(-math.log(height), math))
            height -= area / widths[-1]
        self.layers, self.edge = len(widths) - 2, widths[-1]
        self.widths = np.array(widths[1:-1])
        lefts, rights = np.array([*widths[:-1], 0]), np.array([*widths[1:], self.edge])
        bottoms = np.array([*heights[1:], 0])
        self.boxes = np.array([lefts, rights - lefts, bottoms, heights - bottoms])
        tail = heights[-1] * (1 + self.edge**2 / self.dof) / (self.edge * (1 - 1 / self.dof))
        rim = np.append(self.boxes[1] * self.boxes[3], tail).cumsum() / area
        # What the rim leaves of its slots rejects every point.
        self.shares = rim / max(_SLOTS - self.layers, 1)
        return self.layers + float(rim[-1])

    def _depth(self, x: Any, functions: Any) -> Any:
        """−ln f(x), with the `functions` of math for a number or of NumPy for an array."""
        if math.isinf(self.dof):
            return x * x / 2
        return (self.dof + 1) / 2 * functions.log1p(x * x / self.dof)

    def _distance(self, depth: Any, functions: Any) -> Any:
        if math.isinf(self.dof):
            return functions.sqrt(2 * depth)
        return functions.sqrt(self.dof * functions.expm1(2 * depth / (self.dof + 1)))
