"""The distributions of components: each one's name, sampler, quantiles and sketch."""

from labunc.metrology.distributions.shapes import DISTRIBUTIONS, NORMAL, Distribution, distribution

__all__ = ["DISTRIBUTIONS", "NORMAL", "Distribution", "distribution"]
