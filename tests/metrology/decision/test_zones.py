from math import sqrt

import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.decision import coverage_probability, decide

ONE_U = {"method": "multiple_of_U", "r": 1}
NON_BINARY = {"statement": "non_binary"}


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("value", "inclusive", "exclusive"),
    [
        (0.79, "pass", "pass"),
        (0.8, "pass", "conditional_pass"),
        (1, "conditional_pass", "conditional_fail"),
        (1.2, "conditional_fail", "fail"),
        (1.21, "fail", "fail"),
    ],
)
def test_non_binary_zones(document, sign, value, inclusive, exclusive):
    assert decide(document(sign * value, ONE_U, rule=NON_BINARY))["verdict"] == inclusive
    limits = {"lower": -1, "upper": 1, "upper_exclusive" if sign > 0 else "lower_exclusive": True}
    result = decide(document(sign * value, ONE_U, rule=NON_BINARY, limits=limits))
    assert result["verdict"] == exclusive
    assert result["risk"]["kind"] == ("false_accept" if "pass" in exclusive else "false_reject")


def test_the_result_describes_the_zones(document):
    result = decide(document(0, ONE_U, rule=NON_BINARY))
    assert (result["U"], result["tur"]) == (0.2, 5)
    assert result["guard_band"] == {"lower": 0.2, "upper": 0.2}
    assert result["acceptance"] == {"lower": -0.8, "upper": 0.8}
    assert result["conditional_pass"] == {"lower": -1, "upper": 1}
    assert result["conditional_fail"] == {"lower": -1.2, "upper": 1.2}


@pytest.mark.parametrize(
    ("value", "upper", "u", "verdict"),
    [
        (0.2, 0.3, 0.05, "pass"),
        (1000.2 - 1000, 0.3, 0.05, "pass"),
        (0.2 + 1e-11, 0.3, 0.05, "fail"),
        (10_000_000.000_008, 10_000_000.000_010, 1e-6, "pass"),
        (10_000_000.000_008_01, 10_000_000.000_010, 1e-6, "fail"),
        (429_228_004_229_873.2, 429_228_004_229_873.4, 0.1, "pass"),
        (429_228_004_229_873.25, 429_228_004_229_873.4, 0.1, "fail"),
        (2.1e-20, 3e-20, 5e-21, "fail"),
    ],
)
def test_only_float_error_is_forgiven(document, value, upper, u, verdict):
    assert decide(document(value, ONE_U, u=u, limits={"upper": upper}))["verdict"] == verdict


@pytest.mark.parametrize(
    ("band", "u"),
    [
        (ONE_U, 0.5),
        ({"method": "rss"}, 0.6),
        ({"method": "dobbert"}, 1),
        ({"method": "specific_risk", "risk": 0.05}, 0.55),
    ],
)
def test_nothing_passes_where_guard_bands_meet(document, band, u):
    result = calculate(document(0, band, u=u))
    assert (result["verdict"], result["acceptance"]) == ("fail", None)
    assert result["global_risk"]["worst_consumer"] == 0
    assert "empty_acceptance" in codes(result)
    assert decide(document(0, band, u=u, rule=NON_BINARY))["verdict"] == "conditional_pass"


def test_global_guard_bands(document):
    result = decide(document(0.86, {"method": "rss"}, u=0.25))
    assert result["acceptance"]["upper"] == pytest.approx(sqrt(0.75))
    assert "high_specific_risk" in codes(result)
    assert decide(document(0, {"method": "dobbert"}, u=0.05))["acceptance"]["upper"] == 1


@pytest.mark.parametrize(
    ("action", "verdicts"),
    [
        ("no_statement", ["no_statement"] * 2),
        ("fail", ["fail"] * 2),
        ("guard_band_U", ["pass", "fail"]),
    ],
)
def test_below_the_least_tur(document, action, verdicts):
    rule = {"min_tur": 3, "when_tur_unmet": action}
    results = [calculate(document(value, u=0.2, rule=rule)) for value in (0.6, 0.61)]
    assert [result["verdict"] for result in results] == verdicts
    assert "tur_unmet" in codes(results[0])


@pytest.mark.parametrize(
    "limits", [{"lower": 999.7, "upper": 1000.3}, {"lower": 999.7, "nominal": 1000}]
)
def test_a_tur_that_equals_the_least_meets_it(document, limits):
    rule = {"min_tur": 3, "when_tur_unmet": "fail"}
    assert decide(document(1000, u=0.05, limits=limits, rule=rule))["verdict"] == "pass"
    assert decide(document(1000, u=0.0500001, limits=limits, rule=rule))["verdict"] == "fail"


