"""Qualifiers, counts, levels and gauge pressures through a model."""

import math

import pytest

ONE = (1, 0.01)


@pytest.mark.parametrize(
    ("model", "inputs", "value", "unit"),
    [
        ("x * f", {"x": (200, 1, "HV 10"), "f": ONE}, 200, "HV 10"),
        ("x * f", {"x": (2, 1, "g/100 mL"), "f": ONE}, 2, "g/100 mL"),
        ("R * x", {"R": (50, 1, "%"), "x": (200, 1, "㎎/㎏ dry")}, 100, "㎎/㎏ dry"),
        ("R * x", {"R": (50, 1, "%"), "x": (200, 1, "mg/kg")}, 100, "mg/kg"),
        ("x * a / b", {"x": (2, 1, "mg.L-1"), "a": (1, 0, "L"), "b": (500, 0, "mL")}, 4, "mg.L-1"),
        ("sqrt(a^2 + b^2)", {"a": (3, 1, "cNm"), "b": (4, 1, "cNm")}, 5, "cNm"),
        ("c * V", {"c": (2, 1, "mg/L as N"), "V": (3, 0, "L")}, 6, "mg N"),
        ("m / M", {"m": (2, 1, "mg Pb"), "M": (4, 0, "kg dry")}, 0.5, "mg Pb/kg dry"),
        ("p + g", {"p": (-10, 1, "dBm"), "g": (3, 1, "dB")}, -7, "dBm"),
        ("g + p - a", {"p": (-10, 1, "dBm"), "g": (3, 1, "dBi"), "a": (1, 1, "dB")}, -8, "dBm"),
        ("p - q", {"p": (-10, 1, "dBm"), "q": (-13, 1, "dBm")}, 3, "dB"),
        ("g - q + p", {"p": (-10, 1, "dBm"), "q": (-13, 1, "dBm"), "g": (1, 1, "dB")}, 4, "dB"),
        ("(p + q)/2", {"p": (80, 1, "dB(A)"), "q": (82, 1, "dBA")}, 81, "dB(A)"),
        ("v + af", {"v": (30, 1, "dBµV"), "af": (12, 1, "dB/m")}, 42, "dBμV/m"),
        ("p + d", {"p": (2, 1, "barg"), "d": (10, 1, "mbar")}, 2.01, "barg"),
        ("p + b", {"p": (2, 1, "barg"), "b": (1000, 1, "hPa abs")}, 3, "bar (a)"),
        ("t + d", {"t": (20, 1, "°C"), "d": (-528, 1, "m°C")}, 19.472, "°C"),
    ],
)
def test_an_output_follows_its_inputs(budget, output, model, inputs, value, unit):
    result = output(budget(f"y = {model}", inputs))
    assert (result["value"], result["unit"]) == (pytest.approx(value), unit)
    assert not result["warnings"] - {"nonlinear"}


SPEED = {"n": (3000, 1, "rpm")}


@pytest.mark.parametrize(
    ("model", "inputs", "unit", "value", "warning"),
    [
        ("n", SPEED, "Hz", 50, None),
        ("2*pi*n", SPEED, "rad/s", 100 * math.pi, None),
        ("n", SPEED, "rad/s", 100 * math.pi, "angle_or_count"),
        ("w/(2*pi)", {"w": (math.tau, 1, "rad/s")}, "Hz", 1, None),
        ("2*pi*n*T", SPEED | {"T": (2, 0, "Nm")}, "W", 200 * math.pi, None),
        ("n*T", SPEED | {"T": (2, 0, "Nm")}, "W", 100, "angle_or_count"),
        ("n*h", SPEED | {"h": (2, 0, "mm/rev")}, "m/s", 0.1, None),
        ("sin(a)", {"a": (0.125, 0.001, "turn")}, None, 0.5**0.5, "angle_or_count"),
        ("D*w", {"D": (2, 1, "mGy"), "w": (20, 0)}, "mSv", 40, None),
        ("m/M", {"m": (7000, 1, "gr"), "M": (1, 0, "lb")}, None, 1, "ambiguous_unit"),
        ("p - d", {"p": (-10, 1, "dBm"), "d": (0.5, 1, "dBm")}, "dBm", -10.5, None),
        ("t - d", {"t": (300, 1, "K"), "d": (500, 1, "m°C")}, "K", 299.5, None),
        ("t", {"t": (500, 1, "m°C")}, "K", 273.65, "assumed_temperature"),
        ("t - d", {"t": (68, 1, "°F"), "d": (1000, 1, "m°C")}, "°C", 19, None),
        (
            "c*V/m",
            {"c": (2, 0.1, "mg/L"), "V": (50, 0, "mL"), "m": (0.5, 0, "g dry")},
            "mg/kg dry",
            200,
            None,
        ),
    ],
)
def test_a_conversion_warns_of_what_it_assumes(budget, output, model, inputs, unit, value, warning):
    result = output(budget(f"y = {model}", inputs, unit))
    assert result["value"] == pytest.approx(value)
    assert result["warnings"] == ({warning} if warning else set())


@pytest.mark.parametrize(
    ("model", "left", "right"),
    [("+", "mg N/L", "mg NO3/L"), ("-", "dBm", "dBµV"), ("-", "psig", "psia"), ("+", "dB", "V")],
)
def test_what_cannot_be_summed_is_refused(budget, refused, model, left, right):
    document = budget(f"y = a {model} b", {"a": (1, 1, left), "b": (1, 1, right)})
    assert refused(document) == ("unit_mismatch", "model.0")


@pytest.mark.parametrize(
    ("value", "unit", "component", "warning"),
    [
        (9.79, "µmol/mol", "%", "relative_or_absolute"),
        (1175, None, "%", "relative_or_absolute"),
        (2, "mV/V", "ppm", "relative_or_absolute"),
        (0.999, None, "%", None),
        (40, "g/100 g", "%", None),
        (5, "mg/kg", "ppb", None),
        (5, "barg", "mbar", None),
        (5, "g", "gr", "ambiguous_unit"),
    ],
)
def test_a_components_unit_is_checked_too(budget, output, value, unit, component, warning):
    components = [{"kind": "normal", "u": 1, "unit": component}]
    result = output(
        budget("y = x", {"x": {"value": value, "unit": unit, "components": components}})
    )
    assert result["warnings"] == ({warning} if warning else set())


def test_a_levels_uncertainty_may_be_a_formula_in_decibels(budget, output):
    level = {"value": -10, "unit": "dBm", "components": [{"kind": "normal", "u": "0.01 * g"}]}
    assert output(budget("y = p + g", {"p": level, "g": (30, 0, "dB")}))["u"] == pytest.approx(0.3)
