import statistics

import pytest

from labunc.metrology import Refusal, calculate


def run(*values):
    return calculate({"type": "readings", "values": list(values)})


def test_statistics():
    values = [5.1, 5.1, 5.2, 4.9, 5.0]
    result, s, t = run(*values), statistics.stdev(values), 2.776445
    assert (result["mean"], result["s"], result["range"]) == pytest.approx((5.06, s, 0.3))
    assert (result["median"], result["modes"], result["warnings"]) == (5.1, [5.1], [])
    assert result["population_variance"] == pytest.approx(statistics.pvariance(values))
    assert result["z_scores"][2] == pytest.approx(0.14 / s)
    assert result["interval_of_mean"][1] == pytest.approx(5.06 + t * s / 5**0.5)
    assert result["interval_of_readings"][0] == pytest.approx(5.06 - t * s)


def test_an_outlier_is_flagged_and_kept():
    result = run(1, 2, 1, 2, 1, 2, 1, 2, 9, 1)
    # The tabulated two-sided 5 % point for ten readings.
    assert result["grubbs"]["critical"] == pytest.approx(2.290, abs=5e-4)
    assert (result["grubbs"]["index"], result["warnings"][0]["code"]) == (8, "outlier")
    assert result["mean"] == pytest.approx(2.2)


def test_equal_readings():
    result = run(0.1, 0.1, 0.1)
    assert (result["mean"], result["s"], result["z_scores"]) == (0.1, 0, [None] * 3)
    assert result["warnings"][0]["code"] == "zero_scatter"


def test_a_mean_of_zero_has_no_percentages():
    result = run(0.1, 0.2, -0.3)
    assert (result["cv_percent"], result["U_percent"], result["modes"]) == (None, None, [])


def test_a_large_offset_costs_no_digits():
    assert run(1e12 + 1, 1e12 + 2, 1e12 + 3)["s"] == pytest.approx(1, rel=1e-14)


@pytest.mark.parametrize("values", [[1], [1, float("nan")], [1, True], [1e308, -1e308]])
def test_refusals(values):
    with pytest.raises(Refusal):
        run(*values)
