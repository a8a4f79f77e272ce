"""Method studies. Their published examples are in labunc/validation/examples/studies.toml."""

import math

import numpy as np
import pytest
from GTC import type_a, ureal
from scipy import stats

from labunc.metrology import Refusal, calculate
from labunc.metrology.studies import precision

GROUPS = [[10.1, 10.3, 10.2], [10.6, 10.4, 10.7], [9.9, 10.2, 10.0], [10.4, 10.3, 10.1]]
LINE = {"x": [1, 2, 3, 4, 5, 6], "y": [10.9, 19.2, 31.0, 39.1, 50.8, 59.5]}
BLANKS = [0.11, 0.15, 0.09, 0.13, 0.10, 0.14, 0.12]
ASSIGNED = {"value": 0.3, "U": 0.04, "k": 2}


def run(kind, **fields):
    return calculate({"type": kind, **fields})


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def test_unequal_groups_agree_with_scipy():
    groups = [*GROUPS, [10.5], [10.0, 10.2]]
    result, peer = run("precision", groups=groups), stats.f_oneway(*groups)
    assert (result["F"], result["p_value"]) == pytest.approx(tuple(peer))
    assert result["group_size"] == pytest.approx((15 - 41 / 15) / 5)
    assert codes(result) == []


def test_nist_smls07_keeps_its_digits_behind_thirteen_equal_ones():
    def group(tenths):
        return [float(f"1000000000000.{t}") for t in [tenths, *[tenths - 1, tenths + 1] * 10]]

    result = run("precision", groups=[group(4), *[group(3), group(5)] * 4])
    certified = {"ms_between": 0.21, "ms_within": 0.01, "F": 21}
    assert {key: result[key] for key in certified} == pytest.approx(certified, rel=1e-13)


@pytest.mark.parametrize("n", [1, 2, 3, 10])
def test_a_mean_within_one_group_averages_only_the_repeatability(n):
    result = precision.evaluate(precision.Precision(groups=GROUPS))
    s, dof = result.levels.of_mean(n)
    assert s**2 == pytest.approx(result.s_between**2 + result.s_r**2 / n)
    if n <= 3:  # GTC has Welch-Satterthwaite for sums of variances only
        means = type_a.standard_deviation(np.mean(GROUPS, axis=1))
        rest = result.s_r * math.sqrt(1 / n - 1 / 3)
        assert dof == pytest.approx((ureal(0, means, 3) + ureal(0, rest, 8)).df)


def test_groups_that_agree_better_than_their_readings_add_nothing():
    result = run("precision", groups=[[1, 3], [3.1, 1], [0.9, 3]])
    assert (result["s_between"], result["dof_intermediate"]) == (0, 3)
    assert result["s_intermediate"] == result["s_r"]


def test_equal_readings_warn_and_have_no_f():
    result = run("precision", groups=[[1, 1], [2, 2]])
    assert (result["F"], result["s_r"], codes(result)) == (None, 0, ["zero_scatter"])


@pytest.mark.parametrize(("share", "warned"), [(0.515, []), (0.517, ["outlier"])])
def test_cochrans_critical_value_for_eight_groups_of_three_is_0_516(share, warned):
    variances = [share, *[(1 - share) / 7] * 7]
    summaries = [{"mean": i, "s": math.sqrt(v), "n": 3} for i, v in enumerate(variances)]
    assert codes(run("precision", summaries=summaries)) == warned


def test_a_group_whose_mean_stands_out_is_named_and_kept():
    result = run("precision", groups=[*GROUPS, [15.0, 15.2, 15.1]])
    assert [warning["values"] for warning in result["warnings"]] == [{"number": 5}]
    assert result["n"] == 15


def test_sampling_recovers_the_variances_that_were_drawn():
    generator, count = np.random.default_rng(1), 4000
    drawn = generator.normal(100, 9, (count, 1, 1)) + generator.normal(0, 4, (count, 2, 1))
    drawn = drawn + generator.normal(0, 3, (count, 2, 2))
    result = run("sampling", targets=drawn.reshape(count, 4).tolist())
    expected = {"s_target": 9, "s_sampling": 4, "s_analysis": 3, "U_percent": 10}
    assert {key: result[key] for key in expected} == pytest.approx(expected, rel=0.04)


