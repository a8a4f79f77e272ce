"""The coverage factor where one or two rectangular terms dominate (EA-4/02 S9.14, S10.13)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

# The rest may be this fraction of the dominant terms, both as root sums of squares.
MOST_REST = 0.3


@dataclass(frozen=True)
class Dominant:
    """`terms` are places among the contributions, largest first.

    `beta` is the top over the base of their distribution, and `ratio` the rest over them.
    """

    terms: tuple[int, ...]
    beta: float
    ratio: float

    @property
    def distribution(self) -> str:
        return "rectangular" if len(self.terms) == 1 else "trapezoidal"

    def k(self, probability: float) -> float:
        beta = self.beta
        if ends_on_top(probability, beta):
            reach = probability * (1 + beta) / 2
        else:
            reach = 1 - math.sqrt((1 - probability) * (1 - beta**2))
        return reach / math.sqrt((1 + beta**2) / 6)


def ends_on_top(probability: float, beta: float) -> bool:
    """Whether the coverage interval of a trapezoid ends on its flat top, and not on its sides."""
    return probability / (2 - probability) < beta


def dominant_terms(
    contributions: Sequence[float], are_rectangular: Sequence[bool]
) -> Dominant | None:
    # Of equal contributions, one that is not rectangular comes first, whatever the inputs' order.
    order = sorted(range(len(contributions)), key=lambda n: (-contributions[n], are_rectangular[n]))
    sizes = [contributions[n] for n in order]
    for count in range(1, min(2, len(order)) + 1):
        if not (sizes[count - 1] and are_rectangular[order[count - 1]]):
            break
        ratio = math.hypot(*sizes[count:]) / math.hypot(*sizes[:count])
        if ratio <= MOST_REST * (1 + 1e-12):
            first, second = sizes[0], sizes[1] if count == 2 else 0.0
            return Dominant(tuple(order[:count]), (first - second) / (first + second), ratio)
    return None
