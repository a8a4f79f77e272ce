"""Fits, against GTC, NIST's certified values and other algorithms."""

import numpy as np
import pytest
from GTC import get_correlation, type_a
from scipy import optimize, stats

from labunc.metrology import calculate
from tests.metrology.curve.curves import U_X, U_Y, X, Y, codes, column, refusal, run


@pytest.mark.parametrize(
    ("fields", "peer", "dof"),
    [
        ({}, lambda: type_a.line_fit(X, Y), 5),
        ({"u_y": U_Y}, lambda: type_a.line_fit_wls(X, Y, U_Y), None),
        ({"u_y": U_Y, "weights": "relative"}, lambda: type_a.line_fit_rwls(X, Y, U_Y), 5),
        ({"weights": "1/x"}, lambda: type_a.line_fit_rwls(X, Y, np.sqrt(X)), 5),
        ({"weights": "1/x^2"}, lambda: type_a.line_fit_rwls(X, Y, X), 5),
        ({"weights": "1/y"}, lambda: type_a.line_fit_rwls(X, Y, np.sqrt(Y)), 5),
        ({"weights": "1/y^2"}, lambda: type_a.line_fit_rwls(X, Y, Y), 5),
    ],
)
def test_a_line_agrees_with_gtc(fields, peer, dof):
    result, line = run(degree=1, **fields), peer()
    a, b = line.a_b
    assert column(result, "value") == pytest.approx([a.x, b.x], rel=1e-10)
    assert column(result, "u") == pytest.approx([a.u, b.u], rel=1e-10)
    assert result["correlations"]["b0"]["b1"] == pytest.approx(get_correlation(a, b))
    assert result["residual_sd"] ** 2 * 5 == pytest.approx(line.ssr)
    assert result["dof"] == dof


def test_a_line_is_that_of_line_fit():
    line = calculate({"type": "line_fit", "x": X, "y": Y, "predict_x_from_y_readings": [7.0, 7.2]})
    curve = run(degree=1, at_y=[{"value": 7.1, "n": 2}])
    assert column(curve, "u") == pytest.approx([line["u_intercept"], line["u_slope"]], rel=1e-12)
    assert curve["residuals"] == pytest.approx(line["residuals"], abs=1e-13)
    assert curve["r_squared"] == pytest.approx(line["r_squared"], rel=1e-12)
    assert curve["at_y"][0]["u"] == pytest.approx(line["u_x_predicted"], rel=1e-12)


def test_a_line_with_both_uncertainties_agrees_with_gtc():
    result, line = run(degree=1, u_x=U_X, u_y=U_Y), type_a.line_fit_wtls(X, Y, U_X, U_Y)
    assert column(result, "value") == pytest.approx([part.x for part in line.a_b], rel=1e-5)
    assert result["chi_squared"] == pytest.approx(line.ssr)


@pytest.mark.parametrize(
    ("fields", "model", "start"),
    [
        ({"degree": 2}, lambda x, b: b[0] + b[1] * x + b[2] * x**2, [0, 2, 0]),
        ({"degree": 2, "through_zero": True}, lambda x, b: b[0] * x + b[1] * x**2, [2, 0]),
        ({"equation": "a*x^n", "start": {"a": 1, "n": 1}}, lambda x, b: b[0] * x ** b[1], [2, 1]),
    ],
)
@pytest.mark.parametrize("widened", [1, 8])
def test_both_uncertainties_agree_with_fitting_every_x_as_well(fields, model, start, widened):
    u_x, count = widened * np.array(U_X), len(start)

    def residuals(unknowns):
        b, x = unknowns[:count], unknowns[count:]
        return np.concatenate([(x - X) / u_x, (model(x, b) - Y) / U_Y])

    full = optimize.least_squares(residuals, [*start, *X], "3-point", ftol=1e-15, xtol=1e-15)
    u = np.sqrt(np.diag(np.linalg.inv(full.jac.T @ full.jac)))[:count]
    result = run(**fields, u_x=u_x.tolist(), u_y=U_Y)
    assert column(result, "value") == pytest.approx(full.x[:count], rel=1e-5)
    assert column(result, "u") == pytest.approx(u, rel=1e-5)
    assert result["chi_squared"] == pytest.approx(2 * full.cost)
    assert result["chi_squared_test"]["gamma"] == pytest.approx(np.abs(full.fun).max(), rel=1e-5)


