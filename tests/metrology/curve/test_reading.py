"""Reading a curve forwards and backwards, once and for many draws."""

import math

import numpy as np
import pytest
from GTC import type_a, ureal

from tests.metrology.curve.curves import U_Y, X, Y, codes, fitted, refusal, run

ARCH = {"x": [0, 1, 2, 3, 4], "y": [0.1, 3, 4.1, 3, 0], "degree": 2}
SATURATING = {"equation": "v*x/(k + x)", "start": {"v": 50, "k": 20}}
SHAPES = [
    {"degree": 1},
    {"degree": 3},
    {"degree": 2, "through_zero": True},
    SATURATING,
    {"equation": "a*atan2(x, b) + x^c", "start": {"a": 10, "b": 10, "c": 1}},
]


def test_forwards_agrees_with_gtc():
    a, b = type_a.line_fit_wls(X, Y, U_Y).a_b
    y = a + b * ureal(2.5, 0.1)
    [read] = run(degree=1, u_y=U_Y, at_x=[{"value": 2.5, "u": 0.1}])["at_x"]
    assert (read["value"], read["u"]) == pytest.approx((y.x, y.u))


def test_backwards_adds_the_scatter_or_the_responses_own_u():
    line = type_a.line_fit(X, Y)
    a, b = line.a_b
    expected = [line.x_from_y([7]), line.x_from_y([7] * 3), (ureal(7, 0.5) - a) / b]
    result = run(degree=1, at_y=[{"value": 7}, {"value": 7, "n": 3}, {"value": 7, "u": 0.5}])
    assert [read["value"] for read in result["at_y"]] == pytest.approx([x.x for x in expected])
    assert [read["u"] for read in result["at_y"]] == pytest.approx([x.u for x in expected])


def test_a_law_of_weights_gives_the_scatter_at_the_x_that_is_read():
    [read] = run(degree=1, weights="1/x^2", at_y=[{"value": 7, "n": 2}])["at_y"]
    x = type_a.line_fit_rwls(X, Y, X).x_from_y([7, 7], read["value"])
    assert (read["value"], read["u"]) == pytest.approx((x.x, x.u))


def test_a_response_without_u_on_a_weighted_curve_warns():
    assert codes(run(degree=1, u_y=U_Y, at_y=[{"value": 7}])) == ["exact_response"]
    assert codes(run(degree=1, u_y=U_Y, at_y=[{"value": 7, "u": 0}])) == []


@pytest.mark.parametrize("y", [2, 4.0399])
def test_two_solutions_are_refused_even_close_to_the_turning_point(y):
    error = refusal(**ARCH, at_y=[{"value": y}])
    assert (error["code"], error["field"]) == ("two_solutions", "at_y.0.value")


def test_a_turning_point_does_not_matter_where_there_is_one_solution():
    points = {"x": [0, 1, 2, 3], "y": [0.1, 3, 4.1, 3]}
    result = run(**points, degree=2, at_y=[{"value": 1}])
    a, b, c = np.polyfit(*points.values(), 2)
    assert result["at_y"][0]["value"] == pytest.approx(min(np.roots([a, b, c - 1])))
    assert codes(result) == []


@pytest.mark.parametrize(
    "fields",
    [
        {**ARCH, "at_y": [{"value": 5}]},
        {**SATURATING, "at_y": [{"value": 1000}]},  # reached only beyond the pole
        {"y": [3] * 7, "degree": 1, "at_y": [{"value": 3}]},
        {"degree": 0, "at_y": [{"value": 3}]},
    ],
)
def test_a_response_that_the_curve_never_gives_is_refused(fields):
    assert refusal(**fields)["code"] == "no_solution"


def test_beyond_the_points_it_warns_and_reaches_the_edge_of_the_domain():
    result = run(equation="a + b*ln(x)", start={"a": 1, "b": 1}, at_y=[{"value": -60}])
    a, b = (parameter["value"] for parameter in result["parameters"].values())
    assert result["at_y"][0]["value"] == pytest.approx(math.exp((-60 - a) / b))
    assert codes(result) == ["extrapolation"]
    assert codes(run(degree=1, at_x=[{"value": 7}])) == []
    assert codes(run(degree=1, at_x=[{"value": 7.01}])) == ["extrapolation"]


def test_forwards_outside_the_domain_is_refused():
    error = refusal(equation="a*sqrt(x)", start={"a": 1}, at_x=[{"value": -1}])
    assert (error["code"], error["field"]) == ("outside_domain", "at_x.0.value")


@pytest.mark.parametrize("shape", SHAPES)
def test_derivatives_agree_with_differences(shape):
    fit, x, h = fitted(**shape), np.array([1.5, 4.0]), 1e-6
    assert fit.slope(x) == pytest.approx((fit.value(x + h) - fit.value(x - h)) / (2 * h), rel=1e-6)
    nudges = h * np.eye(len(fit.coefficients))
    differences = (fit.value(4.0, fit.draw(nudges)) - fit.value(4.0, fit.draw(-nudges))) / (2 * h)
    assert fit.loadings(4.0) == pytest.approx(differences, abs=1e-7)


@pytest.mark.parametrize("shape", SHAPES)
def test_drawn_curves_are_inverted_and_scatter_as_the_first_order_says(shape):
    fit = fitted(**shape, u_y=[u / 100 for u in U_Y])
    generator = np.random.default_rng(1)
    drawn = fit.draw(generator.standard_normal((len(fit.coefficients), 20_000)))
    y = generator.normal(7, 0.002, 20_000)
    expected = fit.backward(7, 0.002)
    x = fit.invert(y, drawn, expected.value)
    assert fit.value(x, drawn) == pytest.approx(y, rel=1e-12)
    assert x.std() == pytest.approx(expected.u, rel=0.02)


def test_a_draw_stays_on_its_branch_and_is_nan_where_that_ends():
    fit = fitted(**ARCH)
    a, b, c = np.polyfit(ARCH["x"], ARCH["y"], 2)
    x = fit.invert([4.0, -50, 5], fit.draw(np.zeros((3, 3))), near=1.99 - 0.1)
    assert x[:2] == pytest.approx([min(np.roots([a, b, c - y])) for y in (4.0, -50)])
    assert np.isnan(x[2])
