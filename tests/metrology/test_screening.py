import numpy as np
import pytest

from labunc.metrology.screening import has_wide_scatter, stray_reading


@pytest.mark.parametrize("n", [3, 5, 10])
def test_good_readings_are_rarely_flagged(n):
    draw = np.random.default_rng(n).normal
    sets = [[draw(100, 0.05, size).round(2).tolist() for size in (n, 5)] for _ in range(1000)]
    flagged = [pair for pair in sets if stray_reading(*pair) or has_wide_scatter(*pair)]
    assert len(flagged) <= 5


def test_a_dropped_digit_is_named():
    assert stray_reading([10.012, 10.014, 1.013, 10.011], [10.01, 10.02]) == 1.013


def test_scatter_may_grow_with_the_level():
    usual = [1.001, 1.002, 1.004]
    assert not has_wide_scatter([1001.2, 1002.9, 1004.1], usual)
    assert has_wide_scatter([1.001, 1.102, 1.204], usual)
