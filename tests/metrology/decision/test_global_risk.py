from math import erfc, sqrt
from statistics import NormalDist

import numpy as np
import pytest
from scipy.integrate import quad

from labunc.metrology import Refusal, calculate
from labunc.metrology.decision import risk_curve

NORMAL = {"kind": "normal", "mean": 0, "sd": 0.5}
ITEMS = 400_000


def fixed(w):
    return {"method": "fixed", "w": w}


def test_resistors_of_jcgm_106(document):
    limits, prior = {"lower": 1499.8, "upper": 1500.2}, {"kind": "normal", "mean": 1500, "sd": 0.12}
    risk = calculate(document(1500, fixed(0.02), u=0.04, limits=limits, prior=prior))["global_risk"]
    assert (risk["consumer"], risk["producer"]) == pytest.approx((0.01, 0.07), abs=1e-3)


def test_bearings_of_jcgm_106(document):
    band, prior = {"method": "global_risk", "risk": 0.001}, {"kind": "gamma", "shape": 4, "rate": 4}
    result = calculate(document(2, band, u=0.25, limits={"upper": 2}, prior=prior))
    assert result["guard_band"]["upper"] / 0.5 == pytest.approx(0.65, abs=0.01)
    assert result["global_risk"]["consumer"] == pytest.approx(0.001)
    assert result["global_risk"]["producer"] == pytest.approx(0.075, abs=1e-3)


@pytest.mark.parametrize(("u", "w"), [(0.1, 0), (1e-4, 1e-4), (0.05, 0.6), (3, -2)])
def test_against_adaptive_quadrature(document, u, w):
    def accepted(x):
        below = erfc((x - 1 + w) / u / sqrt(2)) - erfc((x + 1 - w) / u / sqrt(2))
        return NormalDist(0, 0.5).pdf(x) * below

    expected = quad(accepted, 1, 1 + 12 * u, epsabs=0, epsrel=1e-11)[0]
    risk = calculate(document(0, fixed(w), u=u, prior=NORMAL))["global_risk"]
    assert risk["consumer"] == pytest.approx(expected, rel=1e-7, abs=0)


def test_the_worst_case_is_the_greatest_over_centred_priors(document):
    def risk(sd):
        return calculate(document(u=0.25, prior={**NORMAL, "sd": sd}))["global_risk"]["consumer"]

    worst = calculate(document(u=0.25))["global_risk"]
    assert worst["consumer"] is None
    assert worst["worst_consumer"] == pytest.approx(risk(worst["worst_sd"]))
    assert worst["worst_consumer"] >= max(risk(sd) for sd in np.geomspace(0.1, 30, 25))
    assert calculate(document(limits={"upper": 1}))["global_risk"] is None


@pytest.mark.parametrize(
    ("limits", "below"), [({"lower": -1, "upper": 1}, 0.95), ({"lower": -1, "nominal": 0}, 0.9)]
)
def test_an_in_tolerance_probability_is_a_centred_normal(document, limits, below):
    priors = [
        {"kind": "in_tolerance", "probability": 0.9},
        {**NORMAL, "sd": 1 / NormalDist().inv_cdf(below)},
    ]
    given, normal = (calculate(document(limits=limits, prior=p))["global_risk"] for p in priors)
    assert given == pytest.approx(normal)


def test_a_large_offset_changes_no_risk(document):
    limits = {"lower": 9_999_999.999_999, "upper": 10_000_000.000_001}
    far = document(1e7, u=1e-7, limits=limits, prior={**NORMAL, "mean": 1e7, "sd": 5e-7})
    near = calculate(document(prior=NORMAL))["global_risk"]
    assert calculate(far)["global_risk"] == pytest.approx(
        {**near, "worst_sd": near["worst_sd"] * 1e-6}
    )


def test_a_global_risk_that_the_population_cannot_reach(document):
    with pytest.raises(Refusal, match="With this prior"):
        calculate(document(band={"method": "global_risk", "risk": 0.1}, prior=NORMAL))


SKEWED = {"probabilities": [NormalDist().cdf(z / 5) for z in range(-25, 26)]}
SKEWED["values"] = [1 + 0.3 * np.expm1(z / 10) for z in range(-25, 26)]
READINGS = [
    ({"u": 0.2}, lambda true, rng: true + 0.2 * rng.normal(size=ITEMS)),
    ({"u": 0.2, "dof": 2}, lambda true, rng: true + 0.2 * rng.standard_t(2, ITEMS)),
    ({"u_relative": 0.2}, lambda true, rng: true * rng.normal(1, 0.2, ITEMS)),
    (
        {"u_relative": 0.4, "distribution": "lognormal"},
        lambda true, rng: true * rng.lognormal(0, 0.4, ITEMS),
    ),
    (
        {"u": 0.2, "quantiles": SKEWED},
        lambda true, rng: true - 0.3 * np.expm1(rng.normal(0, 0.5, ITEMS)),
    ),
]
PRIORS = [
    ({"kind": "normal", "mean": 1.4, "sd": 0.6}, lambda rng: rng.normal(1.4, 0.6, ITEMS)),
    ({"kind": "gamma", "shape": 0.3, "rate": 0.5}, lambda rng: rng.gamma(0.3, 2, ITEMS)),
]


@pytest.mark.parametrize(("prior", "draw"), PRIORS)
@pytest.mark.parametrize(("result", "read"), READINGS)
def test_against_a_plain_simulation(document, prior, draw, result, read):
    rng = np.random.default_rng(106)
    true = draw(rng)
    readings = read(true, rng)
    good, accepted = (true >= 0.5) & (true <= 2), (readings >= 0.6) & (readings <= 1.9)
    case = document(1, fixed(0.1), limits={"lower": 0.5, "upper": 2}, prior=prior, **result)
    risk = calculate(case)["global_risk"]
    for name, events in (
        ("consumer", accepted & ~good),
        ("producer", good & ~accepted),
        ("consumer_given_accepted", ~good[accepted]),
    ):
        assert risk[name] == pytest.approx(events.mean(), abs=4 * events.std() / sqrt(events.size))


def test_the_curve_trades_false_accept_for_false_reject(document):
    points = risk_curve(document(u=0.125, prior=NORMAL))["points"]
    assert np.all(np.diff([point["consumer"] for point in points]) < 0)
    assert np.all(np.diff([point["producer"] for point in points]) > 0)
    # Deaver: simple acceptance at a TUR of 4, with limits at two standard deviations.
    (simple,) = (point for point in points if point["w"] == 0)
    assert (simple["consumer"], simple["producer"]) == pytest.approx((0.008, 0.015), abs=2e-4)


def test_the_curve_without_a_prior_names_its_population(document):
    assert risk_curve(document())["worst_sd"] == calculate(document())["global_risk"]["worst_sd"]
    with pytest.raises(Refusal, match="needs a prior"):
        risk_curve(document(limits={"upper": 1}))
