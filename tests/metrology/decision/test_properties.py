from hypothesis import given, settings
from hypothesis import strategies as st

from labunc.metrology.decision import decide

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
ORDER = ["fail", "conditional_fail", "conditional_pass", "pass"]


def tenths(low, high):
    """Coarse, so that values often fall exactly on a limit."""
    return st.integers(low, high).map(lambda n: n / 10)


bands = st.one_of(
    st.sampled_from([{"method": method} for method in ("none", "rss", "dobbert")]),
    tenths(-20, 20).map(lambda r: {"method": "multiple_of_U", "r": r}),
    st.sampled_from(["consumer", "producer"]).map(
        lambda party: {"method": "specific_risk", "risk": 0.05, "protects": party}
    ),
)
results = st.one_of(
    st.fixed_dictionaries({"u": tenths(1, 5)}, optional={"dof": st.integers(1, 9)}),
    st.fixed_dictionaries({"u_relative": tenths(1, 3)}),
)


@seeded
@given(tenths(1, 50), tenths(-10, 15), tenths(16, 40), st.booleans(), bands, results)
def test_mirroring_a_case_keeps_its_verdict(document, value, lower, upper, strict, band, result):
    limits = {"lower": lower, "upper": upper, "upper_exclusive": strict}
    mirrored = {"lower": -upper, "upper": -lower, "lower_exclusive": strict}
    first = decide(document(value, band, limits=limits, **result))
    second = decide(document(-value, band, limits=mirrored, **result))
    assert (first["verdict"], first["p_conform"]) == (second["verdict"], second["p_conform"])


@seeded
@given(tenths(-30, 30), tenths(-15, 15), tenths(0, 15))
def test_a_wider_guard_band_never_makes_a_pass(document, value, w, more):
    narrow, wide = (decide(document(value, {"method": "fixed", "w": x})) for x in (w, w + more))
    assert ORDER.index(wide["verdict"]) <= ORDER.index(narrow["verdict"])


@seeded
@given(tenths(1, 50), tenths(-10, 15), tenths(16, 40), results)
def test_an_item_passes_exactly_when_its_risk_is_low_enough(document, value, lower, upper, result):
    band, limits = {"method": "specific_risk", "risk": 0.05}, {"lower": lower, "upper": upper}
    decision = decide(document(value, band, limits=limits, **result))
    assert (decision["verdict"] == "pass") == (decision["p_nonconform"] <= 0.05)
