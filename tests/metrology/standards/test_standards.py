"""Expected figures are worked by hand from the rows below."""

import math
import random
from datetime import date
from itertools import combinations

import pytest

from labunc.metrology.schema import parse
from labunc.metrology.standards import Bands, Calibration, Observation, Point, Trend, drift_limit
from labunc.notices import Refusal
from tests.support import refused


def table(*rows, meaning="correction", **shared):
    shared = {"quantity": "q", "unit": "V", "k": 2} | shared
    points = [shared | dict(zip(("point", "result", "U"), row, strict=True)) for row in rows]
    return parse(Calibration, {"meaning": meaning, "points": points}).table("q")


def weights(*nominals, independent=False, **shared):
    members = [
        {"name": f"{n:g}{'*' * nominals[:i].count(n)}", "nominal": n, "value": n * 1.00001}
        | {"unit": "g", "U": n * 1e-6, "k": 2, "mpe": n * 3e-6}
        | shared
        for i, n in enumerate(nominals)
    ]
    return parse(Calibration, {"members": members, "independent_members": independent}).table("")


VOLTS = table((10, -16e-6, 15e-6), (1, 2e-6, 3e-6), (-1, 0.0, 4e-6))


@pytest.mark.parametrize(
    ("point", "correction", "U"),
    [
        (Point(1, "V"), 2e-6, 3e-6),  # on a point, its neighbours' U does not count
        (Point(0.1 * 3 / 0.3, "V"), 2e-6, 3e-6),
        (Point(4, "V"), -4e-6, 15e-6),
        (Point(500, "mV"), 1.5e-6, 4e-6),
        (Point(10.000000000000002, "V"), -16e-6, 15e-6),
    ],
)
def test_a_correction_is_interpolated_and_the_larger_U_holds(point, correction, U):
    figure = VOLTS.correction(point)
    assert (figure.value, figure.U, figure.k) == (pytest.approx(correction), U, 2)


@pytest.mark.parametrize("volts", [10.0001, -1.0001])
def test_nothing_is_extrapolated(volts):
    with refused("beyond_certificate", "from −1 V to 10 V"):
        VOLTS.correction(Point(volts, "V"))


@pytest.mark.parametrize(("meaning", "result"), [("correction", 3), ("error", -3), ("value", 1003)])
def test_corrections_errors_and_values_say_the_same(meaning, result):
    one = table((1, result, 500), meaning=meaning, result_unit="mV", U_unit="µV")
    point = one.settled(None)
    assert (one.correction(point).value, one.correction(point).U) == pytest.approx((3, 0.5))
    assert (one.value(point).value, one.value(point).U) == pytest.approx((1.003, 0.0005))


def test_a_temperature_converts_with_its_zero_and_its_correction_without():
    thermometer = table((0, 10, 20), (100, 30, 20), unit="°C", result_unit="mK")
    assert thermometer.correction(Point(323.15, "K")).value == pytest.approx(20)
    assert thermometer.value(Point(122, "°F")).value == pytest.approx(50.02)


def test_values_of_another_kind_give_no_correction():
    sensor = table((0, 100, 0.01), (100, 138.5, 0.02), meaning="value", unit="°C", result_unit="Ω")
    assert sensor.value(Point(50, "°C")).value == pytest.approx(119.25)
    with refused("invalid_value", "no correction"):
        sensor.correction(Point(50, "°C"))


def test_a_point_that_is_listed_twice_is_refused_at_its_row():
    with pytest.raises(Refusal) as caught:
        table((1, 0, 1), (2, 0, 1), (1, 5, 1))
    assert [notice.field for notice in caught.value.notices] == ["points.2.point"]


def test_the_figures_as_found_replace_only_the_rows_that_state_them():
    row = {"quantity": "q", "unit": "V", "U": 1, "k": 2}
    rows = [row | {"point": 0, "result": 1}, row | {"point": 10, "result": 2, "as_found": 0}]
    calibration = parse(Calibration, {"meaning": "error", "points": rows})
    assert calibration.as_found.table("q").correction(Point(5, "V")).value == -0.5
    assert calibration.table("q").correction(Point(5, "V")).value == -1.5


@pytest.mark.parametrize(("independent", "U"), [(False, 220e-6), (True, math.hypot(200e-6, 20e-6))])
def test_members_are_fully_correlated_unless_the_certificate_says_otherwise(independent, U):
    members = weights(20, 50, 100, 200, independent=independent)
    load = members.settled(Point(0.22, "kg"))
    assert load.members == ("200", "20")
    figure = members.value(load)
    assert (figure.value, figure.U, figure.k) == pytest.approx((220.0022, U, 2), rel=1e-12)
    assert (members.correction(load).value, members.mpe(load)) == pytest.approx((0.0022, 660e-6))


