import math

import pytest

from apps.budgets.starters.parts import budget, part, quantity


@pytest.fixture
def version(approve):
    """U = 2·√(3² + 4²) = 10, where the 4 is 2 % of b."""
    a = quantity("a", "a", 1, "g", part("normal", u=3))
    b = quantity("b", "b", 200, "g", part("normal", u=0.02, relative=True))
    return approve(budget(["y = a + b"], {"name": "y"}, a, b) | {"coverage": {"k": 2}})


@pytest.fixture
def ask(cast, browse, version):
    return lambda **query: browse(cast.assessor).get(version.url("what_if"), query)


def test_a_relative_size_is_swept_in_percent(cast, api, version, ask):
    query = {"vary": "b.0", "start": 0, "end": 4, "points": 3}
    points = api(cast.assessor).get(f"/api/v1/budgets/{version.pk}/sweep/", query).json()["points"]

    assert [point["at"] for point in points] == [0, 2, 4]
    assert [point["U"] for point in points] == pytest.approx([6, 10, 2 * math.hypot(3, 8)])
    assert ask(ask="sweep", **query).context["sweep"]["plot"].count("<circle") == 3


@pytest.mark.parametrize(
    ("target", "said"),
    [
        ("8", "from 2 % to 1.32 %. U is then 8"),  # √(4² − 3²) / 200 = 1.3229 %
        ("5", "cannot reach the target. The lowest U is 6 g"),
        ("11", "met already"),
    ],
)
def test_the_size_for_a_target(ask, target, said):
    assert said in ask(ask="target", vary="b.0", target=target).context["target"]


@pytest.mark.parametrize(
    ("query", "field"),
    [
        ({"vary": "a.0", "start": "-1", "end": "1"}, "start"),
        ({"vary": "a", "start": "1", "end": "0", "logarithmic": "on"}, "end"),
        ({"vary": "a", "start": "1", "end": "1"}, "end"),
        ({"vary": "a", "start": "-1e308", "end": "1"}, "start"),
        ({"vary": "c", "start": "1", "end": "2"}, "vary"),
    ],
)
def test_a_bad_range_is_refused_at_its_field(ask, query, field):
    assert list(ask(ask="sweep", points=5, **query).context["sweep_form"].errors) == [field]


def test_a_target_must_be_positive(ask):
    assert list(ask(ask="target", vary="a.0", target="0").context["target_form"].errors) == [
        "target"
    ]


def test_a_sweep_goes_on_past_a_point_with_no_value(cast, browse, approve):
    version = approve(
        budget(["y = 1 / a"], {"name": "y"}, quantity("a", "a", 1, None, part("normal", u=0.01)))
    )
    query = {"ask": "sweep", "vary": "a", "start": -2, "end": 2, "points": 5}
    sweep = browse(cast.analyst).get(version.url("what_if"), query).context["sweep"]
    assert sweep["has_gaps"]
    assert sweep["plot"].count("<polyline") == 2
