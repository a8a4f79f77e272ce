"""Short ways to make curves in tests."""

import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.curve import Curve, fit_curve

X = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]
Y = [2.3, 4.1, 6.4, 8.1, 9.6, 11.5, 12.7]
U_X = [0.05, 0.05, 0.1, 0.1, 0.15, 0.15, 0.2]
U_Y = [0.1, 0.2, 0.2, 0.3, 0.3, 0.4, 0.5]


def run(**fields):
    return calculate({"type": "curve", "x": X, "y": Y, **fields})


def fitted(**fields):
    return fit_curve(Curve(**{"x": X, "y": Y, **fields}))


def refusal(**fields):
    with pytest.raises(Refusal) as caught:
        run(**fields)
    return caught.value.errors[0]


def column(result, key):
    return [parameter[key] for parameter in result["parameters"].values()]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]
