import math

import pytest

from labunc.metrology.nordtest import Comparison, bias_terms
from tests.support import refused


def test_one_material():
    terms = bias_terms([Comparison(50, -1.5, 2, 6).relative()])
    assert terms == pytest.approx((0.03, 0.04, 0.12))
    assert terms.u == pytest.approx(0.13)


def test_several_materials_give_the_root_mean_square_and_no_scatter():
    terms = bias_terms([Comparison(10, 1, 9, 2), Comparison(20, -7, 9, 4)])
    assert (terms.bias, terms.standard_error, terms.u_certified) == (pytest.approx(5), None, 3)
    assert terms.u == pytest.approx(math.sqrt(34))


def test_nothing_is_relative_to_zero():
    with refused("invalid_value", "zero"):
        Comparison(0, 1, 1, 1).relative()
