"""Reference functions. Their published values are among the examples of `labunc validate`."""

import itertools

import numpy as np
import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.model.reference import SENSOR_OPERATIONS
from labunc.metrology.model.reference.sensors import THERMOCOUPLES, sensor

PAIRS = [("pt_ratio", "pt_temperature")]
PAIRS += [(f"emf_{letter}", f"temperature_{letter}") for letter in THERMOCOUPLES]


def run(expression, unit, *arguments, **fields):
    """Each argument is (value, unit), and the first is uncertain."""
    inputs = [
        {"name": name, "value": value, "unit": own}
        for name, (value, own) in zip("abc", arguments, strict=False)
    ]
    inputs[0]["components"] = [{"kind": "normal", "u": 0.01}]
    outputs = [{"name": "y", "unit": unit}]
    document = {"type": "budget", "model": [f"y = {expression}"], "outputs": outputs}
    result = calculate(document | {"inputs": inputs, **fields})
    return result["outputs"]["y"] | {"warnings": [w["code"] for w in result["warnings"]]}


@pytest.mark.parametrize(("forward", "inverse"), PAIRS)
def test_the_inverse_is_exact_over_the_whole_range(forward, inverse):
    known = SENSOR_OPERATIONS[forward].sensor()
    t = np.linspace(known.rises_from, known.high, 5001)
    assert SENSOR_OPERATIONS[inverse](SENSOR_OPERATIONS[forward](t)) == pytest.approx(t, abs=1e-6)


@pytest.mark.parametrize("letter", ["Pt", *THERMOCOUPLES])
def test_the_pieces_meet(letter):
    pieces = sensor(letter).pieces
    for below, above in itertools.pairwise(pieces):
        assert below.at(below.to, 0) == pytest.approx(above.at(below.to, 0), abs=1e-7)


@pytest.mark.parametrize("name", SENSOR_OPERATIONS)
def test_each_derivative_is_the_slope_of_the_one_before(name):
    operation = SENSOR_OPERATIONS[name]
    low, high = operation.limits()
    x = low + (high - low) * (0.27 + np.array([-1e-5, 0, 1e-5]))
    orders = [operation(x), *operation.derivatives(x, operation(x))]
    for lower, higher in itertools.pairwise(orders):
        assert (lower[2] - lower[0]) / (x[2] - x[0]) == pytest.approx(
            higher[1], rel=1e-4, abs=1e-16
        )


@pytest.mark.parametrize(
    ("expression", "unit", "arguments", "value"),
    [
        ("water_density(a)", "g/mL", [(293.15, "K")], 0.9982067),
        ("water_density(a)", "g/mL", [(68, "°F")], 0.9982067),
        ("air_density(a, b, c)", "g/L", [(20, "°C"), (101.325, "kPa"), (50, "%RH")], 1.199314),
        ("air_density(a, b, c)", "g/L", [(20, "°C"), (1, "atm"), (0.5, None)], 1.199314),
        ("pt_temperature(a / b)", "K", [(138.5055, "Ω"), (0.1, "kΩ")], 373.15),
        ("pt_temperature(a / b) - c", "°C", [(138.5055, "Ω"), (100, "Ω"), (99, "°C")], 1),
        ("temperature_K(a + EMF_K(b))", "°C", [(3298.11, "µV"), (20, "°C")], 100),
    ],
)
def test_arguments_and_results_have_units(expression, unit, arguments, value):
    result = run(expression, unit, *arguments)
    assert (result["value"], result["warnings"]) == (pytest.approx(value, rel=1e-6), [])


def test_with_labels_they_take_and_give_their_own_units():
    result = run("water_density(a) - b", "kg/m³", (20, "°C"), (1.2, "kg/m³"), units="labels")
    assert result["value"] == pytest.approx(997.0067, abs=1e-4)


def test_the_sensitivity_is_the_published_one():
    # IEC 60751 at 100 °C: 100 Ω × (A + 2B × 100 °C) = 0.37928 Ω/K.
    assert run("b * pt_ratio(a)", "Ω", (100, "°C"), (100, "Ω"))["u"] == pytest.approx(0.0037928)


@pytest.mark.parametrize(
    ("expression", "unit", "argument"),
    [("temperature_T(a)", "°C", (20.872, "mV")), ("water_density(a)", None, (40, "°C"))],
)
def test_monte_carlo_agrees_even_at_the_end_of_a_range(expression, unit, argument):
    result = run(expression, unit, argument, monte_carlo={"trials": 50_000, "seed": 1})
    assert result["monte_carlo"]["u"] == pytest.approx(result["u"], rel=0.02)
    assert result["monte_carlo"]["dropped"] == 0


def test_a_density_outside_its_range_warns():
    assert run("water_density(a)", None, (41, "°C"))["warnings"] == ["outside_valid_range"]
    too_high = run("air_density(a, b, c)", None, (20, "°C"), (1013, "Pa"), (0, "%"))
    assert too_high["warnings"] == ["outside_valid_range"]


@pytest.mark.parametrize(
    ("expression", "arguments", "code"),
    [
        ("emf_T(a)", [(401, "°C")], "outside_domain"),
        ("temperature_K(a)", [(4096, "mV")], "outside_domain"),
        ("temperature_B(a)", [(-0.001, "mV")], "outside_domain"),
        ("pt_temperature(a)", [(138.5, None)], "outside_domain"),
        ("air_density(a, b, c)", [(20, "°C"), (1, "bar"), (50, None)], "outside_domain"),
        ("pt_temperature(a)", [(138.5, "Ω")], "unit_mismatch"),
        ("water_density(a)", [(20, None)], "unit_mismatch"),
        ("water_density(a)", [(20, "Δ°C")], "unit_mismatch"),
    ],
)
def test_a_wrong_argument_is_refused_at_the_call(expression, arguments, code):
    with pytest.raises(Refusal) as caught:
        run(expression, None, *arguments)
    assert [(n.code, n.field, n.position) for n in caught.value.notices] == [(code, "model.0", 4)]
