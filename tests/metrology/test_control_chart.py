import math

import pytest

from labunc.metrology.control_chart import Limits, flags, limits_from
from tests.support import refused


def test_limits_are_the_baselines_mean_and_standard_deviation():
    assert limits_from([8, 9, 10, 11, 12]) == pytest.approx((10, math.sqrt(2.5)))


def test_a_short_or_flat_baseline_is_refused():
    with refused("invalid_value", "at least 5"):
        limits_from([1, 2, 3, 4])
    with refused("zero_scatter"):
        limits_from([0.1] * 20)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([0, 3.1, 0], {1: ["beyond_3s"]}),
        ([2.1, -1, 2.1, 0], {2: ["two_of_three"]}),
        ([2.1, -2.1, 0, 2.1], {}),
        ([1.1, 1.1, 0, 1.1, 1.1], {4: ["four_of_five"]}),
        ([0.5] * 10, {8: ["nine_on_one_side"], 9: ["nine_on_one_side"]}),
        ([0.5] * 8 + [0, 0.5], {}),
        ([-0.5, -0.3, -0.1, 0.1, 0.3, 0.5], {5: ["trend_of_six"]}),
        ([-0.5, -0.3, -0.1, -0.1, 0.1, 0.3, 0.5], {}),
    ],
)
def test_each_rule_flags_the_result_that_completes_it(values, expected, sign):
    assert flags([sign * value for value in values], Limits(0, 1)) == expected


def test_a_result_on_a_line_is_within_it():
    assert flags([10.3, 10, 10, 9.7], Limits(10, 0.1)) == {}
