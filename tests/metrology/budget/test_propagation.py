from math import sqrt

import pytest

from labunc.metrology import calculate


def normal(value, u, dof=None):
    return {"value": value, "components": [{"kind": "normal", "u": u, "dof": dof}]}


def readings(*values):
    return {"components": [{"kind": "readings", "values": list(values)}]}


def correlated(*pairs):
    return [{"between": [a, b], "r": r} for a, b, r in pairs]


def test_gauge_block_of_gum_h1(budget, output):
    inputs = {
        "ls": normal(50_000_623, 25, 18),
        "d": normal(215, 9.7, 25.6),
        "alphas": normal(11.5e-6, 1.2e-6),
        "theta": normal(-0.1, 0.41),
        "dalpha": normal(0, 0.58e-6, 50),
        "dtheta": normal(0, 0.029, 2),
    }
    model = "l = ls + d - ls*(dalpha*theta + alphas*dtheta)"
    result = output(budget(model, inputs, coverage={"probability": 0.99}))
    assert result["display"] == {"value": "50000838", "U": "93"}
    assert (result["u"], result["u_second_order"]) == pytest.approx((32, 34), abs=0.5)
    assert (result["dof_for_k"], result["k"]) == pytest.approx((16, 2.92), abs=0.005)


def test_impedance_of_gum_h2(budget):
    inputs = {
        "V": readings(5.007, 4.994, 5.005, 4.990, 4.999),
        "I": readings(0.019663, 0.019639, 0.019640, 0.019685, 0.019678),
        "phi": readings(1.0456, 1.0438, 1.0468, 1.0428, 1.0433),
    }
    document = budget("Z = V/I; R = Z*cos(phi)", inputs, simultaneous=[["V", "I", "phi"]])
    result = calculate(document | {"outputs": [{"name": "R"}, {"name": "Z"}]})
    R, Z = result["outputs"].values()
    assert (R["value"], R["u"], Z["u"], Z["dof"]) == pytest.approx(
        (127.732, 0.071, 0.236, 4), abs=5e-4
    )
    assert result["output_correlations"]["R"]["Z"] == pytest.approx(-0.485, abs=5e-4)
    assert result["input_correlations"][0] == {
        "between": ["V", "I"],
        "r": pytest.approx(-0.36, abs=5e-3),
    }
    assert result["warnings"] == []


def test_only_the_readings_of_simultaneous_inputs_are_correlated(budget, output):
    a = readings(1, 3)
    a["components"].append({"kind": "normal", "u": 4})
    result = output(budget("y = a + b", {"a": a, "b": readings(2, 6)}, simultaneous=[["a", "b"]]))
    assert (result["u"], result["dof"]) == pytest.approx((5, 5**4 / 3**4))


def test_rows_and_working(budget):
    inputs = {"a": normal(2, 0.3, 4), "b": normal(5, 0.2, 9), "c": normal(1, 1, 3)}
    document = budget("p = a * b; y = p - c", inputs, correlations=correlated(("a", "b", 0.5)))
    result = calculate(document)
    y, variance = result["outputs"]["y"], 1.5**2 + 0.4**2 + 1.5 * 0.4 + 1
    assert [row["sensitivity"] for row in y["rows"]] == [5, 2, -1]
    assert [row["contribution"] for row in y["rows"]] == pytest.approx([1.5, 0.4, -1])
    assert y["rows"][2]["share_percent"] == pytest.approx(100 / variance)
    assert y["correlation_share_percent"] == pytest.approx(60 / variance)
    assert [(t["inputs"], t["dof"]) for t in y["dof_terms"]] == [
        (["a", "b"], pytest.approx(4)),
        (["c"], 3),
    ]
    assert y["dof"] == pytest.approx(variance**2 / ((variance - 1) ** 2 / 4 + 1 / 3))
    assert [equation["value"] for equation in result["equations"]] == [10, 9]
    assert [warning["code"] for warning in result["warnings"]] == ["correlated_dof"]


def test_a_correlated_input_that_does_not_contribute_costs_no_dof(budget, output):
    inputs = {"a": normal(1, 1, 20), "b": normal(1, 1, 2)}
    result = output(budget("z = b; y = a", inputs, correlations=correlated(("a", "b", 0.5))))
    assert (result["dof"], result["warnings"]) == (pytest.approx(20), set())


def test_full_correlation_cancels(budget, output):
    inputs = {"a": (1, 0.3), "b": (1, 0.1)}
    result = output(budget("y = a - 3*b", inputs, correlations=correlated(("a", "b", 1))))
    assert (result["u"], result["dof"], result["warnings"]) == (0, None, set())


