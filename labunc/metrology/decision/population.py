"""Priors as quadrature rules: nodes and masses over a population of true values."""

from dataclasses import dataclass
from math import lgamma, pi, sqrt
from typing import Any

import numpy as np
from scipy.special import gammainccinv, gammaincinv, ndtr, ndtri

from labunc.notices import N_

from .distribution import Array, coverage_factor
from .document import Prior, Specification, not_applicable
from .exact import difference

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_SCORES = np.array([*range(13), 14, 16, 18, 20, 23, 26], dtype=float)


def panels(edges: Array) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on every panel between the sorted `edges`."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _NODES)).ravel(), (half * _WEIGHTS).ravel()


def normal_density(distance: Any, sd: Any) -> Any:
    return np.exp(-0.5 * (distance / sd) ** 2) / (sd * sqrt(2 * pi))


def cut(edges: Array, marks: Array) -> Array:
    """The sorted `edges`, with those `marks` that fall between them."""
    return np.unique(np.concatenate([edges, marks[(marks > edges[0]) & (marks < edges[-1])]]))


@dataclass(frozen=True)
class Normal:
    mean: float
    sd: float

    def masses(self, marks: Array) -> tuple[Array, Array]:
        # Taken about the mean, so that a narrow population far from the origin keeps its width.
        edges = cut(self.sd * np.concatenate([-_SCORES[:0:-1], _SCORES]), marks - self.mean)
        nodes, weights = panels(edges)
        return self.mean + nodes, weights * normal_density(nodes, self.sd)


class Gamma:
    """Integrated over the logarithm, in which the density is smooth for every shape."""

    def __init__(self, shape: float, rate: float, origin: float) -> None:
        self.shape, self.rate, self.origin = shape, rate, origin
        tails = ndtr(-np.concatenate([_SCORES, [0.25, 0.5, 0.75, 1.5, 2.5]]))
        quantiles = np.concatenate([gammaincinv(shape, tails), gammainccinv(shape, tails)])
        self.edges = np.log(np.unique(np.maximum(quantiles, 1e-300)))

    def masses(self, marks: Array) -> tuple[Array, Array]:
        scaled = (marks + self.origin) * self.rate
        logs, weights = panels(cut(self.edges, np.log(scaled[scaled > 0])))
        nodes = np.exp(logs)
        density = np.exp(self.shape * logs - nodes - lgamma(self.shape))
        return nodes / self.rate - self.origin, weights * density


Population = Normal | Gamma


def origin_of(specification: Specification) -> float:
    """The limit that true values are measured from, so that a large offset costs no digits."""
    return next(iter(specification.limits.values()))


def centre_of(specification: Specification) -> float | None:
    """From the origin: the midpoint of two limits, or a nominal on the good side of one."""
    if len(specification.limits) == 2:
        return specification.width / 2
    if specification.nominal is None:
        return None
    ((side, limit),) = specification.limits.items()
    centre = difference(specification.nominal, limit)
    return centre if side * centre < -1e-50 else None


def population_of(prior: Prior, specification: Specification) -> Population:
    origin = origin_of(specification)
    if prior.mean is not None and prior.sd:
        return Normal(difference(prior.mean, origin), prior.sd)
    if prior.shape and prior.rate:
        return Gamma(prior.shape, prior.rate, origin)
    centre, probability = centre_of(specification), prior.probability or 0
    two_sided = len(specification.limits) == 2
    if centre is None or not (two_sided or probability > 0.5):
        raise not_applicable(
            N_(
                "With one limit, an in-tolerance probability must be over 0.5 and needs a nominal "
                "value inside the tolerance."
            ),
            "prior",
        )
    score = coverage_factor(probability) if two_sided else float(ndtri(probability))
    return Normal(centre, abs(centre) / score)
