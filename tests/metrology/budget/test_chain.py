import json
from math import hypot, pi

import pytest

from labunc.metrology.budget import Source, flatten


def test_a_source_reached_twice_stays_correlated(budget, output):
    stock = Source(
        "stock", budget("c = m / V", {"m": (100, 1, "mg"), "V": (1, 0, "L")}, "g/L"), "c"
    )
    diluted = budget("d = c * f", {"c": {"unit": "mg/L"}, "f": (0.1, 0.0003)}, "µg/L")
    left, right = (Source(key, diluted, "d", {"c": stock}) for key in ("left", "right"))
    flat = flatten(budget("y = a / b", {"a": {}, "b": {}}), {"a": left, "b": right})
    assert [item["name"] for item in flat["inputs"]] == [
        "stock__m",
        "stock__V",
        "left__f",
        "right__f",
    ]
    result = output(json.loads(json.dumps(flat)))
    assert (result["value"], result["u"]) == pytest.approx((1, hypot(0.003, 0.003)))
    direct = flatten(budget("y = a / b", {"a": {}, "b": {}}), {"a": left, "b": stock})
    assert output(direct)["u"] == pytest.approx(0.0003)


def test_correlations_and_simultaneous_readings_are_carried(budget, output):
    readings = {"components": [{"kind": "readings", "values": [1, 3]}], "per_sample": True}
    inputs = {"a": (1, 1), "b": (1, 2), "p": readings, "q": readings}
    fields = {"correlations": [{"between": ["a", "b"], "r": 1}], "simultaneous": [["p", "q"]]}
    source = Source("s", budget("y = a + b + p + 3*q", inputs, **fields), "y")
    flat = flatten(budget("y = 2 * a", {"a": (9, 9)}), {"a": source})
    assert output(flat)["u"] == pytest.approx(10)
    assert not any(item.get("per_sample") for item in flat["inputs"])


def test_pi_keeps_its_meaning_in_each_budget(budget, output):
    source = Source("s", budget("y = pi * r", {"r": (1, 0.1)}), "y")
    flat = flatten(budget("y = pi * x", {"pi": (2, 0), "x": {}}), {"x": source})
    assert output(flat)["value"] == pytest.approx(2 * pi)


@pytest.mark.parametrize("units", ["convert", "labels"])
def test_a_temperature_is_taken_as_its_input_declares(budget, output, units):
    inner = budget("t = r + d", {"r": (20, 0.3, "°C"), "d": (1, 0, "°C")}, "°C", units=units)
    outer = budget("y = 2 * T", {"T": {"unit": "°F", "temperature": "absolute"}}, "K")
    result = output(flatten(outer, {"T": Source("s", inner, "t")}))
    assert (result["value"], result["u"]) == pytest.approx((588.3, 0.6))


def test_budgets_with_labels_keep_their_own_factors(budget, output):
    mass = Source("w", budget("m = x", {"x": (0.1, 0.001, "g")}, "mg"), "m")
    inputs = {"m": {"unit": "mg"}, "V": (100, 0, "mL")}
    middle = Source("s", budget("c = 1000*m/V", inputs, "mg/L", units="labels"), "c", {"m": mass})
    result = output(flatten(budget("y = c", {"c": {"unit": "g/L"}}), {"c": middle}))
    assert (result["value"], result["u"], result["unit"]) == (
        pytest.approx(1),
        pytest.approx(0.01),
        "g/L",
    )


@pytest.mark.parametrize("units", ["convert", "labels"])
@pytest.mark.parametrize(
    ("x", "takes", "value", "u"), [((1, 0.1, "g"), "mg", 1000, 100), ((10, 1, "°C"), "°F", 50, 1.8)]
)
def test_a_label_takes_its_value_in_that_unit(budget, output, units, x, takes, value, u):
    source = Source("s", budget("m = x", {"x": x}, x[2], units=units), "m")
    outer = budget("y = 10 * m", {"m": {"unit": takes}}, "bags", units="labels")
    result = output(flatten(outer, {"m": source}))
    assert (result["value"], result["u"]) == pytest.approx((10 * value, 10 * u))
    assert (result["unit"], result["warnings"]) == ("bags", set())


def test_the_unit_of_a_link_is_checked(budget, refused):
    source = Source("s", budget("m = x", {"x": (1, 0.1, "g")}), "m")
    flat = flatten(budget("y = V", {"V": {"unit": "L"}}), {"V": source})
    assert refused(flat)[0] == "unit_mismatch"


def test_circles_and_reused_keys_are_refused(budget, refused):
    document, sources = budget("y = a + b", {"a": (1, 1), "b": (1, 1)}), {}
    sources["a"] = Source("s", document, "y", sources)
    assert refused(document, sources, by=flatten)[0] == "invalid_value"
    two = {"a": Source("s", document, "y"), "b": Source("s", budget("y = 1", {}), "y")}
    assert refused(document, two, by=flatten) == ("invalid_value", "inputs.1")