def test_printed_and_unrounded_figures(document):
    unrounded = decide(document(1.004))
    printed = decide(document(1.004, rule={"decides_on": "printed"}))
    assert (unrounded["verdict"], printed["verdict"], printed["value"]) == ("fail", "pass", 1)
    for result, other in ((unrounded, "pass"), (printed, "fail")):
        (warning,) = result["warnings"]
        assert (warning["code"], warning["values"]) == ("rounding_matters", {"verdict": other})


@pytest.mark.parametrize(("rounding", "verdict"), [("half_up", "pass"), ("up", "fail")])
def test_the_printed_U_sets_the_guard_band(document, rounding, verdict):
    case = document(0.8, ONE_U, u=0.101, rounding=rounding, rule={"decides_on": "printed"})
    assert decide(case)["verdict"] == verdict


@pytest.mark.parametrize(
    ("stated", "U", "warned"),
    [
        ({"k": 1}, 0.2, True),
        ({"k": 3}, 0.2, True),
        ({"k": 2.28}, 0.228, False),
        ({"k": 2.78, "dof": 4}, 0.278, False),
        ({"k": 1.96, "probability": 0.95}, 0.196, False),
        ({"k": 1, "probability": coverage_probability(1)}, 0.2, True),
        ({"k": 3, "probability": coverage_probability(3)}, 0.2, True),
        ({"probability": 0.99, "dof": 4}, 0.2776445, True),
    ],
)
def test_re_expansion(document, stated, U, warned):
    result = decide(document(0, ONE_U, **stated))
    assert result["guard_band"]["upper"] == result["U"] == pytest.approx(U)
    assert ("re_expanded" in codes(result)) == warned


def test_an_asymmetric_interval_faces_each_limit(document):
    result = decide(document(0.5, ONE_U, interval=[0.4, 0.8]))
    assert result["acceptance"] == {"lower": -0.9, "upper": 0.7}


@pytest.mark.parametrize(
    ("changes", "code", "field"),
    [
        ({"limits": {}}, "invalid_value", "specification.upper"),
        ({"limits": {"lower": 1, "upper": 1}}, "invalid_value", "specification.upper"),
        ({"u": 0}, "invalid_value", "result.u"),
        ({"u_relative": 0.1}, "invalid_value", "result.u_relative"),
        ({"distribution": "lognormal"}, "invalid_value", "result.u_relative"),
        ({"interval": [1, 2]}, "invalid_value", "result.interval"),
        ({"band": {"method": "fixed"}}, "invalid_value", "rule.guard_band.w"),
        ({"band": {"method": "none", "r": 1}}, "invalid_value", "rule.guard_band.r"),
        ({"rule": {"min_tur": 3}}, "invalid_value", "rule.when_tur_unmet"),
        ({"prior": {"kind": "normal", "mean": 0}}, "invalid_value", "prior.sd"),
        ({"rule": NON_BINARY}, "rule_not_applicable", "rule.statement"),
        ({"band": {"method": "global_risk", "risk": 0.02}}, "rule_not_applicable", "prior"),
        (
            {"band": {"method": "dobbert"}, "limits": {"upper": 1}},
            "rule_not_applicable",
            "rule.guard_band",
        ),
        (
            {"rule": {"min_tur": 3, "when_tur_unmet": "fail"}, "limits": {"upper": 1}},
            "rule_not_applicable",
            "specification.nominal",
        ),
    ],
)
def test_refusals_name_the_place(document, changes, code, field):
    with pytest.raises(Refusal) as refusal:
        calculate(document(**changes))
    assert [(e["code"], e["field"]) for e in refusal.value.errors] == [(code, field)]


@pytest.mark.parametrize(("r", "w"), [(-1, 0.4), (0.5, 0.4), (1.5, 0.6)])
def test_an_unmet_tur_never_narrows_the_guard_band(document, r, w):
    rule = {"min_tur": 3, "when_tur_unmet": "guard_band_U"}
    result = calculate(document(0.5, {"method": "multiple_of_U", "r": r}, u=0.2, rule=rule))
    assert result["guard_band"] == pytest.approx({"lower": w, "upper": w})
    assert result["verdict"] == ("fail" if r > 1 else "pass")
