import math

import numpy as np
import pytest
from scipy import stats

from labunc.metrology import calculate
from labunc.metrology.stated import Stated


@pytest.fixture
def dominated(budget):
    def build(half_widths, u=0, probability=0.95):
        components = [{"kind": "rectangular", "half_width": a} for a in half_widths]
        inputs = {"x": {"value": 0, "components": [*components, {"kind": "normal", "u": u}]}}
        return budget("y = x", inputs, coverage={"probability": probability, "dominant": True})

    return build


@pytest.mark.parametrize("probability", [0.5, 0.95, 0.99])
@pytest.mark.parametrize("second", [0, 0.31, 0.5, 1])
def test_U_covers_the_probability_of_the_exact_distribution(dominated, output, second, probability):
    result, base = output(dominated([1, second], probability=probability)), 1 + second
    exact = stats.trapezoid(second / base, 1 / base, -base, 2 * base)
    assert result["U"] == pytest.approx(exact.ppf((1 + probability) / 2))
    assert result["dominant"]["distribution"] == ("trapezoidal" if second else "rectangular")
    assert result["dominant"]["terms"][0] == {"input": "x", "component": 0}


@pytest.mark.parametrize(
    ("half_widths", "u", "distribution"),
    [
        ([1, 0.3], 0, "rectangular"),
        ([1], 0.301 / math.sqrt(3), None),
        ([1, 1, 0.42], 0, "trapezoidal"),
        ([1, 1, 0.43], 0, None),
        ([0.1], 1, None),
        ([0], 0, None),
    ],
)
def test_the_rest_may_be_three_tenths(dominated, output, half_widths, u, distribution):
    result = output(dominated(half_widths, u))
    assert (result["dominant"] or {}).get("distribution") == distribution
    assert (result["k"] == pytest.approx(1.959964)) == (distribution is None)


def test_correlated_limits_are_no_rectangle(budget, output):
    item = {"value": 0, "components": [{"kind": "rectangular", "half_width": 1}]}
    pair = {"between": ["a", "b"], "r": 0.5}
    document = budget("y = a + b", {"a": item, "b": item}, correlations=[pair])
    assert output(document | {"coverage": {"dominant": True}})["dominant"] is None


def test_a_high_probability_warns_of_the_tails_that_are_left_out(dominated, output):
    assert output(dominated([1], 0.15, 0.99))["warnings"] == {"dominant_tails"}
    assert output(dominated([1], 0.15, 0.9545))["warnings"] == set()


def test_a_fixed_k_cannot_be_dominant(dominated, refused):
    document = dominated([1]) | {"coverage": {"k": 2, "dominant": True}}
    assert refused(document) == ("invalid_value", "coverage.dominant")


def decided(result, upper, **rule):
    return calculate(
        {
            "type": "decision",
            "result": Stated.by_first_order(result).for_decision(),
            "specification": {"lower": -100, "upper": upper},
            "rule": {"guard_band": {"method": "multiple_of_U", "r": 1}, **rule},
        }
    )


@pytest.mark.parametrize(
    ("half_widths", "u"), [([1], 0), ([1], 0.15), ([1, 0.6], 0.1), ([1, 1], 0)]
)
def test_a_decision_takes_that_U_and_the_risk_of_that_shape(dominated, output, half_widths, u):
    result, random = output(dominated(half_widths, u)), np.random.default_rng(1)
    errors = random.normal(0, u, 10**6) + sum(random.uniform(-a, a, 10**6) for a in half_widths)
    for upper in (0.2, 0.999 * result["U"], 1.001 * result["U"], sum(half_widths) + u):
        decision = decided(result, upper)
        assert decision["U"] == pytest.approx(result["U"])
        assert decision["verdict"] == ("pass" if upper > result["U"] else "fail")
        assert decision["p_nonconform"] == pytest.approx((errors > upper).mean(), 0.03, 3e-4)
        assert "re_expanded" not in {warning["code"] for warning in decision["warnings"]}


def test_another_level_is_taken_to_95_percent_by_that_shape(dominated, output):
    assert decided(output(dominated([1], 0, 0.99)), 5)["U"] == pytest.approx(0.95, rel=1e-4)
