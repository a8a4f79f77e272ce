import json

import pytest
from scipy.stats import norm, t

from apps.decisions.characteristics import checked
from apps.decisions.conformity import assess
from apps.decisions.models import RuleVersion, SpecificationVersion
from tests.support import refused

ONE_U = {"method": "multiple_of_U", "r": 1}


def judge(item, result, unit, nominal=None, band=ONE_U, band_unit="", rounding="half_up", **rule):
    (item,) = SpecificationVersion(characteristics=checked([{"name": "x", **item}])).items
    rule = RuleVersion(document={"guard_band": band, **rule}, unit=band_unit)
    result = result if isinstance(result, dict) else {"value": result, "u": 0.001}
    return assess(rule, item, result, unit, nominal, rounding)


def limits(outcome):
    return outcome["specification"]["lower"], outcome["specification"]["upper"]


def test_methane_in_another_unit():
    result = {"value": 4424, "u": 32, "k": 2.11, "dof": 17}
    item = {"unit": "µmol/mol", "upper": 4.45}
    outcome = judge(item, result, "nmol/mol", statement="non_binary")
    assert (outcome["verdict"], limits(outcome)) == ("conditional_pass", (None, 4450))
    assert outcome["risk"]["probability"] == pytest.approx(t.sf(26 / 32, 17))
    assert outcome["global_risk"] is None
    assert json.loads(json.dumps(outcome, allow_nan=False)) == outcome


@pytest.mark.parametrize(
    ("item", "value", "unit", "nominal", "expected"),
    [
        ({"unit": "°C", "lower": 2, "upper": 8}, 41, "°F", None, (35.6, 46.4)),
        ({"unit": "°C", "applies_to": "error", "upper": 5}, 1, "K", None, (None, 5)),
        ({"unit": "Δ°C", "lower": 5}, 1, "°C", None, (5, None)),
        ({"unit": "°C", "mpe": {"offset": 0.5}}, 68, "°F", 68, (67.1, 68.9)),
        ({"unit": "g", "nominal": 1, "mpe": {"offset": 0.01}}, 999, "mg", 7, (990, 1010)),
        (
            {"unit": "V", "mpe": {"percent_of_reading": 1, "percent_of_range": 0.1, "range": 20}},
            *(-5100, "mV", -5000, (-5071, -4929)),
        ),
        (
            {
                "unit": "°C",
                "applies_to": "error",
                "mpe": {"offset": 0.3, "percent_of_reading": 0.5},
            },
            *(0.1, "K", 373.15, (-0.8, 0.8)),
        ),
        ({"unit": "°C", "applies_to": "error", "mpe": {"offset": 1}}, 0, "°F", None, (-1.8, 1.8)),
        ({"unit": "°C", "mpe": {"offset": 0.5}}, 70, "°F", 70, (69.1, 70.9)),
        ({"upper": 7}, 1, None, None, (None, 7)),
    ],
)
def test_limits_at_a_point(item, value, unit, nominal, expected):
    assert limits(judge(item, value, unit, nominal)) == expected


@pytest.mark.parametrize(
    ("own", "unit"),
    [("mm", "g"), ("%", ""), ("", "%"), ("mm", None), ("µmol/mol", "mg/kg"), ("mL/L", "㎎/㎏")],
)
def test_units_that_do_not_convert_are_refused(own, unit):
    with refused("unit_mismatch"):
        judge({"unit": own, "upper": 1}, 0.5, unit)


def test_a_point_without_the_nominal_that_its_limits_need_is_refused():
    with refused("invalid_value", "Give its nominal value"):
        judge({"applies_to": "error", "mpe": {"percent_of_reading": 1}}, 0.1, "")


def test_a_fixed_band_converts_by_scale_alone():
    band = {"method": "fixed", "w": 0.9}
    outcome = judge({"unit": "K", "upper": 303.15}, 29.6, "°C", band=band, band_unit="°F")
    assert (outcome["verdict"], outcome["acceptance"]["upper"]) == ("fail", pytest.approx(29.5))
    with refused("unit_mismatch", "unit is missing"):
        judge({"unit": "%", "upper": 3}, 1, "%", band=band)


@pytest.mark.parametrize(
    "prior", [{"kind": "normal", "mean": 1, "sd": 0.5}, {"kind": "gamma", "shape": 4, "rate": 4}]
)
def test_the_global_risk_does_not_depend_on_the_unit(prior):
    item = {"unit": "mm", "upper": 2, "prior": prior}
    in_mm = judge(item, {"value": 1, "u": 0.25}, "mm")["global_risk"]
    assert in_mm["consumer"] > 1e-5
    assert judge(item, {"value": 1000, "u": 250}, "µm")["global_risk"] == pytest.approx(in_mm)


def test_a_global_rule_brings_its_worst_case():
    outcome = judge({"lower": -1, "upper": 1}, {"value": 0.9, "u": 0.1}, "", band={"method": "rss"})
    assert 0 < outcome["global_risk"]["worst_consumer"] < 0.02
    assert outcome["risk"]["probability"] == pytest.approx(norm.sf(1))


@pytest.mark.parametrize(("rounding", "verdict"), [("half_up", "pass"), ("up", "fail")])
def test_the_laboratory_s_rounding_decides_on_printed_figures(rounding, verdict):
    result = {"value": 0.88, "u": 0.061}
    outcome = judge({"upper": 1}, result, "", rounding=rounding, decides_on="printed")
    assert outcome["verdict"] == verdict


@pytest.mark.parametrize(
    ("bound", "value", "verdict"),
    [("<", 500, "pass"), ("<", 501, "no_statement"), (">", 1, "no_statement")],
)
def test_a_bound_has_the_same_shape_as_a_result(bound, value, verdict):
    item = {"unit": "mg/L", "upper": 0.5}
    outcome = judge(item, {"bound": bound, "value": value}, "µg/L")
    assert (outcome["verdict"], outcome["risk"]) == (verdict, None)
    assert outcome.keys() == judge(item, 1, "µg/L").keys()


@pytest.mark.parametrize(
    ("items", "saying"),
    [
        ([], "At least 1"),
        ([{"name": str(n), "upper": 1} for n in range(101)], "At most 100"),
        ([{"name": "a"}], "Give a lower limit"),
        ([{"name": " ", "upper": 1}], ""),
        ([{"name": "a", "lower": 2, "upper": 1}], "above the lower"),
        ([{"name": "a", "upper": 1, "mpe": {"offset": 1}}], "not both"),
        ([{"name": "a", "upper": 1}, {"name": "A ", "upper": 2}], "this name already"),
        ([{"name": "a", "nominal": 1e40, "mpe": {"offset": 1e-9}}], "above the lower"),
        (
            [{"name": "a", "mpe": {"offset": 1}, "prior": {"kind": "normal", "mean": 0, "sd": 1}}],
            "needs a nominal",
        ),
    ],
)
def test_faulty_characteristics(items, saying):
    with refused("invalid_value", saying):
        checked(items)


def test_a_centred_population_needs_a_centre():
    with refused("rule_not_applicable", "nominal"):
        checked([{"name": "a", "upper": 1, "prior": {"kind": "in_tolerance", "probability": 0.9}}])
