"""The product and sum rules. Expected values are worked by hand, or come from the budget engine."""

import math

import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.inventory.result import shares


def stated(value, percent=0, name="a", **more):
    return {"name": name, "value": value, "U_percent": percent, **more}


def source(name, *parameters, facility="A", **more):
    return {"name": name, "facility": facility, "parameters": list(parameters), **more}


def inventory(*sources, **more):
    return calculate({"type": "inventory", "sources": list(sources), **more})


def one(*parameters, **more):
    return inventory(source("s", *parameters, **more), gwp_set="AR5")["sources"]["s"]


def codes(result):
    return [warning["code"] for warning in result["warnings"]]


def fault(*sources, **more):
    with pytest.raises(Refusal) as caught:
        inventory(*sources, **more)
    return [(error["field"], error["code"]) for error in caught.value.errors]


def with_units(*units):
    return [stated(1, name=f"p{n}", unit=unit) for n, unit in enumerate(units)]


GAS, SHARED = stated(2, 5, "gas"), {"factor": "gas"}


def test_five_readings_give_2_8_percent():
    result = inventory(source("s", {"name": "fuel", "readings": [5.1, 5.1, 5.2, 4.9, 5.0]}))
    assert result["total"]["U_percent"] == pytest.approx(
        100 * 2.776445 * math.sqrt(0.013 / 5) / 5.06
    )
    assert result["total"]["display"]["U_percent"] == "2.8"


def test_both_figures_are_the_law_of_propagation():
    def by_budget(model):
        given = {"a": (1000, 2), "b": (-300, 3), "c": (2.8, 40), "f": (2, 5), "g": (2, 5)}
        inputs = [
            {"name": n, "value": x, "components": [{"kind": "normal", "u": abs(x) * p / 200}]}
            for n, (x, p) in given.items()
        ]
        budget = {"model": [model], "outputs": [{"name": "E"}], "inputs": inputs}
        return calculate({"type": "budget", "coverage": {"k": 2}, **budget})["outputs"]["E"]

    result = inventory(
        source("boiler", stated(1000, 2), SHARED),
        source("export", stated(-300, 3), SHARED, facility="B"),
        source("lagoon", stated(2.8, 40), facility="B", gwp=28),
        factors=[GAS],
    )
    total, correlated = result["total"], by_budget("E = a*f + b*f + 28*c")
    assert (total["emission"], total["U_correlated"]) == pytest.approx((1478.4, correlated["U"]))
    assert total["U"] == pytest.approx(by_budget("E = a*f + b*g + 28*c")["U"])
    assert result["facilities"]["B"]["U_percent"] == pytest.approx(
        100 * math.hypot(6 * math.hypot(3, 5), 31.36) / 521.6
    )
    expected = sorted(row["share_percent"] for row in correlated["rows"] if row["input"] != "g")
    assert sorted(share for *_, share in shares(result)) == pytest.approx(expected)
    assert "shared_factor" in codes(result)


def test_a_total_of_zero_has_only_an_absolute_uncertainty():
    result = inventory(*(source(str(x), stated(x, 10)) for x in (0.1, 0.2, -0.3)))
    total = result["total"]
    assert (total["emission"], total["U_percent"], total["U_percent_correlated"]) == (0, None, None)
    assert total["U"] == pytest.approx(math.sqrt(0.0014))
    assert "zero_total" in codes(result)


def test_a_zero_value_keeps_the_percentage_and_adds_nothing():
    found = one(stated(0, 3), stated(7, 4, "b"))
    assert (found["emission"], found["U"], found["U_percent"]) == (0, 0, 5)


def test_a_factor_used_twice_is_squared():
    result = inventory(source("s", SHARED, SHARED), factors=[GAS])
    for figures in (result["total"], result["sources"]["s"]):
        assert figures["emission"] == 4
        assert (figures["U_percent"], figures["U_percent_correlated"]) == pytest.approx(
            (50**0.5, 10)
        )
    assert {"shared_factor", "repeated_factor"} <= set(codes(result))


@pytest.mark.parametrize(
    ("certificate", "percent"),
    [
        ({"U_percent": 0.5, "k": 2}, 0.5),
        ({"U_percent": 0.9, "k": 3}, 0.6),
        ({"U_percent": 1, "confidence": 0.95}, 1),
        ({"U_percent": 1, "confidence": 0.99}, 1.959964 / 2.575829),
        ({"U": 40, "unit": "kg", "k": 2}, 0.2),
    ],
)
def test_a_certificate_is_taken_to_95_percent(certificate, percent):
    found = one({"name": "m", "value": 20, "unit": "t", "certificate": certificate})
    assert found["U_percent"] == pytest.approx(percent)


@pytest.mark.parametrize(
    ("units", "tonnes"),
    [
        (["t", "MJ/kg", "tCO2/TJ"], 1e-3),
        (["Nm³", "MJ/Nm3", "kg CH4/TJ"], 28e-9),
        (["천N㎥", "MJ/N㎥", "㎏CO₂/TJ", "%"], 1e-8),
        (["kL", "MJ/L", "kgN2O/TJ"], 265e-6),
        (["MWh", "t CO₂-eq/MWh"], 1),
        (["kWh", "tCO2e/MWh"], 1e-3),
        (["GJ", "kg CO2 eq/kWh"], 1 / 3.6),
        (["kt", "TJ/Gg", "tC/TJ", "tCO2/tC"], 1),
        (["Gcal", "kg-CO2/GJ"], 4.1868e-3),
        (["toe", "kg TJ⁻¹"], 41.868e-6),
        (["m3", "mg BOD/L", "kg CH4/kg BOD"], 28e-6),
        (["Gg CO2"], 1e3),
    ],
)
def test_units_are_followed_to_tonnes_of_co2_equivalent(units, tonnes):
    assert one(*with_units(*units))["emission"] == pytest.approx(tonnes, rel=1e-12)


