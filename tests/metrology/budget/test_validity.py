import pytest

from labunc.metrology import calculate
from labunc.metrology.budget import Source, flatten, for_sample


def outside(document):
    warnings = calculate(document)["warnings"]
    return [w["values"] for w in warnings if w["code"] == "outside_valid_range"]


@pytest.fixture
def method(budget):
    mass = {"unit": "mg", "per_sample": True, "valid": {"low": 0.1, "high": 0.3}}
    mass["components"] = [{"kind": "readings", "values": [0.19, 0.21]}]
    document = budget("c = m / V", {"m": mass, "V": (100, 0.1, "mL")}, "mg/L")
    document["outputs"][0]["valid"] = {"high": 4}
    return document


@pytest.mark.parametrize(
    ("readings", "names"),
    [([0.2, 0.4], []), ([0.1, 0.1], []), ([0.05, 0.1], ["m"]), ([0.4, 0.5], ["m", "c"])],
)
def test_the_mean_of_a_samples_readings_and_its_result_are_compared(method, readings, names):
    assert [values["name"] for values in outside(for_sample(method, {"m": readings}))] == names


def test_the_warning_gives_the_figures_and_tells_a_near_miss_from_the_end(method):
    assert outside(for_sample(method, {"m": [0.3, 0.3000002]})) == [
        {"name": "m", "value": "0.3000001 mg", "low": "0.1 mg", "high": "0.3 mg"}
    ]


def test_an_intermediate_is_compared_in_its_own_unit(budget):
    document = budget("w = m / M; y = 2 * w", {"m": (5, 0.1, "mg"), "M": (1, 0, "g")})
    document["intermediates"] = [{"name": "w", "unit": "mg/g", "valid": {"high": 4}}]
    assert outside(document) == [{"name": "w", "value": "5 mg/g", "high": "4 mg/g"}]


@pytest.mark.parametrize(("units", "unit", "low"), [("convert", "µg/L", 5000), ("labels", None, 5)])
def test_ranges_survive_a_chain(budget, method, units, unit, low):
    source = for_sample(method, {"m": [0.4, 0.5]})
    taker = budget("y = 2 * x", {"x": {"unit": unit, "valid": {"low": low}}}, units=units)
    warned = outside(flatten(taker, {"x": Source("A", source, "c")}))
    assert {values["name"]: values["value"] for values in warned} == {
        "A__m": "0.45 mg",
        "A__c": "4.5 mg/L",
        "x": "4500 µg/L" if unit else "4.5 mg/L",
    }


def test_the_ends_must_be_in_order(budget, refused):
    document = budget("y = x", {"x": {"value": 1, "valid": {"low": 2, "high": 1}}})
    assert refused(document) == ("invalid_value", "inputs.0.valid.high")
