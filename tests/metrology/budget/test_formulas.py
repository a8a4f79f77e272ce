"""Sizes as formulas. The expected figures are worked out here by hand."""

import math

import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.budget import Source, flatten, for_sample, size_for_target, sweep


def sized(value, unit, *components, **more):
    return {"value": value, "unit": unit, "components": list(components), **more}


def limits(half_width, **more):
    return {"kind": "rectangular", "half_width": half_width, **more}


@pytest.fixture
def meter(budget):
    inputs = {
        "x": sized(5.0001, "V", {"kind": "resolution", "step": "d"}),
        "s": sized(5, "V", limits("0.000035*abs(s) + 0.000005*R"), per_sample=True),
        "R": sized(10, "V", per_sample=True),
        "d": sized(10, "µV", per_sample=True),
    }
    return budget("E = x - s", inputs, "V")


def meter_u(s, full_scale, step):
    return math.hypot((35e-6 * abs(s) + 5e-6 * full_scale) / math.sqrt(3), step / math.sqrt(12))


def test_one_budget_serves_every_point_and_range(meter, output):
    point = output(for_sample(meter, {"s": -100, "R": 100, "d": 100}))
    assert point["u"] == pytest.approx(meter_u(-100, 100, 1e-4))
    assert point["rows"][1]["formulas"] == {"half_width": pytest.approx(0.004)}
    assert point["warnings"] == set()


def test_a_formula_is_not_differentiated(meter, output):
    meter["inputs"][2]["components"] = [limits(5)]
    assert output(meter)["u"] == pytest.approx(meter_u(5, 10, 1e-5))


def test_sizes_follow_a_sweep_and_can_be_varied_themselves(meter):
    assert [point["u"] for point in sweep(meter, "E", "R", [1, 1000])] == pytest.approx(
        [meter_u(5, 1, 1e-5), meter_u(5, 1000, 1e-5)]
    )
    assert size_for_target(meter, "E", "s", 0, 1e-4)["present_size"] == pytest.approx(225e-6)


def test_monte_carlo_draws_the_size_that_was_worked_out(budget, output):
    document = budget("y = x", {"x": sized(200, "g", limits("x / 100"))})
    simulated = output(document | {"monte_carlo": {"trials": 100_000, "seed": 1}})["monte_carlo"]
    assert simulated["half_width"] == pytest.approx(0.95 * 2, rel=0.005)


def test_formulas_are_renamed_in_a_chain_and_may_use_a_linked_input(budget, meter, output):
    inputs = {"e": {"unit": "mV"}, "s": sized(0, "mV", limits("3 * abs(e)"))}
    flat = flatten(budget("y = e + s", inputs, "mV"), {"e": Source("A", meter, "E")})
    assert output(flat)["u"] == pytest.approx(
        math.hypot(1000 * meter_u(5, 10, 1e-5), 0.3 / math.sqrt(3))
    )


@pytest.mark.parametrize(
    ("component", "half_width"),
    [
        (limits("0.2 / 2"), 0.1),
        (limits("=SQRT(SUMSQ(3, 4))", unit="mg"), 0.005),
        (limits("max(d, 0.001*L, 0)"), 0.05),
        (limits("min(d, 0.001*L)"), 0.02),
        (limits("d * sign(L)"), 0.02),
        (limits("d * sign(L - L)"), 0),
        (limits("d / L", relative=True), 4e-4 * 2),
        (limits("d / L", relative=True, unit="%"), 4e-4 * 2),
        (limits("y / pi"), 2 / math.pi),
        ({"kind": "instrument_spec", "percent_of_range": 1, "range": "L", "offset": "d"}, 0.52),
    ],
)
def test_what_a_formula_comes_to(budget, output, component, half_width):
    inputs = {"x": sized(2, "g", component), "L": sized(50, "g"), "d": sized(20, "mg")}
    assert output(budget("y = x", inputs))["u"] == pytest.approx(half_width / math.sqrt(3))


def test_a_size_in_degrees_is_a_difference(budget, output):
    inputs = {
        "t": sized(100, "°C", limits("a + 0.002 * abs(t - t0)"), limits("max(step, a)")),
        "a": sized(150, "mK"),
        "t0": sized(0, "°C"),
        "step": sized(0.1, "°C"),
    }
    assert [r["size"] for r in output(budget("y = t", inputs))["rows"]] == pytest.approx(
        [0.35, 0.15]
    )


def test_with_labels_a_formula_is_plain_arithmetic(budget, output):
    inputs = {"x": sized(10, "mg/L", {"kind": "normal", "u": "sqrt(0.4^2 + (0.03*x)^2)"})}
    assert output(budget("y = x", inputs, units="labels"))["u"] == pytest.approx(0.5)


def test_a_bare_number_beside_a_fraction_warns(budget, output):
    inputs = {"x": sized(10, "µmol/mol", limits("0.02 + 0.03*x"))}
    assert output(budget("y = x", inputs))["warnings"] == {"bare_number"}


@pytest.mark.parametrize(
    ("formula", "code", "position"),
    [
        ("0.01 * L", "unit_mismatch", None),
        ("0.01 * n", "unit_mismatch", None),
        ("0.01 * x + 5", "unit_mismatch", 9),
        ("max(x, L)", "unit_mismatch", 0),
        ("x * t / t", "ambiguous_temperature", 2),
        ("0.01 * X", "unknown_name", 7),
        ("x * log(n)", "ambiguous_log", 4),
        ("x *", "syntax", 3),
        ("", "syntax", 0),
        ("-x", "invalid_value", None),
        ("x / (n - 2)", "outside_domain", None),
        ("x" + " " * 1000, "invalid_value", None),
    ],
)
def test_a_bad_formula_is_refused_at_its_field(budget, formula, code, position):
    inputs = {"x": sized(1, "V", limits(formula)), "L": (1, 0, "m"), "n": (2, 0)}
    with pytest.raises(Refusal) as caught:
        calculate(budget("y = x", inputs | {"t": (20, 0, "°C")}))
    [notice] = caught.value.notices
    assert (notice.code, notice.position) == (code, position)
    assert notice.field == "inputs.0.components.0.half_width"


def test_a_doubtful_conversion_warns_in_a_formula_too(budget, output):
    inputs = {"x": sized(10, "µmol/mol", limits("w")), "w": sized(1, "mg/kg")}
    assert "different_fractions" in output(budget("y = x", inputs))["warnings"]
