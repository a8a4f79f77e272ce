"""Each sampler against the exact distribution, as SciPy gives it."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from labunc.metrology.budget import prepare
from labunc.metrology.distributions import ziggurat
from labunc.metrology.distributions.shapes import Arcsine


def curvilinear(a, d):
    """The distribution function, as the mean of those of the rectangles that it mixes."""

    def cdf(x):
        mixed, _ = integrate.quad_vec(lambda w: np.clip(0.5 + x / (2 * w), 0, 1), a - d, a + d)
        return mixed / (2 * d)

    return cdf


SHAPES = [
    ({"kind": "normal", "u": 2}, stats.norm(0, 2).cdf),
    *(
        ({"kind": "student_t", "u": 2, "dof": dof}, stats.t(dof, 0, 2).cdf)
        for dof in (0.5, 1, 1.5, 2, 3, 7.3, 50, 1e9)
    ),
    ({"kind": "rectangular", "half_width": 2, "dof": 2}, stats.uniform(-2, 4).cdf),
    ({"kind": "resolution", "step": 2}, stats.uniform(-1, 2).cdf),
    ({"kind": "triangular", "half_width": 2}, stats.triang(0.5, -2, 4).cdf),
    ({"kind": "arcsine", "half_width": 2}, stats.arcsine(-2, 4).cdf),
    ({"kind": "trapezoidal", "half_width": 2, "beta": 0.4}, stats.trapezoid(0.3, 0.7, -2, 4).cdf),
    ({"kind": "curvilinear_trapezoid", "half_width": 2, "d": 0}, stats.uniform(-2, 4).cdf),
    ({"kind": "curvilinear_trapezoid", "half_width": 2, "d": 0.5}, curvilinear(2, 0.5)),
    ({"kind": "curvilinear_trapezoid", "half_width": 2, "d": 2}, curvilinear(2, 2)),
]
each_shape = pytest.mark.parametrize(
    ("given", "cdf"), SHAPES, ids=["-".join(map(str, given.values())) for given, _ in SHAPES]
)


def fit(draws, cdf):
    """The p-value of a chi-squared test, on bins that reach far into both tails."""
    ordered = np.sort(draws)
    tail = np.geomspace(50, len(draws) / 50, 12).astype(int)
    ranks = np.unique([*tail, *(len(draws) - tail), *np.arange(2, 39) * len(draws) // 40])
    expected = len(draws) * np.diff([0, *cdf(ordered[ranks]), 1])
    return stats.chisquare(np.diff([0, *ranks, len(draws)]), expected).pvalue


@pytest.fixture
def component(budget):
    return lambda given: prepare(budget("y = x", {"x": (0, given)})).inputs[0].components[0]


@each_shape
def test_draws_follow_the_exact_distribution(component, given, cdf):
    part, draws = component(given), np.empty(10**6)
    part.distribution.draw(np.random.default_rng(1), 3, part.scale, draws)
    assert fit(draws - 3, cdf) > 1e-3


@each_shape
def test_normal_scores_map_to_the_exact_quantiles(component, given, cdf):
    part, scores = component(given), np.linspace(-4, 4, 41)
    found = cdf(part.scale * part.distribution.at_scores(scores))
    assert found == pytest.approx(stats.norm.cdf(scores), rel=1e-4)


@pytest.mark.parametrize("dof", [1.5, 2, 10, math.inf])
def test_the_ziggurat_is_exact_even_when_most_draws_are_on_its_rim(monkeypatch, dof):
    monkeypatch.setattr(ziggurat, "_SLOTS", 8)
    sampler, draws = ziggurat.Ziggurat(dof), np.empty(10**6)
    sampler.draw(np.random.default_rng(2), 0, 1, draws)
    assert sampler.layers <= 5
    assert fit(draws, stats.t(dof).cdf) > 1e-3


def test_the_arcsines_series_is_the_sine_to_float_precision():
    draws = np.empty(10**4)
    Arcsine().draw(np.random.default_rng(4), 0, 1, draws)
    angles = np.random.default_rng(4).uniform(-math.pi / 2, math.pi / 2, len(draws))
    assert np.abs(draws - np.sin(angles)).max() < 1e-15


def test_the_fit_tells_near_distributions_apart():
    assert fit(np.random.default_rng(3).standard_t(100, 10**6), stats.norm.cdf) < 1e-6