def test_a_negative_variance_of_sampling_counts_as_zero_and_few_targets_warn():
    result = run("sampling", targets=[[1, 3, 3, 1], [5, 7, 7, 5]])
    assert (result["s_sampling"], result["s_measurement"]) == (0, pytest.approx(math.sqrt(2)))
    assert codes(result) == ["few_results"]


def test_each_convention_has_its_own_factors():
    def limits(**fields):
        result = run("detection_limits", **fields)
        return result["convention"], result["detection"], result["quantification"]

    s, line = np.std(BLANKS, ddof=1), type_a.line_fit(*LINE.values())
    assert limits(blanks=BLANKS) == pytest.approx(("blanks", 3 * s, 10 * s))
    assert limits(blanks=BLANKS, replicates=4) == pytest.approx(("blanks", 1.5 * s, 5 * s))
    mdl = ("mdl", stats.t.ppf(0.99, 6) * s, 10 * s)
    assert limits(blanks=BLANKS, convention="mdl") == pytest.approx(mdl)
    s = math.sqrt(line.ssr / 4) / line.slope.x
    assert limits(**LINE, convention="ich_q2") == pytest.approx(("ich_q2", 3.3 * s, 10 * s))


def test_a_falling_line_has_the_limits_of_its_mirror_image():
    rising = run("detection_limits", **LINE)
    falling = run("detection_limits", x=LINE["x"], y=[-y for y in LINE["y"]])
    assert falling["quantification"] == pytest.approx(rising["quantification"])
    assert falling["critical"] == pytest.approx(rising["critical"])


@pytest.mark.parametrize(
    ("value", "score", "signal"),
    [
        (0.5, "z", "satisfactory"),
        (0.51, "z", "warning"),
        (0.6, "z", "action"),
        (0.0, "z", "action"),
        (0.35, "En", "satisfactory"),
        (0.351, "En", "action"),
    ],
)
def test_a_score_on_its_limit_is_judged_without_float_error(value, score, signal):
    result = run("scores", assigned=ASSIGNED, sigma=0.1, results=[{"value": value, "U": 0.03}])
    assert result["results"][0]["signals"][score] == signal


def test_no_coverage_factor_or_uncertainty_is_assumed():
    results = [{"value": 0.4, "U": 0.3}, {"value": 0.4}]
    with_U, without = run("scores", assigned=ASSIGNED, sigma=0.1, results=results)["results"]
    assert (with_U["zeta"], with_U["En"]) == (None, pytest.approx(0.1 / math.hypot(0.3, 0.04)))
    assert (without["En"], list(without["signals"])) == (None, ["z", "z_prime"])


@pytest.mark.parametrize(
    ("kind", "fields", "code", "field"),
    [
        ("precision", {}, "invalid_value", "groups"),
        ("precision", {"groups": [[1, 2]]}, "invalid_value", "groups"),
        ("precision", {"groups": [[1], [2]]}, "invalid_value", "groups"),
        ("precision", {"groups": [[1, 2], []]}, "invalid_value", "groups.1"),
        ("precision", {"groups": [[1e200, 2], [1, 2]]}, "invalid_value", ""),
        ("precision", {"groups": [[1e-200, 0], [0, 0]]}, "invalid_value", ""),
        ("sampling", {"targets": [[1, 2, 3, 4], [1, 2, 3]]}, "invalid_value", "targets.1"),
        ("sampling", {"targets": [[1, 2, 0, 4]] * 2, "log": True}, "outside_domain", "targets.0.2"),
        ("detection_limits", {**LINE, "blanks": BLANKS}, "invalid_value", "y"),
        ("detection_limits", {**LINE, "convention": "mdl"}, "invalid_value", "convention"),
        ("detection_limits", {"blanks": [0, 0, 0]}, "zero_scatter", "blanks"),
        ("detection_limits", {"x": [1, 2, 3], "y": [0.1, 0.2, 0.3]}, "zero_scatter", "y"),
        ("detection_limits", {"x": [1, 2, 3], "y": [1, 1, 1]}, "invalid_value", "y"),
        ("detection_limits", {"x": [1, 2, 3, 4], "y": [1, 3, 2, 4]}, "no_solution", "y"),
        ("scores", {"assigned": ASSIGNED, "results": [{"value": 1}]}, "invalid_value", "results.0"),
    ],
)
def test_refusals(kind, fields, code, field):
    with pytest.raises(Refusal) as caught:
        run(kind, **fields)
    assert (caught.value.errors[0]["code"], caught.value.errors[0]["field"]) == (code, field)
