"""What is read from a tally, against a full sort and against exact distributions."""

import numpy as np
import pytest
from scipy import optimize, stats

from labunc.metrology.monte_carlo.grid import Grid
from labunc.metrology.monte_carlo.tally import Tally

SIZE = 400_000
TRIALS = {
    "normal": lambda random: random.normal(5, 2, SIZE),
    "far from zero": lambda random: random.normal(1e9, 1e-2, SIZE),
    "a few floats": lambda random: random.normal(1e9, 3e-7, SIZE),
    "Cauchy": lambda random: random.standard_cauchy(SIZE),
    "many decades": lambda random: random.lognormal(0, 8, SIZE),
    "half at zero": lambda random: random.normal(size=SIZE).clip(0),
    "two peaks": lambda random: random.normal(random.choice([-3, 3], SIZE), 0.5),
}


def tallied(trials, blocks=4):
    whole = Tally.empty(Grid(trials))
    for block in np.array_split(trials, blocks):
        whole.add(Tally.of(block, whole.grid, np.empty_like(block)))
    return whole


@pytest.mark.parametrize("name", TRIALS)
def test_a_tally_gives_what_the_whole_sorted_sample_gives(name):
    trials = TRIALS[name](np.random.default_rng(1))
    tally, tail = tallied(trials), np.geomspace(1e-5, 0.5, 60)
    probabilities = np.concatenate((tail, 1 - tail))
    # Half the standard error that any sample of this size has.
    slack = 0.5 * np.sqrt(probabilities * (1 - probabilities) / SIZE)
    low, high = np.quantile(trials, [probabilities - slack, probabilities + slack], method="hazen")
    found = tally.sample().quantiles(probabilities)
    assert ((low <= found) & (found <= high)).all()
    deviations = trials - np.median(trials)
    assert tally.mean == pytest.approx(np.median(trials) + deviations.mean(), rel=1e-12)
    assert tally.sd == pytest.approx(deviations.std(ddof=1), rel=1e-9)


def test_trials_without_a_value_are_counted_and_left_out():
    trials = np.concatenate(([np.nan, np.inf, -np.inf], np.arange(101.0)))
    with np.errstate(invalid="ignore"):
        tally = tallied(trials, 1)
    assert (tally.size, tally.dropped, tally.mean) == (101, 3, 50)
    assert tally.sample().quantiles([0, 0.5, 1]).tolist() == [0, 50, 100]


@pytest.mark.parametrize(
    "exact", [stats.norm(), stats.t(2), stats.gamma(4), stats.lognorm(0.5), stats.triang(0.3)]
)
def test_the_shortest_interval_is_closer_than_the_samples_narrowest(exact):
    start = optimize.minimize_scalar(
        lambda p: exact.ppf(p + 0.95) - exact.ppf(p), bounds=(0, 0.05), options={"xatol": 1e-9}
    ).x
    expected, errors, plain_errors = exact.ppf([start, start + 0.95]), [], []
    for seed in range(20):
        trials = exact.rvs(100_000, random_state=np.random.default_rng(seed))
        errors.append(tallied(trials).sample().shortest(0.95) - expected)
        trials.sort()
        best = (trials[95_000:] - trials[:-95_000]).argmin()
        plain_errors.append(trials[[best, best + 95_000]] - expected)
    assert np.linalg.norm(errors) < 0.8 * np.linalg.norm(plain_errors)


def test_the_shortest_interval_of_a_flat_distribution_is_the_symmetric_one():
    sample = tallied(np.random.default_rng(1).random(SIZE)).sample()
    assert sample.shortest(0.95) == pytest.approx([0.025, 0.975], abs=1e-3)


def test_the_shortest_interval_of_a_falling_density_starts_at_its_edge():
    sample = tallied(np.random.default_rng(1).exponential(size=SIZE)).sample()
    low, high = sample.shortest(0.95)
    assert (low < 1e-4, high) == (True, pytest.approx(np.log(20), abs=0.03))