@pytest.mark.parametrize(
    ("units", "more", "code"),
    [
        (["t", "tCO2/TJ"], {}, "unit_mismatch"),
        (["m3", "MJ/Nm3", "tCO2/TJ"], {}, "unit_mismatch"),
        (["ton", "tCO2/t"], {}, "unit_mismatch"),
        (["TJ", "kg CH4/TJ"], {"gas": "CO2"}, "unit_mismatch"),
        (["TJ", "tC/TJ"], {"gas": "CO2"}, "unit_mismatch"),
        (["t CO2-eq"], {"gwp": 28}, "unit_mismatch"),
        (["TJ", "tC/TJ"], {}, "unknown_gas"),
        (["kg"], {"gas": "SF6"}, "unknown_gas"),
    ],
)
def test_units_that_do_not_lead_there_are_refused(units, more, code):
    [(_, found)] = fault(source("s", *with_units(*units), **more), gwp_set="AR5")
    assert found == code


@pytest.mark.parametrize(("name", "total"), [("SAR", 331), ("AR4", 323), ("AR5", 293)])
def test_warming_potentials_come_from_the_set_or_the_inventory(name, total):
    sources = [source(gas, stated(1, unit="t"), gas=gas) for gas in ("CH₄", "n2o", "HFC-134a")]
    converted = source("converted", stated(5, unit="tCO2eq"), gas="CH4")
    result = inventory(*sources, converted, gwp_set=name, gwps={"HFC134a": 1300})
    assert result["total"]["emission"] == total + 1305


@pytest.mark.parametrize(
    ("parameter", "field", "code"),
    [
        ({"factor": "oil"}, "factor", "unknown_name"),
        ({"factor": "gas", "value": 1}, "factor", "invalid_value"),
        ({"name": "b", "value": 1}, "U_percent", "invalid_value"),
        ({"name": "b", "U_percent": 1}, "value", "invalid_value"),
        ({"name": "b", "readings": [-1, 1]}, "readings", "invalid_value"),
        ({"name": "b", "value": 1, "certificate": {"U": 1}}, "certificate.k", "invalid_value"),
        (stated(1, -1, "b"), "U_percent", "invalid_value"),
        (stated(1), "name", "invalid_value"),
    ],
)
def test_a_faulty_parameter_is_named(parameter, field, code):
    found = fault(source("s", stated(1), parameter), factors=[GAS])
    assert found == [(f"sources.0.parameters.1.{field}", code)]


def test_names_are_distinct_and_numbers_finite():
    twice = source("s", stated(1))
    assert fault(twice, twice) == [("sources.1.name", "invalid_value")]
    assert fault(twice, factors=[GAS, GAS]) == [("factors.1.name", "invalid_value")]
    assert fault(source("s", stated(1e200), stated(1e200, name="b")))[0][0] == "sources.0"


def test_doubtful_parameters_warn():
    result = inventory(
        source("s", stated(1, 61, unit="t"), {"name": "r", "readings": [2, 2]}),
        source("t", {"name": "c", "value": 1, "certificate": {"U": 0.1, "k": 2.26}}),
        source("u", {"name": "r", "unit": "t", "readings": [5.0, 5.1, 5.0, 5.1, 5.0, 9.0]}),
        factors=[GAS],
    )
    doubts = ["large_uncertainty", "zero_scatter", "outlier", "unusual_k", "units_not_checked"]
    assert codes(result) == ["no_emission_factor", "unused_factor", *doubts]


def test_more_sources_than_a_budget_has_inputs():
    sources = [source(f"s{n}", stated(1, 3), SHARED) for n in range(900)]
    total = inventory(*sources, factors=[GAS])["total"]
    assert total["U_percent"] == pytest.approx(math.hypot(3, 5) / 30)
    assert total["U_percent_correlated"] == pytest.approx(math.hypot(3 / 30, 5))


def simulated(*sources, **more):
    return inventory(*sources, monte_carlo={"trials": 200_000, "seed": 1}, **more)["total"]


def test_monte_carlo_draws_a_shared_factor_once():
    total = simulated(*(source(str(n), stated(1, 3), SHARED) for n in range(9)), factors=[GAS])
    assert total["monte_carlo"]["percent"] == pytest.approx([-(26**0.5), 26**0.5], rel=0.015)
    assert total["monte_carlo"]["agrees"]


def test_monte_carlo_draws_readings_from_students_t():
    total = simulated(source("s", {"name": "r", "readings": [9, 10, 11]}))["monte_carlo"]
    assert (total["half_width"], total["u"]) == (pytest.approx(4.302653 / 3**0.5, rel=0.02), None)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_lognormal_keeps_its_mean_and_its_sign(sign):
    found = simulated(source("s", stated(sign * 10, 100, distribution="lognormal")))["monte_carlo"]
    sigma = math.sqrt(math.log(1 + 1 / 1.96**2))
    ends = sorted(sign * 10 * math.exp(z * sigma - sigma**2 / 2) for z in (-1.96, 1.96))
    assert found["symmetric"] == pytest.approx(ends, rel=0.01)
    assert (found["mean"], found["agrees"]) == (pytest.approx(sign * 10, rel=0.005), False)


def test_monte_carlo_of_exact_sources_is_their_sum():
    found = simulated(source("s", stated(3)), source("t", stated(0, 5)))["monte_carlo"]
    assert (found["symmetric"], found["agrees"]) == ([3, 3], True)