def test_exact_x_give_the_weighted_fit():
    nearly = run(degree=2, u_x=[0.0] * 6 + [1e-12], u_y=U_Y)
    assert column(nearly, "u") == pytest.approx(column(run(degree=2, u_y=U_Y), "u"))


def test_nist_noint1():
    result = run(x=[*range(60, 71)], y=[*range(130, 141)], degree=1, through_zero=True)
    assert result["parameters"] == {
        "b1": pytest.approx({"value": 2.07438016528926, "u": 0.0165289256198})
    }
    assert result["residual_sd"] == pytest.approx(3.56753034006338)


def test_nist_wampler1_is_exact_and_says_so():
    result = run(x=[*range(21)], y=[sum(x**k for k in range(6)) for x in range(21)], degree=5)
    assert column(result, "value") == pytest.approx([1] * 6, rel=1e-8)
    assert (column(result, "u"), codes(result)) == ([0] * 6, ["zero_scatter"])


def test_nist_boxbod_from_its_far_start():
    points = {"x": [1, 2, 3, 5, 7, 10], "y": [109, 149, 149, 191, 213, 224]}
    result = run(**points, equation="b1*(1-exp(-b2*x))", start={"b1": 1, "b2": 1})
    assert column(result, "value") == pytest.approx([213.80940889, 0.54723748542], rel=1e-9)
    assert column(result, "u") == pytest.approx([12.354515176, 0.10455993237], rel=1e-9)


def test_a_logistic_curve_may_include_the_blank():
    def logistic(x, a, d, c, b):
        return d + (a - d) / (1 + (x / c) ** b)

    x, y = [0, 0.1, 0.3, 1, 3, 10, 30, 100], [0.05, 0.21, 0.42, 0.8, 1.29, 1.71, 1.93, 2.04]
    start = {"a": 0, "d": 2, "c": 1, "b": 0.8}
    values, covariance = optimize.curve_fit(logistic, x, y, list(start.values()))
    result = run(x=x, y=y, equation="d + (a - d)/(1 + (x/c)^b)", start=start)
    assert column(result, "value") == pytest.approx(values, rel=1e-4)
    assert column(result, "u") == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)


@pytest.mark.parametrize("factor", [1e-100, 1e100])
@pytest.mark.parametrize("equation", [False, True])
def test_the_size_of_y_does_not_matter(factor, equation):
    def u(times):
        shape = {"equation": "a*x^n", "start": {"a": times, "n": 1}} if equation else {"degree": 2}
        result = run(y=[times * y for y in Y], at_y=[{"value": 7 * times}], **shape)
        return result["at_y"][0]["u"]

    assert u(factor) == pytest.approx(u(1))


def test_a_far_origin_of_x_does_not_matter():
    near = run(degree=3, at_x=[{"value": 3.5}])["at_x"]
    far = run(x=[x + 1e9 for x in X], degree=3, at_x=[{"value": 1e9 + 3.5}])["at_x"]
    assert far[0] == pytest.approx(near[0], rel=1e-12)


def test_two_points_with_known_uncertainties_make_a_line():
    result = run(x=[0, 2], y=[1, 5], u_y=[0.3, 0.4], degree=1)
    assert column(result, "u") == pytest.approx([0.3, 0.25])
    assert (result["residual_sd"], result["chi_squared_test"], codes(result)) == (None, None, [])


