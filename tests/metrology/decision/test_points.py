import pytest

from labunc.metrology import Refusal
from labunc.metrology.decision import decide_bound, limits_from_mpe, worst_verdict


@pytest.mark.parametrize(
    ("relation", "bound", "limits", "verdict"),
    [
        ("<", 0.1 + 0.2, {"upper": 0.3, "upper_exclusive": True}, "pass"),
        ("<", 0.31, {"upper": 0.3}, "no_statement"),
        ("<", 0.2, {"lower": 0.1, "upper": 0.3}, "no_statement"),
        ("<", 0.2, {"lower": 0.3}, "no_statement"),
        (">", 5, {"lower": 5}, "pass"),
        (">", 4, {"lower": 5}, "no_statement"),
    ],
)
def test_a_bound(relation, bound, limits, verdict):
    assert decide_bound(relation, bound, limits) == verdict


@pytest.mark.parametrize(
    ("verdicts", "overall"),
    [
        (["pass", "pass"], "pass"),
        (["pass", "conditional_pass"], "conditional_pass"),
        (["conditional_pass", None], "no_statement"),
        (["pass", "no_statement"], "no_statement"),
        (["no_statement", "conditional_fail"], "conditional_fail"),
        (["conditional_fail", "fail", None], "fail"),
        ([], "no_statement"),
    ],
)
def test_the_worst_verdict(verdicts, overall):
    assert worst_verdict(verdicts) == overall


def test_an_mpe_is_the_sum_of_its_terms():
    mpe = {"percent_of_reading": 1, "percent_of_range": 0.5, "range": 20, "offset": 0.1}
    assert limits_from_mpe(0, mpe, reading=-10) == {"lower": -0.3, "upper": 0.3, "nominal": 0}


@pytest.mark.parametrize(
    ("mpe", "reading"),
    [({}, 1), ({"percent_of_range": 1}, 1), ({"percent_of_reading": 1}, 0), ({"offset": 1}, 1e999)],
)
def test_an_mpe_without_a_size_is_refused(mpe, reading):
    with pytest.raises(Refusal):
        limits_from_mpe(0, mpe, reading)
