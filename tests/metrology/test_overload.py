import pytest

from labunc.metrology import Refusal, calculate


def budget(**given):
    inputs = [{"name": "x", **given}]
    return {"type": "budget", "model": ["y = x"], "outputs": [{"name": "y"}], "inputs": inputs}


# The last is 9.9e37 as an instrument's 32-bit number holds it.
@pytest.mark.parametrize("code", [9.9e37, -9.9e37, 9.91e37, 9.900000302096328e37])
def test_an_instruments_code_is_no_reading(code):
    documents = {
        "values.1": {"type": "readings", "values": [1, code, 2]},
        "inputs.0.value": budget(value=code),
        "inputs.0.components.0.values.2": budget(
            components=[{"kind": "readings", "values": [1, 2, code]}]
        ),
        "measured.value": {
            "type": "crm_check",
            "certified": {"value": 5, "U": 0.2, "k": 2},
            "measured": {"value": code, "u": 1},
        },
    }
    for field, document in documents.items():
        with pytest.raises(Refusal) as caught:
            calculate(document)
        assert [(e["field"], e["code"]) for e in caught.value.errors] == [(field, "overload")]


def test_other_large_numbers_are_readings():
    assert calculate({"type": "readings", "values": [9e37, 1e38]})["mean"] == pytest.approx(9.5e37)
