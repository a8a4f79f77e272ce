"""The results of a budget's document, by either method."""

import math
from collections.abc import Mapping
from typing import Any

from apps.rechecks.comparison import Amount
from labunc.metrology import budget, monte_carlo

Json = dict[str, Any]
# The ends of an interval are then known to about a hundredth of u.
QUICK_TRIALS = 10**5
# Two honest runs differ by this many standard errors less than once in a million.
_MOST_ERRORS = 6


def first_order(document: Mapping[str, Any]) -> Json:
    return budget.evaluate(budget.prepare(document))


def simulated_quickly(document: Json) -> Json:
    """On one core, so that the laboratory's own work goes on."""
    seed = (document.get("monte_carlo") or {}).get("seed") or 0
    settings = {"trials": QUICK_TRIALS, "seed": seed}
    return monte_carlo.calculate(document | {"monte_carlo": settings}, threads=1)


def amount_of(output: Mapping[str, Any]) -> Amount:
    """By Monte Carlo if it was simulated."""
    unit = output["unit"] or ""
    if sample := output.get("monte_carlo"):
        (low, high), median = sample["symmetric"], sample["median"]
        return Amount(value=median, below=median - low, above=high - median, unit=unit)
    return Amount(value=output["value"], below=output["U"], above=output["U"], unit=unit)


def agree_to_first_order(kept: Json, fresh: Json) -> bool:
    """A simulated result holds these figures too, and they are free of noise."""
    return kept["outputs"].keys() == fresh["outputs"].keys() and all(
        amount_of(output | {"monte_carlo": None}).equals(
            amount_of(fresh["outputs"][name] | {"monte_carlo": None})
        )
        for name, output in kept["outputs"].items()
    )


def agree_within_noise(kept: Json, fresh: Json) -> bool:
    """Whether two simulations differ by no more than their scatter explains."""
    return agree_to_first_order(kept, fresh) and all(
        _is_within_noise(output, fresh["outputs"][name]) for name, output in kept["outputs"].items()
    )


def _is_within_noise(kept: Json, fresh: Json) -> bool:
    was, now = amount_of(kept), amount_of(fresh)
    shares = [
        max(output["monte_carlo"]["standard_errors"]) / amount.U
        for output, amount in ((kept, was), (fresh, now))
        if amount.U
    ]
    # A side is the difference of an end and the median, which scatters less than an end does.
    return was.equals(now, noise=2 * _MOST_ERRORS * math.hypot(*shares) * was.U)
