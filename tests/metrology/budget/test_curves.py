"""Inputs read from curves, against NumPy's own fits and against published examples."""

import math

import numpy as np
import pytest

from labunc.metrology import calculate
from labunc.metrology.budget import Source, flatten, for_sample, sweep, with_standards

X, Y = [0, 1, 2, 3, 4, 5, 6, 7], [0.02, 0.99, 1.86, 2.77, 3.51, 4.28, 4.91, 5.55]
QUADRATIC = {"x": X, "y": Y, "degree": 2}
# ISO/TS 28037 clause 6.
WEIGHTED = {"x": X[1:7], "y": [3.2, 4.3, 7.6, 8.6, 11.7, 12.8], "u_y": [0.5] * 3 + [1] * 3}


def read(readings, curve, unit=None, **more):
    return {"unit": unit, "components": [{"kind": "curve", "readings": readings, **curve}], **more}


def read_back(responses, counts):
    """The x of each mean response on the quadratic, and their covariance."""
    b, covariance = np.polyfit(X, Y, 2, cov=True)
    variance = np.square(Y - np.polyval(b, X)).sum() / (len(X) - 3)
    x = np.array([min(np.roots(b - [0, 0, y])) for y in responses])
    powers, slopes = np.vander(x, 3), np.polyval(np.polyder(b), x)
    of_y = powers @ covariance @ powers.T + np.diag(variance / np.array(counts))
    return x, of_y / np.outer(slopes, slopes)


@pytest.fixture
def net(budget):
    inputs = {
        "c": read([3.0, 3.1], QUADRATIC, "mg/L", per_sample=True),
        "blank": read([2.5], {"same_as": "c"}, "µg/L"),
    }
    return budget("y = c - blank", inputs, "mg/L")


def test_two_values_from_one_curve_are_correlated_and_share_its_dof(net, output):
    (c, blank), covariance = read_back([3.05, 2.5], [2, 1])
    result = output(net)
    assert result["value"] == pytest.approx(c - blank)
    assert result["u"] == pytest.approx(math.sqrt([1, -1] @ covariance @ [1, -1]))
    assert result["dof"] == pytest.approx(5)
    assert [term["kind"] for term in result["dof_terms"]] == ["curve"]


def test_one_curve_stays_one_through_a_chain(budget, net, output):
    inputs = {"net": {}, "z": read([2.5], QUADRATIC, "mg/L")}
    flat = flatten(budget("y = net + z", inputs, "mg/L"), {"net": Source("A", net, "y")})
    _, covariance = read_back([3.05, 2.5, 2.5], [2, 1, 1])
    assert output(flat)["u"] == pytest.approx(math.sqrt([1, -1, 1] @ covariance @ [1, -1, 1]))


def test_two_calibration_lines_with_the_same_points_are_one(budget, output):
    def difference(kind, **fields):
        inputs = {
            name: read([y], {"kind": kind, "x": X, "y": Y}) for name, y in (("a", 3), ("b", 3))
        }
        return output(budget("y = a - b", inputs, **fields))["u"]

    (slope, _), [squares], *_ = np.polyfit(X, Y, 1, full=True)
    # At one place the line itself cancels, and only the two readings are left.
    expected = math.sqrt(2 * squares / 6) / slope
    assert [difference("calibration_line"), difference("curve")] == pytest.approx([expected] * 2)
    declared = [{"between": ["a", "b"], "r": 1}]
    assert difference("calibration_line", correlations=declared) == 0


def test_a_sample_brings_its_responses_and_a_day_its_standards(net, output):
    doubled = with_standards(for_sample(net, {"c": [4.2]}), "blank", [2 * x for x in X], Y)
    (c, blank), _ = read_back([4.2, 2.5], [1, 1])
    assert output(doubled)["value"] == pytest.approx(2 * (c - blank))
    assert net["inputs"][0]["components"][0]["x"] == X


def test_new_standards_need_the_columns_of_the_old(budget, refused):
    document = budget("y = x + z", {"x": read([10.5], WEIGHTED), "z": (0, 1)})
    assert refused(document, "x", X, Y, by=with_standards) == ("invalid_value", "x")
    assert refused(document, "z", X, Y, by=with_standards) == ("invalid_value", "z")


@pytest.mark.parametrize(
    ("readings", "fields", "dof"),
    [
        ([10.5], {"u_reading": 1}, None),
        ([10.5], {}, None),
        ([10, 11], {"scatter": "points"}, None),
        ([9.5, 11.5], {}, pytest.approx((0.533 * 2.057) ** 4, rel=2e-3)),
    ],
)
def test_the_scatter_of_a_response_on_a_weighted_line(budget, output, readings, fields, dof):
    result = output(budget("y = x", {"x": read(readings, WEIGHTED | fields)}))
    assert (result["value"], result["u"]) == pytest.approx((4.674, 0.533), abs=5e-4)
    assert result["dof"] == dof