def test_chi_squared_beyond_its_95_percent_point_warns():
    assert codes(run(degree=1, u_y=U_Y)) == []
    poor = run(degree=1, u_y=[u / 2 for u in U_Y])
    assert poor["chi_squared_test"]["critical"] == pytest.approx(11.070, abs=5e-4)
    assert poor["chi_squared_test"]["p_value"] == pytest.approx(
        stats.chi2.sf(poor["chi_squared"], 5)
    )
    assert codes(poor) == ["poor_fit"]
    assert codes(run(degree=1, u_y=[u / 2 for u in U_Y], weights="relative")) == []


def test_lack_of_fit_compares_the_curve_with_the_means_of_the_replicates():
    x, y = [1, 1, 2, 2, 3, 3, 4, 4], [1.0, 1.2, 2.4, 2.6, 3.3, 3.5, 3.9, 4.1]
    pure = 8 * 0.1**2
    total = np.polyfit(x, y, 1, full=True)[1][0]
    F = (total - pure) / 2 / (pure / 4)
    expected = {"F": F, "dof": 2, "replicate_dof": 4, "p_value": stats.f.sf(F, 2, 4)}
    assert run(x=x, y=y, degree=1)["lack_of_fit"] == pytest.approx(expected)
    assert run(degree=1)["lack_of_fit"] is None


@pytest.mark.parametrize("typed", ["y = a*x", "=a*x", "R = a * x"])
def test_an_equation_may_have_a_left_side(typed):
    expected = run(degree=1, through_zero=True)["parameters"]["b1"]
    assert run(equation=typed, start={"a": 1})["parameters"]["a"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("fields", "code", "field"),
    [
        ({}, "invalid_value", "degree"),
        ({"degree": 11}, "invalid_value", "degree"),
        ({"degree": 1, "x": [*range(10_001)]}, "invalid_value", "x"),
        ({"degree": 1, "y": Y[1:]}, "invalid_value", "y"),
        ({"degree": 1, "u_x": U_X}, "invalid_value", "u_y"),
        ({"degree": 1, "u_y": [0, *U_Y[1:]]}, "invalid_value", "u_y.0"),
        ({"degree": 1, "weights": "relative"}, "invalid_value", "u_y"),
        ({"degree": 1, "weights": "1/x", "u_y": U_Y}, "invalid_value", "u_y"),
        ({"degree": 1, "weights": "1/x", "x": [1, 0, *X[2:]]}, "invalid_value", "x.1"),
        ({"degree": 0, "through_zero": True}, "invalid_value", "through_zero"),
        ({"degree": 2, "x": [1, 1, 1, 1, 2, 2, 2]}, "too_few_points", "x"),
        ({"degree": 6}, "too_few_points", "x"),
        ({"degree": 2, "x": [0, 0, 0, 1e-14, 1, 1, 1]}, "undetermined", "x"),
        ({"degree": 3, "x": [1e200 * x for x in X]}, "invalid_value", ""),
        ({"equation": "a*x"}, "invalid_value", "start"),
        ({"equation": "a", "start": {"a": 1}}, "invalid_value", "equation"),
        ({"equation": "a*x", "start": {"a": 1, "b": 1}}, "invalid_value", "start"),
        ({"equation": "x", "start": {f"b{i}": 1 for i in range(21)}}, "invalid_value", "start"),
        ({"equation": "a*log(x)", "start": {"a": 1}}, "ambiguous_log", "equation"),
        ({"equation": "a*ln(x - b)", "start": {"a": 1, "b": 3}}, "outside_domain", "start"),
        ({"equation": "a*b*x + c", "start": {"a": 1, "b": 1, "c": 0}}, "undetermined", "start"),
        ({"equation": "20 + x*exp(a)", "start": {"a": 1}}, "not_converged", "start"),
    ],
)
def test_refusals(fields, code, field):
    error = refusal(**fields)
    assert (error["code"], error["field"]) == (code, field)


def test_a_refusal_names_the_place_and_the_parameters():
    assert refusal(equation="a*x + q", start={"a": 1})["position"] == 6
    assert refusal(equation="y = a*x + q", start={"a": 1})["position"] == 10
    message = refusal(equation="a*b*x + c", start={"a": 1, "b": 1, "c": 0})["message"]
    assert "determine a, b." in message
