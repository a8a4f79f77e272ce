from copy import deepcopy

import pytest

from labunc.metrology import calculate
from labunc.metrology.budget import for_sample

MEASURED = {"r": [4, 8], "c": 5, "m": 300}


@pytest.fixture
def method(budget):
    line = {"kind": "calibration_line", "x": [1, 2, 3], "y": [2, 4, 6], "readings": [4]}
    inputs = {
        "r": {"value": 1.5, "components": [{"kind": "readings", "values": [1, 2]}]},
        "c": {"components": [line]},
        "m": {"value": 1, "components": [{"kind": "normal", "u": 0.01, "relative": True}]},
    }
    marked = {name: item | {"per_sample": True} for name, item in inputs.items()}
    return budget("y = r + c + m + k", marked | {"k": (0, 0)})


def test_a_sample_gets_its_own_values_and_uncertainties(method):
    before = deepcopy(method)
    inputs = calculate(for_sample(method, MEASURED))["inputs"]
    assert [inputs[name]["value"] for name in "rcm"] == pytest.approx([6, 2.5, 300])
    assert [inputs[name]["u"] for name in "rm"] == pytest.approx([2, 3])
    assert method == before


@pytest.mark.parametrize("wrong", [{"r": 4}, {"m": [1, 2]}, {"c": []}, {"k": 1}, {"z": 1}])
def test_what_does_not_fit_is_refused(method, refused, wrong):
    assert refused(method, MEASURED | wrong, by=for_sample)[1] == next(iter(wrong))


def test_an_input_left_out_does_not_keep_its_old_value(method, refused):
    assert refused(method, {"r": [4, 8], "c": 5}, by=for_sample) == ("invalid_value", "m")