def test_a_law_of_weights_follows_the_response(budget, output):
    x, y = np.array(X[1:]), np.array(Y[1:])
    b, covariance = np.polyfit(x, y, 1, w=1 / x, cov=True)
    at = (2 - b[1]) / b[0]
    variance = np.square((y - np.polyval(b, x)) / x).sum() / 5 * at**2 / 2
    curve = {"x": X[1:], "y": Y[1:], "weights": "1/x^2"}
    assert output(budget("y = x", {"x": read([1.9, 2.1], curve)}))["u"] == pytest.approx(
        math.sqrt([at, 1] @ covariance @ [at, 1] + variance) / b[0]
    )


def test_forwards_the_readings_of_x_are_carried_by_the_slope(budget, output):
    b, covariance = np.polyfit(X, Y, 2, cov=True)
    of_curve, slope = [9, 3, 1] @ covariance @ [9, 3, 1], np.polyval(np.polyder(b), 3)
    for readings, u in (([3], 0), ([2.9, 3.1], 0.1)):
        result = output(budget("y = x", {"x": read(readings, QUADRATIC | {"read": "y"})}))
        assert result["value"] == pytest.approx(np.polyval(b, 3))
        assert result["u"] == pytest.approx(math.sqrt(of_curve + (slope * u) ** 2))


def test_a_sweep_moves_along_the_curve(net):
    (c, blank), covariance = read_back([5, 2.5], [2, 1])
    [point] = sweep(net, "y", "c", [c])
    assert point["value"] == pytest.approx(c - blank)
    assert point["u"] == pytest.approx(math.sqrt([1, -1] @ covariance @ [1, -1]))


@pytest.mark.parametrize("correlations", [[], [{"between": ["c", "z"], "r": 0.5}]])
def test_monte_carlo_keeps_the_correlation(net, output, correlations):
    net["model"] = ["y = c - blank + z"]
    normal = {"kind": "normal", "u": 1e-6}
    net["inputs"].append({"name": "z", "value": 0, "unit": "mg/L", "components": [normal]})
    net |= {"correlations": correlations, "monte_carlo": {"trials": 200_000, "seed": 1}}
    _, covariance = read_back([3.05, 2.5], [2, 1])
    expected = 2.5706 * math.sqrt([1, -1] @ covariance @ [1, -1])
    assert output(net)["monte_carlo"]["half_width"] == pytest.approx(expected, rel=0.015)


def test_monte_carlo_sees_the_bend_of_a_curve(budget, output):
    curve = {"x": X, "y": np.exp(X).tolist(), "u_y": [1e-6] * 8, "u_reading": 3}
    curve |= {"equation": "exp(b * x)", "start": {"b": 0.9}}
    document = budget("y = x", {"x": read([20], curve)}, monte_carlo={"trials": 10**5, "seed": 1})
    simulated = output(document)["monte_carlo"]
    assert simulated["check"]["cause"] == "curve"
    assert simulated["symmetric"] == pytest.approx(
        np.log([20 - 1.96 * 3, 20 + 1.96 * 3]), abs=0.005
    )


@pytest.mark.parametrize(
    ("item", "code"),
    [
        (read([5.9], QUADRATIC), "extrapolation"),
        (read([8], WEIGHTED | {"u_y": [0.1] * 6}), "poor_fit"),
        (read([8, 8], WEIGHTED), "zero_scatter"),
        (read([1], {"x": X, "y": X}), "zero_scatter"),
    ],
)
def test_doubts(budget, output, item, code):
    assert output(budget("y = x", {"x": item}))["warnings"] == {code}


@pytest.mark.parametrize(
    ("curve", "code", "field"),
    [
        ({"x": X[:5], "y": [0.1, 3, 4.1, 3, 0], "degree": 2}, "two_solutions", "readings"),
        ({"x": X, "y": Y[:3]}, "invalid_value", "y"),
        ({}, "invalid_value", "x"),
        (QUADRATIC | {"u_reading": 1e308}, "invalid_value", "u_reading"),
        (QUADRATIC | {"degree": 11}, "invalid_value", "degree"),
        (QUADRATIC | {"scatter": "readings"}, "invalid_value", "readings"),
        (QUADRATIC | {"read": "y", "scatter": "points"}, "invalid_value", "scatter"),
        (QUADRATIC | {"same_as": "x"}, "invalid_value", "same_as"),
        ({"same_as": "x"}, "unknown_name", "same_as"),
    ],
)
def test_a_bad_curve_is_refused_at_its_field(budget, refused, curve, code, field):
    document = budget("y = x", {"x": read([2], curve)})
    assert refused(document) == (code, f"inputs.0.components.0.{field}")


def test_the_curve_settles_the_correlation(net, refused):
    net["correlations"] = [{"between": ["c", "blank"], "r": 0}]
    assert refused(net, by=calculate) == ("invalid_correlation", "correlations.0.between")
