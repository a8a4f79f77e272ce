from math import erfc, exp, log, sqrt
from statistics import NormalDist

import pytest

from labunc.metrology import Refusal
from labunc.metrology.decision import decide

Z95 = NormalDist().inv_cdf(0.95)


def tail(z):
    return erfc(z / sqrt(2)) / 2


def at_risk(risk, protects="consumer", **more):
    return {"method": "specific_risk", "risk": risk, "protects": protects, **more}


def test_tiny_risks_keep_their_digits(document):
    assert decide(document(0))["p_nonconform"] == pytest.approx(2 * tail(10), rel=1e-9, abs=0)
    for value in (3, -3):
        assert decide(document(value))["p_conform"] == pytest.approx(tail(20), rel=1e-9, abs=0)


def test_risk_follows_t(document):
    limits = {"lower": -2.776445, "upper": 2.776445}
    assert decide(document(u=1, dof=4, limits=limits))["p_conform"] == pytest.approx(0.95)


@pytest.mark.parametrize(
    ("result", "limit", "band", "expected"),
    [
        # JCGM 106 8.3.3: speed enforcement (107 km/h) and nandrolone (2.37 µg/L).
        ({"u_relative": 0.02}, 100, at_risk(0.001, "producer"), 100 / (1 - 0.02 * 3.0902323)),
        ({"u": 0.2, "dof": 9}, 2, at_risk(0.05, "producer"), 2 + 0.2 * 1.8331129),
        ({"u_relative": 0.35}, 2, at_risk(0.05, "producer", u_at="limit"), 2 * (1 + 0.35 * Z95)),
        ({"u_relative": 0.1}, -2, at_risk(0.05), -2 / (1 - 0.1 * Z95)),
        ({"u": 1}, 0, at_risk(tail(9)), -9),
    ],
)
def test_one_limit(document, result, limit, band, expected):
    upper = decide(document(limit, band, limits={"upper": limit}, **result))
    lower = decide(document(-limit, band, limits={"lower": -limit}, **result))
    assert upper["acceptance"] == {"lower": None, "upper": pytest.approx(expected)}
    assert lower["acceptance"] == {"lower": pytest.approx(-expected), "upper": None}


def test_lognormal(document):
    shape = {"u_relative": 0.35, "distribution": "lognormal"}
    result = decide(document(3.3, at_risk(0.05, "producer"), limits={"upper": 2}, **shape))
    assert result["acceptance"]["upper"] == pytest.approx(2 * exp(0.35 * Z95))
    assert result["p_conform"] == pytest.approx(tail(log(3.3 / 2) / 0.35))
    result = decide(document(1, at_risk(0.05), limits={"lower": 0, "upper": 2}, **shape))
    assert result["acceptance"] == {"lower": 0, "upper": pytest.approx(2 * exp(-0.35 * Z95))}


def test_both_tails_count(document):
    limit = decide(document(0, at_risk(0.05), u=0.48))["acceptance"]["upper"]
    assert tail((1 - limit) / 0.48) + tail((1 + limit) / 0.48) == pytest.approx(0.05)
    limit = decide(document(0, at_risk(0.05, "producer"), u=2))["acceptance"]["upper"]
    assert tail((limit - 1) / 2) - tail((limit + 1) / 2) == pytest.approx(0.05)


def test_safe_readings_may_lie_off_the_midpoint(document):
    limits = {"lower": 1, "upper": 9}
    case = document(3, at_risk(0.05), limits=limits, u_relative=0.5, distribution="lognormal")
    for limit in decide(case)["acceptance"].values():
        assert limit < 5
        assert tail(log(limit) / 0.5) + tail(log(9 / limit) / 0.5) == pytest.approx(0.05)


@pytest.mark.parametrize(("value", "protects"), [(1, "producer"), (-100, "consumer")])
def test_a_relative_u_too_large_for_the_risk(document, value, protects):
    with pytest.raises(Refusal, match="no acceptance limit"):
        decide(document(value, at_risk(0.01, protects), limits={"upper": 2}, u_relative=0.6))


@pytest.fixture
def exponential():
    probabilities = [NormalDist().cdf(z / 10) for z in range(-35, 36)]
    values = [-log(1 - p) for p in probabilities]
    return {"value": 1, "u": 1, "quantiles": {"probabilities": probabilities, "values": values}}


def test_risk_from_a_sample(document, exponential):
    result = decide(document(band=at_risk(0.05), limits={"upper": 4}, **exponential))
    assert result["p_nonconform"] == pytest.approx(exp(-4), rel=2e-3)
    assert result["guard_band"]["upper"] == pytest.approx(-log(0.05) - 1, rel=2e-3)
    assert not result["risk"]["is_upper_bound"]


@pytest.mark.parametrize("limits", [{"upper": 50}, {"lower": 50, "upper": 60}])
def test_a_sample_claims_no_more_than_it_resolves(document, exponential, limits):
    risk = decide(document(limits=limits, **exponential))["risk"]
    assert (risk["probability"], risk["is_upper_bound"]) == (pytest.approx(tail(3.5)), True)
    with pytest.raises(Refusal, match="cannot resolve"):
        decide(document(band=at_risk(1e-6), limits=limits, **exponential))


def test_a_sample_is_re_expanded_from_its_quantiles(document, exponential):
    band = {"method": "multiple_of_U", "r": 1}
    result = decide(document(band=band, probability=0.99, **exponential))
    expected = {"lower": 1 + log(0.975), "upper": -log(0.025) - 1}
    assert result["guard_band"] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(("value", "limits"), [(5, {"lower": 0}), (-1e-9, {"upper": 0})])
def test_no_pass_has_more_risk_than_the_rule_allows(document, value, limits):
    band = {"method": "specific_risk", "risk": 1e-40, "u_at": "limit"}
    with pytest.raises(Refusal, match="no acceptance limit"):
        decide(document(value, band, limits=limits, u_relative=0.3, dof=0.1))
