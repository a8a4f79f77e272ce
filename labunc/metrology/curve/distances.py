"""How far the points lie from a curve, in their own uncertainties (ISO/TS 28037 clause 7)."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from labunc.metrology.curve.document import WEIGHT_LAWS, Curve
from labunc.metrology.curve.shapes import Array, Shape

_MOST_STEPS = 100
_FLOAT_ERROR = 16 * float(np.finfo(float).eps)


class Distances(NamedTuple):
    """From each point to the nearest point of the curve, whose x is `adjusted_x`."""

    signed: Array
    adjusted_x: Array
    # The uncertainty of y, with that of x carried over by the slope.
    u: Array
    # The part of each distance that may be float error.
    noise: Array


@dataclass(frozen=True)
class Points:
    x: Array
    y: Array
    u_x: Array | None
    u_y: Array

    @classmethod
    def of(cls, curve: Curve) -> Self:
        x, y = np.array(curve.x, float), np.array(curve.y, float)
        u_x = np.array(curve.u_x, float) if curve.u_x and any(curve.u_x) else None
        if curve.u_y is not None:
            return cls(x, y, u_x, np.array(curve.u_y, float))
        variable, power = WEIGHT_LAWS.get(curve.weights, ("y", 0.0))
        return cls(x, y, None, np.abs(x if variable == "x" else y) ** power)

    def distances(self, shape: Shape, coefficients: Array) -> Distances:
        """Not finite for a point where the curve has no value, or no nearest point is found."""
        if self.u_x is not None:
            return self._to_nearest(shape, coefficients, self.u_x)
        signed = (self.y - shape.value(self.x, coefficients)) / self.u_y
        return Distances(signed, self.x, self.u_y, self._noise(0.0, self.u_y))

    def _to_nearest(self, shape: Shape, coefficients: Array, u_x: Array) -> Distances:
        """Gauss-Newton steps along the curve, shortened for a point that they take further off."""
        exact = u_x == 0
        # The shifts of x are in units of u(x), and the gaps of y in units of u(y).
        shift, stride = np.zeros_like(self.x), np.ones_like(self.x)
        gap = (self.y - shape.value(self.x, coefficients)) / self.u_y
        previous = np.zeros_like(self.x)
        for _ in range(_MOST_STEPS):
            x = self.x + shift * u_x
            slope = np.where(exact, 0.0, shape.slope(x, coefficients))
            tilt = slope * u_x / self.u_y
            stretch = np.hypot(1, tilt)
            signed = (gap + tilt * shift) / stretch
            step = signed * tilt / stretch - shift
            noise = self._noise(slope, self.u_y * stretch)
            moving = np.abs(step) > 1e-9 * (1 + np.abs(signed)) + noise
            if not moving.any():
                break
            # Where the curve bends sharply, whole steps would swing to and fro.
            stride = np.where(step * previous < -0.5 * previous**2, stride / 2, stride)
            trial = shift + stride * step
            trial_gap = (self.y - shape.value(self.x + trial * u_x, coefficients)) / self.u_y
            closer = np.hypot(trial, trial_gap) <= np.hypot(shift, gap) + 1e-9 + noise * stretch
            shift, gap = np.where(closer, trial, shift), np.where(closer, trial_gap, gap)
            stride, previous = np.where(closer, stride, stride / 2), np.where(closer, step, 0.0)
        lost = np.abs(step) > 1e-3 * (1 + np.abs(signed)) + noise
        return Distances(np.where(lost, np.nan, signed), x, self.u_y * stretch, noise)

    def _noise(self, slope: Array | float, u: Array) -> Array:
        return _FLOAT_ERROR * (np.abs(self.y).max() + np.abs(slope * self.x)) / u
