import pytest

from labunc.metrology import calculate
from tests.support import refused


def check(given, certified, **density):
    return calculate(
        {
            "type": "crm_check",
            "certified": {"value": 10, "U": 0.4, "k": 2, "unit": certified},
            "measured": {"value": 12.5, "u": 0.125, "unit": given},
            **({"density": density} if density else {}),
        }
    )


@pytest.mark.parametrize(
    ("given", "certified", "mean"),
    [
        ("µg/L", "µg/kg", 10),
        ("µg/L", "mg/kg", 0.01),
        ("mg/L", "ppm", 10),
        ("g/100 mL", "wt%", 10),
        ("µmol/L", "µmol/kg", 10),
        ("mg N/L", "mg N/kg", 10),
        ("µg/kg", "µg/L", 15.625),
        ("mL/kg", "mL/L", 15.625),
    ],
)
def test_a_density_converts_between_per_volume_and_per_mass(given, certified, mean):
    result = check(given, certified, value=1250, unit="kg/m³")
    assert (result["measured"], result["u_measured"]) == pytest.approx((mean, mean / 100))


def test_its_uncertainty_is_a_third_term():
    result = check("µg/L", "µg/kg", value=1.25, u=0.025)
    assert (result["u_density"], result["u_difference"]) == pytest.approx((0.2, 0.3))
    assert (result["significant"], result["warnings"]) == (False, [])


@pytest.mark.parametrize(
    ("given", "certified"),
    [("mg/L", "µmol/mol"), ("g/L", "mL/L"), ("g/L", "vol%"), ("mg N/L", "mg NO3/kg"), ("g/L", "g")],
)
def test_it_converts_nothing_else(given, certified):
    with refused("unit_mismatch", "convert"):
        check(given, certified, value=1.25)


def test_a_density_that_is_missing_wrong_or_needless_is_told():
    with refused("unit_mismatch", "density"):
        check("µg/L", "µg/kg")
    with refused("unit_mismatch"):
        check("µg/L", "µg/kg", value=1, unit="g")
    with refused("invalid_value", "this dense"):
        check("µg/L", "µg/kg", value=1025)
    result = check("mg/kg", "µg/g", value=1.25, u=0.1)
    assert result["measured"] == pytest.approx(12.5)
    assert [warning["code"] for warning in result["warnings"]] == ["unused_density"]
