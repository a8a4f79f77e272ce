import json
import math

import pytest

from labunc.notices import Refusal
from labunc.validation import comparison
from labunc.validation.cases import Case, Figure


@pytest.fixture
def check(monkeypatch):
    """The outcome of one figure, when the engine gives or raises `answer`."""

    def checked(answer, *figures):
        def calculate(document):
            if isinstance(answer, Exception):
                raise answer
            return answer

        monkeypatch.setattr(comparison, "calculate", calculate)
        outcome = comparison.check(Case("id", {}, {}, "source", {}, list(figures)))
        return json.loads(json.dumps(outcome, allow_nan=False))

    return checked


@pytest.mark.parametrize(
    ("answer", "figure", "passes"),
    [
        ({"a": [0, 1.25]}, Figure("a.1", 1, 0.25), True),
        ({"a": 1.26}, Figure("a", 1, 0.25), False),
        ({"a": 0.74}, Figure("a", 1, 0.25), False),
        ({"a": math.nan}, Figure("a", 1, 0.25), False),
        ({"a": True}, Figure("a", 1, 0.25), False),
        ({"a": None}, Figure("a", 0, 0.25), False),
        ({"a": None}, Figure("a", "none"), True),
        ({}, Figure("a", "none"), False),
        ({"a": None}, Figure("a.b", "none"), False),
        ({"a": 0}, Figure("a", False), False),
        ({"a": "0.1"}, Figure("a", "0.10"), False),
        ({"warnings": [{"code": "x"}, {"code": "y"}]}, Figure("warning", "y"), True),
        ({"warnings": [{"code": "x"}]}, Figure("warning", "y"), False),
        ({"warnings": [{"code": "x"}]}, Figure("refusal", "x"), False),
        (Refusal.of("x", "No."), Figure("refusal", "x"), True),
        (Refusal.of("y", "No."), Figure("refusal", "x"), False),
        (ZeroDivisionError(), Figure("refusal", "x"), False),
    ],
)
def test_a_figure_passes_only_as_expected(check, answer, figure, passes):
    assert check(answer, figure)["passed"] is passes


def test_one_wrong_figure_or_none_at_all_fails_the_case(check):
    assert not check({"a": 1, "b": 2}, Figure("a", 1, 0), Figure("b", 1, 0))["passed"]
    assert not check({})["passed"]


def test_a_crash_is_a_failure_that_names_its_cause(check):
    outcome = check(ImportError("no scipy"), Figure("a", 1, 0.25))
    assert not outcome["passed"]
    assert "ImportError('no scipy')" in outcome["problems"][0]["message"]
    assert outcome["figures"][0]["computed"] is None
