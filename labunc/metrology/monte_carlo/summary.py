"""One simulated output as JSON data, with its warnings."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy

import labunc
from labunc.metrology.finite import out_of_range
from labunc.metrology.monte_carlo.blocks import GENERATOR
from labunc.metrology.monte_carlo.simulation import Outcome
from labunc.metrology.rounding import round_result, significant
from labunc.notices import N_, Notice

FEW_OUTSIDE = 100


def summarise(outcome: Outcome, *, round_up: bool = False) -> dict[str, Any]:
    target, probability, seed, tally, converged = outcome
    sample = tally.sample()
    symmetric, shortest = sample.symmetric(probability), sample.shortest(probability)
    half_width = (symmetric[1] - symmetric[0]) / 2
    mean = tally.mean if target.moments >= 1 else None
    u = tally.sd if target.moments >= 2 else None
    median = float(sample.quantiles(0.5))
    if not np.isfinite([half_width, mean or 0, u or 0]).all():
        raise out_of_range()
    in_view = [*symmetric, *shortest, *sample.symmetric(0.95)]

    def shown(number: float) -> str:
        return round_result(number, half_width, up=round_up).value

    return {
        "mean": mean,
        "median": median,
        "u": u,
        "probability": probability,
        "symmetric": symmetric,
        "shortest": shortest,
        "half_width": half_width,
        "standard_errors": sample.standard_errors(probability),
        "display": {
            "mean": None if mean is None else shown(mean),
            "median": shown(median),
            "u": None if u is None else round_result(0, u, up=round_up).U,
            "symmetric": [shown(end) for end in symmetric],
            "shortest": [shown(end) for end in shortest],
            "half_width": round_result(0, half_width, up=round_up).U,
        },
        "histogram": sample.histogram(min(in_view), max(in_view)),
        "quantiles": sample.table(probability),
        "trials": tally.size + tally.dropped,
        "dropped": tally.dropped,
        "converged": converged,
        "seed": seed,
        "generator": GENERATOR.__name__,
        "versions": {
            "labunc": labunc.__version__,
            "numpy": np.__version__,
            "scipy": scipy.__version__,
        },
    }


def warnings_of(outcome: Outcome) -> Iterator[Notice]:
    name, tally = outcome.target.name, outcome.tally
    trials = tally.size + tally.dropped
    if tally.dropped:
        yield Notice.of(
            "dropped_draws",
            N_("%(name)s has no value in %(dropped)s trials (%(percent)s %%). They were left out."),
            name=name,
            dropped=tally.dropped,
            percent=significant(100 * tally.dropped / trials, 2),
        )
    if outcome.converged is False:
        yield Notice.of(
            "not_converged",
            N_(
                "The Monte Carlo result for %(name)s was not stable to the digits asked for after "
                "%(trials)s trials, the most allowed."
            ),
            name=name,
            trials=trials,
        )
    if round(trials * (1 - outcome.probability)) < FEW_OUTSIDE:
        yield Notice.of(
            "few_trials",
            N_(
                "Fewer than %(least)s trials fall outside the interval of %(name)s, so its ends "
                "are unreliable. Run more trials."
            ),
            name=name,
            least=FEW_OUTSIDE,
        )
