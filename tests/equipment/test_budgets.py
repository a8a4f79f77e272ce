"""Expected figures are worked by hand from the rows in `standards`."""

import math

import pytest

from apps.budgets.calculation import calculate
from apps.budgets.supplier import origin_of as result_of
from apps.budgets.worksheet.from_document import from_document
from apps.equipment.origins import origin_of
from apps.equipment.services import items
from apps.suppliers import registry, reliances
from tests.crms.materials import approve, day, output
from tests.equipment.standards import (
    WEIGHTS,
    budget,
    calibrator,
    certificate,
    document,
    item,
    points,
    taken,
    voltmeter_budget,
)

ROOT_3 = math.sqrt(3)


def entered(name, value, unit="V", **more):
    return {"name": name, "value": value, "unit": unit, **more}


def errors(equation, *inputs):
    sheet = from_document(*document(equation, *inputs))
    return [(notice.field, notice.text()) for notice in calculate(sheet).errors]


def test_a_budget_takes_the_correction_and_the_specification_at_its_point(cast):
    standard = calibrator(cast)
    approved = voltmeter_budget(cast, standard)
    # At 4 V the correction is −4 µV, U is 20 µV, and the limit 5 ppm.
    assert output(approved)["value"] == pytest.approx(104e-6)
    assert output(approved)["u"] == pytest.approx(math.hypot(10e-6, 20e-6 / ROOT_3))
    assert approved.result["warnings"] == []
    assert [basis.record.label for basis in reliances.stored_bases(approved)] == [
        "EC-0001 v1",
        "ES-0001 v1",
    ]


def test_the_editor_offers_what_the_laboratory_s_standards_in_use_have(cast):
    calibrator(cast)
    certificate(cast, item(cast, "THEIRS", owner=cast.acme))
    retired = items.log(cast.manager, item(cast, "OLD"), "retired", day(0), "Scrapped")
    certificate(cast, retired)
    offered = registry.choices().values()
    assert [text.removeprefix("CAL-1: ").removesuffix(" (Calibrator)") for text in offered] == [
        "DC voltage, correction, with its U",
        "DC voltage, certified value, with its U",
        "DC voltage, drift, as limits",
        "DC voltage, U alone, for a formula",
        "maker's specification, as limits",
    ]


def test_a_set_gives_its_sums_to_formulas_and_the_load_counts_as_used(cast):
    weights = item(cast)
    certificate(cast, weights, members=WEIGHTS)
    limits = {"kind": "rectangular", "half_width": "1.25 * sum_U + sum_MPE"}
    draft = budget(
        cast,
        "y = m + d",
        taken("m", origin_of(weights, "value"), "L"),
        entered("d", 0, "g", components=[limits]),
        taken("sum_U", origin_of(weights, "U"), "L"),
        taken("sum_MPE", origin_of(weights, "mpe"), "L", unit="mg"),
        entered("L", 0.15, "kg"),
        unit="g",
    )
    assert output(draft)["value"] == pytest.approx(149.99992, rel=1e-12)
    assert output(draft)["u"] == pytest.approx(math.hypot(40e-6, 360e-6 / ROOT_3))
    assert approve(cast, draft).result["warnings"] == []


def test_a_thermometer_s_correction_is_a_difference_at_the_mean_of_the_readings(cast):
    thermometer = item(cast)
    rows = points((0, 0.01, 0.02), (100, 0.05, 0.04), quantity="t", unit="°C")
    certificate(cast, thermometer, points=rows)
    readings = {"name": "t", "unit": "°C", "components": [{"kind": "readings", "values": [24, 26]}]}
    correction = taken("c", origin_of(thermometer, "correction", "t"), "t")
    kelvins = output(budget(cast, "y = t + c", readings, correction, unit="K"))
    assert (kelvins["value"], kelvins["u"]) == pytest.approx((298.17, math.hypot(1, 0.02)))
    value = taken("c", origin_of(thermometer, "value", "t"), "t")
    [(field, text)] = errors("y = c", value, readings)
    assert (field, text[:34]) == ("inputs.0.at", "The uncertainty of t would be lost")


def test_drift_comes_from_the_certificates_before_and_allows_for_an_adjustment(cast):
    standard = item(cast)
    drift = taken("d", origin_of(standard, "drift", "DC voltage"), "")
    certificate(cast, standard, 30, points=points((10, 0, 1e-6, 15e-6)), due_on=day(170))
    assert "Drift needs two certificates" in errors("y = d", drift)[0][1]
    certificate(cast, standard, 130, points=points((10, 9e-6, 1e-6)))
    # 6 µV in 100 days, and the certificate is relied on for 200.
    assert output(budget(cast, "y = d", drift))["u"] == pytest.approx(12e-6 / ROOT_3)


def test_one_error_that_is_reached_twice_stays_correlated(cast):
    correction = origin_of(calibrator(cast), "correction", "DC voltage")
    inner = approve(cast, budget(cast, "y = c", taken("c", correction, "x"), entered("x", 10)))

    def difference(volts):
        inputs = [taken("a", result_of(inner, "y"), ""), taken("b", correction, "x")]
        return output(budget(cast, "y = a - b", *inputs, entered("x", volts)))["u"]

    assert difference(10) == pytest.approx(0, abs=1e-12)
    assert difference(1) == pytest.approx(math.hypot(10e-6, 2e-6))


def test_each_fault_of_a_point_is_told_beside_its_field(cast):
    correction = origin_of(calibrator(cast), "correction", "DC voltage")
    cases = {
        "CAL-1: Say which input gives the point.": ("", 1, "V"),
        "CAL-1: 11 V lies beyond the certificate, which goes from 1 V to 10 V.": ("x", 11, "V"),
        "CAL-1: The unit “A” cannot be converted to “V”.": ("x", 1, "A"),
        "The point must be an input that is entered in this budget, and y is not.": ("y", 1, "V"),
    }
    for text, (at, value, unit) in cases.items():
        inputs = taken("c", correction, at), entered("x", value, unit)
        assert errors("y = c", *inputs) == [("inputs.0.at", text)]
