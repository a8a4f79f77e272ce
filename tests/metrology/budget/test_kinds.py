from math import sqrt

import pytest

from labunc.metrology.budget import prepare

LINE = {"kind": "calibration_line", "x": [1, 2, 3], "y": [2, 4.3, 6], "readings": [4.1]}


@pytest.mark.parametrize(
    ("component", "u", "dof", "shape"),
    [
        ({"kind": "summary", "s": 2, "n": 4}, 1, 3, "t"),
        ({"kind": "summary", "s": 2, "n": 1, "dof": 30}, 2, 30, "t"),
        ({"kind": "normal", "u": 0.01, "relative": True}, 2, None, "normal"),
        ({"kind": "normal", "u": 1, "relative": True, "unit": "%"}, 2, None, "normal"),
        ({"kind": "normal", "u": 1, "reliability_percent": 10}, 1, 50, "t"),
        ({"kind": "student_t", "u": 1, "dof": 2.5}, 1, 2.5, "t"),
        ({"kind": "certificate", "U": 3, "k": 2}, 1.5, None, "normal"),
        ({"kind": "certificate", "U": 2.5758, "confidence": 0.99}, 1, None, "normal"),
        ({"kind": "certificate", "U": 2.2281, "confidence": 0.95, "n": 11}, 1, 10, "t"),
        ({"kind": "rectangular", "half_width": 3, "dof": 4}, sqrt(3), 4, "rectangular"),
        ({"kind": "triangular", "half_width": 6}, sqrt(6), None, "triangular"),
        ({"kind": "arcsine", "half_width": 2}, sqrt(2), None, "arcsine"),
        ({"kind": "trapezoidal", "half_width": 1, "beta": 0.5}, 0.45644, None, "trapezoidal"),
        ({"kind": "resolution", "step": 12, "unit": "mV"}, sqrt(12e-6), None, "rectangular"),
    ],
)
def test_each_kind(budget, output, component, u, dof, shape):
    result = output(budget("y = x", {"x": {"value": -200, "unit": "V", "components": [component]}}))
    assert (result["u"], result["dof"]) == (pytest.approx(u, rel=5e-5), pytest.approx(dof))
    assert result["rows"][0]["distribution"] == shape


def test_instrument_terms_add_up_in_one_unit(budget, output):
    terms = {"percent_of_reading": 1, "percent_of_range": 0.5, "range": 10_000, "offset": 3}
    spec = {"kind": "instrument_spec", "unit": "mV", **terms}
    result = output(budget("y = x", {"x": {"value": -2, "unit": "V", "components": [spec]}}))
    assert result["u"] == pytest.approx((0.02 + 0.05 + 0.003) / sqrt(3))


def test_prepared_components_give_what_a_sampler_needs(budget):
    components = [
        {"kind": "resolution", "step": 0.2},
        {"kind": "certificate", "U": 3, "k": 2},
        {"kind": "curvilinear_trapezoid", "half_width": 0.3, "d": 0.15, "relative": True},
    ]
    [x] = prepare(budget("y = x", {"x": {"value": 10, "components": components}})).inputs
    assert [(c.scale, c.ratio) for c in x.components] == [(0.1, None), (1.5, None), (3, 0.5)]
    assert x.components[2].u == pytest.approx(sqrt(3**2 / 3 + 1.5**2 / 9))


def test_readings_in_their_own_unit_give_the_value(budget, output):
    readings = {"kind": "readings", "values": [67.1, 68.9], "unit": "°F"}
    result = output(budget("y = t", {"t": {"unit": "°C", "components": [readings]}}))
    assert (result["value"], result["u"]) == pytest.approx((20, 0.5))


@pytest.mark.parametrize(
    ("item", "code"),
    [
        ({"components": [{"kind": "readings", "values": [0.1] * 3}]}, "zero_scatter"),
        ({"components": [LINE | {"readings": [9]}]}, "extrapolation"),
        (
            {"value": 0, "components": [{"kind": "normal", "u": 1, "relative": True}]},
            "relative_of_zero",
        ),
    ],
)
def test_warnings(budget, output, item, code):
    assert output(budget("y = x", {"x": item}))["warnings"] == {code}


@pytest.mark.parametrize(
    ("component", "field"),
    [
        ({"kind": "normal", "u": -1}, "u"),
        ({"kind": "normal", "u": True}, "u"),
        ({"kind": "normal", "u": 10**400}, "u"),
        ({"kind": "normal", "u": 1, "half_width": 1}, "half_width"),
        ({"kind": "normal", "u": 1, "dof": 3, "reliability_percent": 5}, "dof"),
        ({"kind": "student_t", "u": 1}, "dof"),
        ({"kind": "summary", "s": 1, "n": 1}, "dof"),
        ({"kind": "certificate", "U": 1}, "k"),
        ({"kind": "certificate", "U": 1, "k": 2, "confidence": 0.99}, "k"),
        ({"kind": "certificate", "U": 1, "confidence": 95}, "confidence"),
        ({"kind": "curvilinear_trapezoid", "half_width": 1, "d": 2}, "d"),
        ({"kind": "instrument_spec", "percent_of_range": 1}, "range"),
        ({"kind": "readings", "values": [1, 2], "relative": True}, "relative"),
        ({"kind": "readings", "values": [1.0] * 100_001}, "values"),
        (LINE | {"y": [1, 1, 1]}, "y"),
    ],
)
def test_bad_components(budget, refused, component, field):
    document = budget("y = x", {"x": {"value": 1, "components": [component]}})
    assert refused(document) == ("invalid_value", f"inputs.0.components.0.{field}")


@pytest.mark.parametrize(
    ("item", "field"),
    [
        ({}, "value"),
        ({"components": [LINE, LINE]}, "components.1"),
    ],
)
def test_an_input_has_exactly_one_value(budget, refused, item, field):
    assert refused(budget("y = x", {"x": item})) == ("invalid_value", f"inputs.0.{field}")


def test_readings_overrule_a_given_value_and_say_so(budget, output):
    item = {"value": 2.3, "components": [{"kind": "readings", "values": [1, 2, 4]}]}
    found = output(budget("y = x", {"x": item}))
    assert (found["value"], found["warnings"]) == (pytest.approx(7 / 3), {"value_from_readings"})


def test_a_certificate_that_states_k_and_its_level_is_divided_by_k(budget, output):
    item = {"value": 1, "components": [{"kind": "certificate", "U": 4, "k": 2, "confidence": 0.95}]}
    assert output(budget("y = x", {"x": item}))["u"] == 2
