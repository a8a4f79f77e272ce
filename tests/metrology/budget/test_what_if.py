from math import hypot, sqrt

import pytest

from labunc.metrology.budget import size_for_target, sweep


@pytest.fixture
def document(budget):
    a = {"value": 10, "components": [{"kind": "rectangular", "half_width": 1, "relative": True}]}
    return budget("y = a + b", {"a": a, "b": (0, 3)}, coverage={"k": 2})


def test_a_relative_component_follows_the_swept_value(document):
    points = sweep(document, "y", "a", [0, 6])
    assert [(p["value"], p["U"]) for p in points] == [(0, 6), (6, pytest.approx(2 * sqrt(21)))]


def test_a_size_is_swept_as_it_is_stated(document):
    [point] = sweep(document, "y", "a", [0.3], component=0)
    assert point["u"] == pytest.approx(sqrt(12))


def test_a_point_outside_the_domain_does_not_spoil_the_others(budget):
    bad, good = sweep(budget("y = 1 / x", {"x": (1, 0.1)}), "y", "x", [0, 2])
    assert (bad["errors"][0]["code"], good["u"]) == ("outside_domain", pytest.approx(0.025))


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        (("z", "a", [1]), "output"),
        (("y", "z", [1]), "input"),
        (("y", "a", [1], 1), "component"),
        (("y", "a", [-1], 0), "points"),
        (("y", "a", [float("nan")]), "points"),
        (("y", "a", [1] * 501), "points"),
    ],
)
def test_bad_sweeps(document, refused, arguments, field):
    assert refused(document, *arguments, by=sweep)[1] == field


@pytest.mark.parametrize(
    ("target", "reachable", "met", "u"),
    [(10, True, False, 4), (5, False, False, 0), (20, True, True, 10 / sqrt(3))],
)
def test_size_for_a_target(document, target, reachable, met, u):
    found = size_for_target(document, "y", "a", 0, target)
    assert (found["reachable"], found["already_met"]) == (reachable, met)
    assert (found["size"], found["U"]) == pytest.approx((u * sqrt(3) / 10, 2 * hypot(u, 3)))


def test_the_lowest_U_is_not_at_zero_when_k_rises(budget):
    b = {"value": 0, "components": [{"kind": "student_t", "u": 1, "dof": 1}]}
    found = size_for_target(budget("y = a + b", {"a": (0, 3), "b": b}), "y", "a", 0, 1)
    # dof = u⁴, so U is least where the dof just reach 6, with k = 2.4469; at size zero it is 12.71.
    assert not found["reachable"]
    assert (found["size"], found["U"]) == pytest.approx(
        (sqrt(sqrt(6) - 1), 2.4469 * 6**0.25), rel=1e-4
    )
