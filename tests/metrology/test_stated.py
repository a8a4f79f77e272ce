import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labunc.metrology import Refusal, decision
from labunc.metrology.capability import Capability
from labunc.metrology.schema import parse
from labunc.metrology.stated import Stated

SKEWED = Stated(
    10.0,
    0.2,
    0.55,
    0.95,
    quantiles={"probabilities": [0.025, 0.5, 0.975], "values": [9.8, 10, 10.55]},
)


def fixed_k(k, dof):
    return Stated.by_first_order({"value": 1, "U": 0.1, "k": k, "dof": dof, "probability": None})


@pytest.mark.parametrize(
    ("k", "dof", "level"), [(2, None, "95"), (2, 10, "95"), (2, 2, "81.6"), (3, None, "99.73")]
)
def test_a_fixed_k_states_the_level_that_it_has(k, dof, level):
    # For 2 dof the level is k / sqrt(2 + k^2).
    assert fixed_k(k, dof).display()["level"] == level


def test_a_given_k_implies_its_degrees_of_freedom():
    assert Stated.as_given(1, 0.1, 2, 0.95).dof is None
    assert Stated.as_given(1, 0.1, 2.776, 0.95).dof == pytest.approx(4, abs=0.01)  # GUM table G.2
    with pytest.raises(Refusal, match="too small"):
        Stated.as_given(1, 0.1, 1, 0.95)


def test_an_asymmetric_interval_is_printed_as_such():
    shown = SKEWED.display()
    assert (shown["value"], shown["U"], shown["below"], shown["above"]) == (
        "10.00",
        "",
        "0.20",
        "0.55",
    )


@pytest.mark.parametrize(
    ("U", "cmc", "printed"),
    [
        (0.05, 0.0624, "0.063"),
        (0.06245, 0.0624, "0.063"),
        (0.07, 0.0624, "0.070"),
        (0.05, 0.06, "0.060"),
    ],
)
def test_the_decision_uses_the_U_that_the_cmc_raised(U, cmc, printed):
    raised = Stated.as_given(1, U, 2, 0.95).at_least(cmc)
    assert raised.display()["U"] == printed
    assert raised.for_decision()["u"] == pytest.approx(float(printed) / 2)


def test_the_cmc_widens_only_the_short_side_of_a_sample():
    raised = SKEWED.at_least(0.4)
    assert (raised.below, raised.above) == (0.4, 0.55)
    assert raised.quantiles["values"] == pytest.approx([9.6, 10, 10.55])


@settings(derandomize=True, max_examples=300)
@given(st.floats(1e-4, 1e4), st.floats(0.5, 2), st.floats(0.5, 2), st.booleans())
def test_no_side_is_ever_printed_below_the_cmc(cmc, below, above, up):
    shown = Stated(0, cmc * below, cmc * above, 0.95).at_least(cmc, up=up).display(up=up)
    assert min(float(shown["below"]), float(shown["above"])) >= cmc * (1 - 1e-11)


def test_a_cmc_is_constant_plus_proportional_within_its_range():
    ranges = [
        {"low": 0.5, "high": 100, "constant": 0.05, "percent": 0.0001},
        {"low": 100, "high": 500, "constant": 0.3},
    ]
    blocks = parse(Capability, {"unit": "mm", "cmc_unit": "µm", "ranges": ranges})
    assert blocks.cmc(5, "cm", "nm") == pytest.approx(50 + 50)
    assert blocks.cmc(100, "mm", "µm") == pytest.approx(0.3)
    assert blocks.cmc(501, "mm", "µm") is None


def decided(stated, upper, **rule):
    rule = {"guard_band": {"method": "multiple_of_U", "r": 1}, **rule}
    document = {"result": stated.for_decision(), "specification": {"upper": upper}, "rule": rule}
    return decision.decide(document)


HEAVY_TAILS = {
    "probabilities": [0.005, 0.025, 0.5, 0.975, 0.995],
    "values": [-0.0992, -0.043, 0, 0.043, 0.0992],
}


@pytest.mark.parametrize("shape", [{"k": 9.925, "dof": 2}, {"quantiles": HEAVY_TAILS}])
def test_a_result_at_99_percent_is_not_re_expanded_to_below_the_cmc(shape):
    raised = Stated(0.0, 0.0992, 0.0992, 0.99, **shape).at_least(0.07)
    assert 0.07 <= decided(raised, 1)["U"] < 0.075


def test_the_printed_figures_that_decide_are_those_of_the_certificate():
    table = {"probabilities": [0.025, 0.5, 0.975], "values": [9.954, 10.044, 10.244]}
    stated = Stated(10.044, 0.09, 0.2, 0.95, quantiles=table)
    assert (stated.display()["value"], stated.display()["above"]) == ("10.044", "0.20")
    found = decided(stated, 10.242, decides_on="printed")
    assert (found["value"], found["verdict"]) == (10.044, "fail")
