"""Draw the inputs that are read from one curve, by drawing the curve and reading it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator

from labunc.metrology.budget.inputs import Input
from labunc.metrology.budget.kinds.curve import Place
from labunc.metrology.distributions import distribution
from labunc.metrology.model.taylor import Vector


def place_of(item: Input) -> Place | None:
    """Where the input is read from its curve. A `calibration_line` is drawn as a plain t."""
    return next((c.on_curve.place for c in item.components if c.on_curve and c.u), None)


class ReadFromCurve:
    """The curve's parameters are jointly normal, or jointly t where its scatter sets their size."""

    def __init__(self, slots: Sequence[int], inputs: Sequence[Input]) -> None:
        self.slots, self.inputs = slots, inputs
        self.places = [place for item in inputs if (place := place_of(item))]
        self.fit = self.places[0].fit

    def draw(self, random: Generator, outs: Sequence[Vector]) -> Iterator[None]:
        fit, size = self.fit, len(outs[0])
        divisor = 1.0 if math.isinf(fit.dof) else np.sqrt(random.chisquare(fit.dof, size) / fit.dof)
        scores = random.standard_normal((len(fit.coefficients), size)) / divisor
        # Not a matrix product: the bits of BLAS may depend on its number of threads.
        drawn = fit.coefficients[:, None] + np.einsum("ij,jk->ik", fit.root, scores)
        for item, place, out in zip(self.inputs, self.places, outs, strict=True):
            distribution("t", place.own_dof or math.inf).draw(random, 0, place.u, out)
            reading = place.reading + (out / divisor if place.own_dof is None else out)
            if place.is_backward:
                read = fit.invert(reading, drawn, place.x)
            else:
                read = fit.value(reading, drawn)
            out.fill(item.value)
            for component in item.components:
                if component.on_curve:
                    # Into the input's unit, and to the size that a sweep may have set.
                    out += (read - place.value) * (component.u / component.on_curve.u)
                elif component.u:
                    error = np.empty_like(out)
                    component.distribution.draw(random, 0, component.scale, error)
                    out += error
            yield