def test_impossible_correlations_name_their_inputs(budget):
    pairs = correlated(("a", "b", 0.9), ("a", "c", 0.9), ("d", "e", 1))
    document = budget("y = a", dict.fromkeys("abcde", (1, 1)), correlations=pairs)
    with pytest.raises(ValueError, match="between a, b, c cannot"):
        calculate(document)


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"correlations": correlated(("a", "a", 1))}, "invalid_correlation"),
        ({"correlations": correlated(("a", "b", 1), ("b", "a", 0))}, "invalid_correlation"),
        ({"correlations": correlated(("a", "z", 1))}, "unknown_name"),
        ({"simultaneous": [["a", "b"]]}, "invalid_value"),
        ({"simultaneous": [["a", "a"]]}, "invalid_value"),
        ({"coverage": {"k": 2, "probability": 0.95}}, "invalid_value"),
        ({"monte_carlo": {"trials": 10**9}}, "invalid_value"),
        ({"outputs": [{"name": "z"}]}, "unknown_name"),
        ({"model": ["y = z", "z = a"]}, "unknown_name"),
        ({"model": ["a = b", "y = a"]}, "invalid_value"),
    ],
)
def test_inconsistent_documents(budget, refused, fields, code):
    document = budget("y = a + b", {"a": readings(1, 2), "b": readings(1, 2, 4)}) | fields
    found, field = refused(document)
    assert (found, field.split(".")[0]) == (code, next(iter(fields)))


@pytest.mark.parametrize(
    ("dof", "truncate", "used"),
    [(3.9999999999, True, 4), (3.999, True, 3), (0.5, True, 0.5), (3.5, False, 3.5)],
)
def test_dof_for_k(budget, output, dof, truncate, used):
    document = budget("y = x", {"x": normal(1, 1, dof)}, coverage={"truncate_dof": truncate})
    assert output(document)["dof_for_k"] == pytest.approx(used)


@pytest.mark.parametrize(("dof", "warnings"), [(9, {"low_dof"}), (10, set())])
def test_fixed_k_warns_with_few_dof(budget, output, dof, warnings):
    result = output(budget("y = x", {"x": normal(1, 0.1, dof)}, coverage={"k": 2}))
    assert (result["U"], result["probability"], result["warnings"]) == (0.2, None, warnings)


def test_rounding_up(budget, output):
    document = budget("y = x", {"x": (1, 0.0605)}, coverage={"k": 2})
    assert output(document)["display"]["U"] == "0.12"
    assert output(document | {"rounding": "up"})["display"]["U"] == "0.13"


def test_second_order_of_correlated_inputs_is_that_of_normal_ones(budget, output):
    document = budget(
        "y = a * b", {"a": (0, 2), "b": (0, 3)}, correlations=correlated(("a", "b", 0.6))
    )
    result = output(document)
    assert (result["u"], result["u_second_order"]) == (0, pytest.approx(6 * sqrt(1.36)))
    assert result["warnings"] == {"nonlinear"}


@pytest.mark.parametrize(("model", "x"), [("y = sin(x)", (0, 2)), ("y = x + x^1.5", (0, 1))])
def test_a_series_that_gives_no_variance_warns(budget, output, model, x):
    result = output(budget(model, {"x": x}))
    assert (result["u_second_order"], result["warnings"]) == (None, {"nonlinear"})


@pytest.mark.parametrize(
    "model",
    [
        "sqrt(x)",
        "abs(x)",
        "ln(x)",
        "1/(1/x)",
        "(x - 1)^0.5",
        "(1e308 + x)^2",
        "9^9^9",
        "atan2(x, x)",
    ],
)
def test_outside_the_domain(budget, refused, model):
    assert refused(budget(f"y = {model}", {"x": (0, 1)}))[0] == "outside_domain"


@pytest.mark.parametrize(
    "x",
    [normal(1, 1e308), normal(1, 1, 1e-9), readings(1e308, 1.7e308), readings(-1.7e308, 1.7e308)],
)
def test_overflow_is_refused(budget, refused, x):
    assert refused(budget("y = x", {"x": x}))[0] == "invalid_value"


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_extreme_sizes_do_not_square_out_of_range(budget, output, size):
    result = output(budget("y = a + b", {"a": normal(0, 3 * size, 81), "b": (0, 4 * size)}))
    assert (result["u"] / size, result["dof"], result["u_second_order"] / size) == pytest.approx(
        (5, 625, 5)
    )


def test_an_exact_input_needs_no_derivative(budget, output):
    inputs = {"x": (-3, 0.1), "n": (2, 0), "c": normal(0, 0)}
    result = output(budget("y = x^n + sqrt(c)", inputs))
    assert (result["u"], result["rows"][1]["sensitivity"]) == (pytest.approx(0.6), None)


def test_the_most_inputs(budget, output, refused):
    inputs = {f"x{i}": (1, 1) for i in range(500)}
    model = "y = " + " + ".join(inputs)
    assert output(budget(model, inputs))["u"] == pytest.approx(sqrt(500))
    assert refused(budget(model, inputs | {"z": (1, 1)})) == ("invalid_value", "inputs")


def test_a_declared_name_is_always_a_variable(budget, output, refused):
    inputs = {"pi": (3, 0), "log": (2, 0), "abs": (5, 0), "\N{MICRO SIGN}": (7, 0)}
    assert output(budget("y = pi * log * abs * μ", inputs))["value"] == 210
    assert refused(budget("y = abs(pi)", inputs)) == ("syntax", "model.0")


def test_a_coefficient_beyond_one_is_an_invalid_correlation(budget, refused):
    beyond = [{"between": ["a", "b"], "r": -1.1}]
    document = budget("y = a + b", {"a": (1, 1), "b": (1, 1)}, correlations=beyond)
    assert refused(document) == ("invalid_correlation", "correlations.0.r")