def test_no_load_has_no_members_and_no_uncertainty():
    members = weights(20, 50)
    figure = members.value(members.settled(Point(0, "g")))
    assert (figure.value, figure.U) == (0, 0)


def test_which_members_were_used_is_never_guessed():
    members = weights(10, 20, 20, 50)
    with refused("ambiguous_members", "50 + 20, or of 50 + 20*"):
        members.settled(Point(70, "g"))
    assert members.settled(Point(50, "g", ("20", "20*", "10"))).members == ("20", "20*", "10")
    for named in (("50", "10"), ("50", "10", "10")):
        with refused("invalid_value", "do not make up 70 g"):
            members.settled(Point(70, "g", named))
    with refused("beyond_certificate", "no member “70”"):
        members.settled(Point(70, "g", ("70",)))


def test_the_search_for_members_agrees_with_trying_every_combination():
    scatter = random.Random(3)
    for _ in range(200):
        tenths = [scatter.randint(1, 40) for _ in range(7)]
        load, members = scatter.randint(1, 120), weights(*(n / 10 for n in tenths))
        counts = [sum(sum(c) == load for c in combinations(tenths, n)) for n in range(1, 8)]
        ways = next(filter(None, counts), 0)
        if ways == 1:
            assert len(members.settled(Point(load / 10, "g")).members) == counts.index(1) + 1
        else:
            with refused("ambiguous_members" if ways else "beyond_certificate"):
                members.settled(Point(load / 10, "g"))


def test_a_search_that_would_take_long_asks_for_the_names():
    with refused("ambiguous_members", "Name the members"):
        weights(*range(2, 200, 2)).settled(Point(1001, "g"))


def test_a_deviation_typed_for_a_value_is_refused():
    with refused("invalid_value", "far from the nominal value, 20 g"):
        weights(20, value=0.0001)


BANDS = [
    {"up_to": 330, "unit": "mV", "ppm": 8, "plus": 0.0005},
    {"up_to": 3.3, "unit": "V", "percent": 0.001, "plus": 1e-6},
    {"up_to": 100, "unit": "Ω", "ppm": 10},
    {"up_to": 1, "unit": "V", "plus": 0.1, "quantity": "AC"},
]


@pytest.mark.parametrize(
    ("quantity", "point", "limit", "unit"),
    [
        ("", Point(-0.33, "V"), 0.00314, "mV"),
        ("", Point(0.331, "V"), 4.31e-6, "V"),
        ("", Point(0.05, "kΩ"), 0.0005, "Ω"),
        ("AC", Point(0.2, "V"), 0.1, "V"),
    ],
)
def test_the_first_band_that_holds_the_absolute_value_applies(quantity, point, limit, unit):
    assert parse(Bands, {"bands": BANDS}).limit(quantity, point) == (pytest.approx(limit), unit)


def test_bands_must_rise_and_hold_the_point():
    with refused("beyond_specification", "4 V"):
        parse(Bands, {"bands": BANDS}).limit("", Point(4, "V"))
    with refused("invalid_value", "lowest to the highest"):
        parse(Bands, {"bands": BANDS[::-1]})


def history(*figures):
    """(found, left), every 100 days."""
    start = date(2020, 1, 1).toordinal()
    return [
        Observation(date.fromordinal(start + 100 * n), found, left, 1)
        for n, (found, left) in enumerate(figures)
    ]


def test_drift_is_the_largest_change_or_the_mean_rate_and_ignores_adjustments():
    adjusted = history((50, 0), (3, 0), (1, 1))
    assert drift_limit(adjusted, 100) == 3
    assert drift_limit(adjusted, 400) == pytest.approx(8)
    assert drift_limit(history((0, 0), (5, 5), (0, 0)), 400) == 5
    with refused("no_history"):
        drift_limit(adjusted[:1], 100)


def test_a_trend_goes_on_from_the_last_calibration_to_the_limit_ahead():
    trend = Trend.of(history((0, 0), (2, 0), (2, 2)))
    assert trend.per_day == pytest.approx(0.02)
    assert (trend.reaches(-10, 10) - trend.start).days == 400
    assert trend.reaches(-1, 1) == trend.start
    assert trend.reaches(-10, None) is None
    assert trend.reaches(-1000, 1000) is None
    assert Trend.of(history((0, 0))) is None
