import math

import pytest

from labunc.metrology import calculate
from tests.support import refused

PCB_52 = {"value": 12.9, "U": 0.9, "k": 2, "unit": "µg/kg"}
PLAIN = {"value": 1, "u": 0.1}


def check(certified, measured):
    return calculate({"type": "crm_check", "certified": certified, "measured": measured})


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def test_the_example_of_erm_application_note_1():
    result = check(PCB_52, {"value": 14.3, "s": 1.8, "n": 6})
    assert result["u_difference"] == pytest.approx(math.sqrt(0.45**2 + 1.8**2 / 6))
    assert result["display"] == {"difference": "1.4", "U_difference": "1.7"}
    assert not result["significant"]
    assert codes(result) == ["repeatability_only"]


@pytest.mark.parametrize(
    ("stated", "u"),
    [
        ({"U": 4, "confidence": 0.95, "n": 11}, 4 / 2.228),  # t for 10 degrees of freedom
        ({"max_deviation": 3}, math.sqrt(3)),
        ({"U": 0.02, "k": 2.5, "relative": True}, 0.6),
    ],
)
def test_each_way_to_state_a_certified_uncertainty(stated, u):
    assert check({"value": -75, **stated}, PLAIN)["u_certified"] == pytest.approx(u, rel=1e-4)


@pytest.mark.parametrize(("base", "measured"), [(1.2, 1.3), (1.2, 1.1), (1e6 + 0.2, 1e6 + 0.3)])
def test_a_difference_equal_to_its_uncertainty_is_not_significant(base, measured):
    certified = {"value": base, "U": 0.06, "k": 2}
    assert not check(certified, {"value": measured, "u": 0.04})["significant"]


def test_a_close_verdict_is_shown_with_enough_digits():
    result = check({"value": 1.2, "U": 0.06, "k": 2}, {"value": 1.3001, "u": 0.04})
    assert result["significant"]
    assert result["display"] == {"difference": "0.1001", "U_difference": "0.1000"}


def test_a_temperature_converts_by_its_zero_and_its_uncertainty_does_not():
    gallium = {"value": 29.76, "U": 0.02, "k": 2, "unit": "°C"}
    result = check(gallium, {"readings": [302.92, 302.94], "unit": "K"})
    assert (result["difference"], result["u_measured"]) == pytest.approx((0.02, 0.01))


def test_a_standard_deviation_from_elsewhere_is_not_warned_of():
    result = check(PCB_52, {"value": 14.3, "s": 1.8, "n": 1, "source": "reproducibility"})
    assert (result["u_measured"], codes(result)) == (1.8, [])


@pytest.mark.parametrize(
    ("certified", "measured", "code", "saying"),
    [
        ({"value": 1, "U": 0.1}, PLAIN, "invalid_value", "never assumed"),
        ({"value": 1, "U": 0.1, "confidence": 0.95}, PLAIN, "invalid_value", "data sets"),
        (PCB_52 | {"max_deviation": 1}, PLAIN, "invalid_value", "not both"),
        (PCB_52 | {"indicative": True}, PLAIN, "indicative_value", "only indicative"),
        (PCB_52, PLAIN | {"unit": "mg/L"}, "unit_mismatch", "mg/L"),
        (PCB_52, {"value": 1, "s": 1}, "invalid_value", "s and n"),
        (PCB_52, PLAIN | {"readings": [1, 2]}, "invalid_value", "or the readings"),
        (PCB_52, {"readings": [1]}, "invalid_value", "At least 2"),
        (PCB_52, {"value": 1, "u": 1.7e308}, "invalid_value", "too large"),
    ],
)
def test_refusals(certified, measured, code, saying):
    with refused(code, saying):
        check(certified, measured)
