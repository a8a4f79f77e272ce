import math

import numpy as np
import pytest

from labunc.metrology.budget import prepare

INPUTS = {
    "m": (100, 1, "mg"),
    "M": (2, 0, "g"),
    "V": (50, 0, "mL"),
    "P": (99, 0, "%"),
    "w": (5, 0, "µmol/mol"),
    "a": (30, 0, "°"),
    "L": (3, 0, "mm"),
    "H": (0.4, 0, "cm"),
    "t": (25, 0, "°C"),
    "t0": (20, 0, "℃"),
    "dt": (0.5, 0, "°C"),
    "ta": (25, 0, "°C", "absolute"),
    "td": (2, 0, "°C", "difference"),
    "f": (68, 0, "°F"),
    "T": (300, 0, "K"),
    "dT": (100, 0, "mK"),
    "alpha": (0.01, 0, "1/K"),
    "S": (4, 0, "mg/°C"),
}


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("m * P / V", "g/L", 1.98),
        ("m / M", "%", 5),
        ("1 - P", "ppm", 10_000),
        ("w", "nmol/mol", 5000),
        ("ln(M / m)", "1", math.log(20)),
        ("sin(a)", "1", 0.5),
        ("atan2(L, H)", "°", math.degrees(math.atan(0.75))),
        ("sqrt(L^2 + H^2)", "µm", 5000),
        ("V^(1/3)", "cm", 50 ** (1 / 3)),
        ("P^200", "1", 0.99**200),
        ("P^P", "1", 0.99**0.99),
        ("t + dt", "K", 298.65),
        ("t + dT", "°F", 77.18),
        ("dT + t", "°C", 25.1),
        ("t - dT", "K", 298.05),
        ("t - td", "K", 296.15),
        ("t - t0", "°F", 9),
        ("-t0 + t", "mK", 5000),
        ("t - f", "K", 5),
        ("t - (t0 + dt)", "K", 4.5),
        ("t - t0 + dt", "°C", 5.5),
        ("t + dt - t0", "°C", 5.5),
        ("t0 + (t - t0) / 5", "K", 294.15),
        ("abs(t0 - t)", "K", 5),
        ("(t + t0) / 2", "K", 295.65),
        ("alpha * ((t + t0 + t) / 3 - t0)", "1", 0.1 / 3),
        ("T", "°C", 26.85),
        ("T - T", "°C", 0),
        ("alpha * ta", "1", 2.9815),
        ("alpha * (ta + dt)", "1", 2.9865),
        ("alpha * -ta", "1", -2.9815),
        ("(ta + ta) / 2", "°C", 25),
        ("ta / T", "1", 298.15 / 300),
        ("alpha * td", "1", 0.02),
        ("td", "°F", 3.6),
        ("m / S", "°C", 25),
    ],
)
def test_conversions(budget, output, expression, unit, value):
    result = output(budget(f"y = {expression}", INPUTS, unit))
    assert (result["value"], result["warnings"]) == (pytest.approx(value), {"unused_input"})


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("m * P / V", "mg/mL", 1.98),
        ("m / M", None, 0.05),
        ("w * m / M", "µmol/mol", 0.25),
        ("L * H", "mm²", 12),
        ("t + dT", "°C", 25.1),
    ],
)
def test_an_output_without_a_unit_gets_its_natural_one(budget, output, expression, unit, value):
    result = output(budget(f"y = {expression}", INPUTS))
    assert (result["unit"], result["value"]) == (unit, pytest.approx(value))


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("T - t", "K", 1.85),
        ("T + dt", "K", 300.5),
        ("t + dt - t0", "K", 5.5),
        ("3 / alpha", "°C", 26.85),
    ],
)
def test_a_guess_about_temperatures_warns(budget, output, expression, unit, value):
    result = output(budget(f"y = {expression}", INPUTS, unit))
    assert result["value"] == pytest.approx(value)
    assert "assumed_temperature" in result["warnings"]


def test_an_output_can_say_that_it_is_a_difference(budget, output):
    outputs = [{"name": "y", "unit": "°C", "temperature": "difference"}]
    result = output(budget("y = 3 / alpha", {"alpha": INPUTS["alpha"]}, outputs=outputs))
    assert (result["value"], result["temperature"], result["warnings"]) == (
        300,
        "difference",
        set(),
    )


@pytest.mark.parametrize("expression", ["2 * t", "1 / t", "t^2", "alpha * (t + dt)", "alpha * -t"])
def test_celsius_in_a_product(budget, refused, expression):
    assert refused(budget(f"y = {expression}", INPUTS)) == ("ambiguous_temperature", "model.0")


@pytest.mark.parametrize("expression", ["m + V", "t - 20", "exp(m)", "2^m", "m^P", "atan2(m, L)"])
def test_dimensions_are_checked(budget, refused, expression):
    assert refused(budget(f"y = {expression}", INPUTS)) == ("unit_mismatch", "model.0")


def test_the_unit_of_an_output_is_checked(budget, refused):
    assert refused(budget("y = m", INPUTS, "L")) == ("unit_mismatch", "outputs.0.unit")


@pytest.mark.parametrize(("unit", "warns"), [("mg/L", True), ("g/L", False)])
def test_a_power_of_ten_warns_only_beside_a_conversion(budget, output, unit, warns):
    result = output(budget("y = 1e3 * m / V", INPUTS, unit))
    assert ("double_conversion" in result["warnings"]) is warns


@pytest.mark.parametrize(
    ("model", "field"),
    [("y = m^1e308", "model.0"), ("y = " + "+".join("m" * 5001), "model")],
    ids=["power", "length"],
)
def test_limits_of_a_model(budget, refused, model, field):
    assert refused(budget(model, INPUTS)) == ("invalid_value", field)


def test_labels_are_only_printed(budget, output):
    result = output(budget("y = m + t * V", INPUTS, "bags", units="labels"))
    assert (result["value"], result["unit"]) == (1350, "bags")


def test_an_intermediate_can_be_declared_absolute(budget, output):
    declared = [{"name": "c", "temperature": "absolute"}]
    document = budget("c = t + dt; y = alpha * c", INPUTS, intermediates=declared)
    assert output(document)["value"] == pytest.approx(2.9865)


def test_the_tape_runs_on_arrays_in_the_documents_units(budget):
    model = prepare(budget("y = t + dT", {"t": INPUTS["t"], "dT": INPUTS["dT"]}, "°F")).model
    slots = model.tape.run([np.array([0.0, 100.0]), 500])
    assert slots[model.outputs[0].slot] == pytest.approx([32.9, 212.9])


def test_program_text_is_a_fault_of_syntax(budget, refused):
    assert refused(budget("y = open('notes')", {"x": (1, 1)})) == ("syntax", "model.0")


def test_full_width_signs_digits_and_letters_are_the_ordinary_ones(budget, output):
    document = budget("y = 0", {"x1": (4, 0.1)})
    document["model"] = ["ｙ　＝（１．５ｅ１－ｓｑｒｔ（ｘ１））＊２＾２／４＋１"]
    assert output(document)["value"] == (15 - 2) * 4 / 4 + 1
