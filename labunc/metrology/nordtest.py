"""The uncertainty of a method's bias from reference materials (Nordtest TR 537)."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from labunc.notices import N_, Refusal


class Comparison(NamedTuple):
    """A mean against a certified value, all in one unit. `standard_error` is s/√n."""

    certified: float
    bias: float
    standard_error: float
    u_certified: float

    def relative(self) -> "Comparison":
        """As fractions of the certified value."""
        if not self.certified:
            template = N_("A value of zero cannot have a relative uncertainty.")
            raise Refusal.of("invalid_value", template)
        size = abs(self.certified)
        return Comparison(1, *(figure / size for figure in self[1:]))


class BiasTerms(NamedTuple):
    """The parts of u(bias). Several materials' biases hold their own scatter, so that is None."""

    bias: float
    standard_error: float | None
    u_certified: float

    @property
    def u(self) -> float:
        return math.hypot(self.bias, self.standard_error or 0, self.u_certified)


def bias_terms(comparisons: Sequence[Comparison]) -> BiasTerms:
    """Of several: the root mean square of the biases, and the mean of the u_CRM."""
    if len(comparisons) == 1:
        (only,) = comparisons
        return BiasTerms(abs(only.bias), only.standard_error, only.u_certified)
    root_mean_square = math.hypot(*(c.bias for c in comparisons)) / math.sqrt(len(comparisons))
    return BiasTerms(root_mean_square, None, fmean(c.u_certified for c in comparisons))
