import pytest

from labunc.metrology.rounding import plain, round_like, round_result, significant


@pytest.mark.parametrize(
    ("value", "U", "shown"),
    [
        (9.6, 0.9504, ("9.60", "0.95")),
        (1.23456, 0.0996, ("1.23", "0.10")),
        (2.675, 0.125, ("2.68", "0.13")),
        (-2.675, 0.125, ("-2.68", "0.13")),
        (-0.0004, 0.12, ("0.00", "0.12")),
        (50000838.0, 92.48, ("50000838", "92")),
        (12345.0, 996.0, ("12300", "1000")),
        (1.5e-9, 2e-11, ("0.000000001500", "0.000000000020")),
        (1.25, 0.0, ("1.25", "0")),
    ],
)
def test_the_value_follows_two_digits_of_U(value, U, shown):
    assert round_result(value, U) == shown


@pytest.mark.parametrize(("U", "shown"), [(0.0671, "0.068"), (0.1 + 0.2, "0.30"), (0.0991, "0.10")])
def test_rounding_up_ignores_float_error(U, shown):
    assert shown == round_result(1.0, U, up=True).U


def test_other_numbers():
    assert round_like(4.38232, "0.068") == "4.382"
    assert significant(2.10982, 3) == "2.11"
    assert plain(0.1 + 0.2) == "0.3"
    assert plain(1500.0) == "1500"
