"""Slips that would give a wrong total, and sound sources that look like them."""

import pytest

from labunc.metrology import Refusal, calculate


def inventory(*parameters, gwp_set="AR5", **source):
    """A parameter is (name, value, unit), with perhaps its category."""
    keys = ("name", "value", "unit", "category")
    listed = [dict(zip(keys, given, strict=False), U_percent=1) for given in parameters]
    sources = [{"name": "s", "facility": "A", "parameters": listed, **source}]
    return calculate({"type": "inventory", "gwp_set": gwp_set, "sources": sources})


def questions(result):
    return [(w["code"], *w["fields"]) for w in result["warnings"] if "fields" in w]


COAL, ENERGY, FACTOR = ("coal", 3000, "t"), ("fuel", 10, "TJ"), ("factor", 56.1, "tCO2/TJ")


@pytest.mark.parametrize(
    ("parameters", "gas", "code", "field"),
    [
        ([COAL], None, "no_emission_factor", "0.value"),
        ([COAL], "CO2", "no_emission_factor", "0.value"),
        ([(*COAL, "activity")], "CH4", "no_emission_factor", "0.value"),
        ([COAL, ("산화계수", 0.98, None)], None, "no_emission_factor", "0.value"),
        ([COAL, ("carbon", 70, "%")], None, "no_emission_factor", "0.value"),
        ([("oil", 5, "kL"), ("density", 0.85, "kg/L")], None, "no_emission_factor", "0.value"),
        ([("way", 1e5, "km"), ("factor", 150, "gr/km")], None, "ambiguous_unit", "1.unit"),
        ([("oil", 5, "gal"), ("factor", 2.7, "kg CO2/L")], None, "ambiguous_unit", "0.unit"),
        ([ENERGY, FACTOR, ("oxidation", 99, None)], None, "implausible_fraction", "2.value"),
        ([ENERGY, FACTOR, ("oxidation", 0.99, "%")], None, "implausible_fraction", "2.value"),
        ([ENERGY, ("factor", 56_100, "tCO2/TJ")], None, "implausible_factor", "1.value"),
        ([ENERGY, ("factor", 56.1, "kgCO2/TJ")], None, "implausible_factor", "1.value"),
        ([COAL, ("NCV", 25_800, "MJ/kg"), FACTOR], None, "implausible_factor", "1.value"),
        ([("leak", 2, "t CH4"), ("GWP", 28, None)], None, "potential_twice", "1.value"),
        ([("area", -2, "ha"), ("rate", -5, "tCO2/ha")], None, "negative_twice", "1.value"),
    ],
)
def test_a_slip_is_a_question_at_its_field(parameters, gas, code, field):
    assert questions(inventory(*parameters, gas=gas)) == [(code, f"sources.0.parameters.{field}")]


def test_a_gas_that_is_only_in_a_name_is_asked_for():
    result = inventory(ENERGY, ("CH4 factor", 1, "kg/TJ"))
    assert questions(result) == [("assumed_gas", "sources.0.gas")]


@pytest.mark.parametrize(
    ("parameters", "source"),
    [
        ([ENERGY, FACTOR, ("oxidation", 99, "%")], {}),
        ([COAL, ("factor", 2.4, None)], {}),
        ([COAL, ("factor", 2.4, "t/t")], {}),
        ([COAL, ("NCV", 6000, "kcal/kg"), ("factor", 94_600, "kgCO2/TJ")], {}),
        ([("stack", 3000, "t CO2", "activity")], {}),
        ([("measured emission", 3000, "t")], {}),
        ([("charge", 50, "kg", "activity"), ("leak", 2, "%")], {"gas": "SF6", "gwp": 23_500}),
        ([("power", 500, "MWh"), ("grid", 0.4594, "tCO2eq/MWh")], {}),
        ([("oil", 5, "gal"), ("factor", 10.2, "kg CO2/gal")], {}),
        ([("gas", 5, "m3 CH4"), ("density", 0.67, "kg/m3 CH4")], {"gas": "CH4"}),
    ],
)
def test_a_sound_source_raises_no_question(parameters, source):
    assert questions(inventory(*parameters, **source)) == []


def test_gr_is_a_gram_in_an_inventory():
    result = inventory(("way", 1e5, "km"), ("factor", 150, "gr/km"))
    assert result["total"]["emission"] == pytest.approx(15)


@pytest.mark.parametrize(
    ("gwp_set", "unit", "gas", "potential"),
    [
        ("AR5", "t CH4", "메탄", 28),
        ("AR5", "t 메탄", None, 28),
        ("AR5", "t", "아산화질소(N₂O)", 265),
        ("AR5", "tCO2", "이산화 탄소", 1),
        ("AR4", "t CH4", "fossil methane", 25),
        # IPCC AR6, volume 1, tables 7.SM.7 and 7.15.
        ("AR6", "t", "CH4", 27.9),
        ("AR6", "t", "N2O", 273),
        ("AR6", "t CH4", "CH4 (fossil)", 29.8),
        ("AR6", "t CH4", "비화석 메탄", 27),
    ],
)
def test_a_gas_is_known_by_its_names(gwp_set, unit, gas, potential):
    assert inventory(("a", 1, unit), gwp_set=gwp_set, gas=gas)["total"]["emission"] == potential


@pytest.mark.parametrize(
    ("units", "index"),
    [
        (["t", "MJ/kgg", "tCO2/TJ"], 1),
        (["t", "MJ/kg", "tCO2/t"], 2),
        (["ton", "MJ/kg", "tCO2/TJ"], 0),
        (["m3", "MJ/Nm3", "tCO2/TJ"], 1),
        ([None, "tCO2/TJ"], 0),
        (["kL", "MJ/L"], 1),
        (["TJ", "tC/TJ", "%"], 1),
    ],
)
def test_a_fault_is_at_the_unit_that_causes_it(units, index):
    with pytest.raises(Refusal) as caught:
        inventory(*((f"p{n}", 1, unit) for n, unit in enumerate(units)))
    assert caught.value.errors[0]["field"] == f"sources.0.parameters.{index}.unit"
