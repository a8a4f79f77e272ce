import pint
import pytest

from labunc.metrology import Refusal
from labunc.metrology.units import convert_difference, convert_value
from labunc.metrology.units.symbols import COMMON


@pytest.mark.parametrize(
    ("given", "wanted", "factor"),
    [
        ("㎎/㎖", "g/ℓ", 1),
        ("㎍/㎥", "ng/L", 1),
        ("㎛", "um", 1),
        ("µm", "μm", 1),
        ("mg/kg", "ppb", 1000),
        ("wt%", None, 0.01),
        ("g/100 mL", "% w/v", 1),
        ("mg/100g", "ppm", 10),
        ("10⁻⁶/K", "µm/(m·°C)", 1),
        ("J/mol·K", "J mol-1 K^-1", 1),
        ("mPa.s", "cP", 1),
        ("Nm", "N*mm", 1000),
        ("mg/Nm³", "µg/Nm3", 1000),
        ("CFU/mL", "CFU/100 mL", 100),
        ("kgf/cm2", "kPa", 98.0665),
        ("°", "″", 3600),
        ("℃", "degF", 1.8),
    ],
)
def test_factors(given, wanted, factor):
    assert convert_difference(1, given, wanted) == pytest.approx(factor, rel=1e-14)


@pytest.mark.parametrize(
    ("value", "given", "wanted", "expected"),
    [(20, "°C", "°F", 68), (0, "deg C", "mK", 273_150), (1, "°C/min", "K/h", 60)],
)
def test_only_a_lone_temperature_has_an_offset(value, given, wanted, expected):
    assert convert_value(value, given, wanted) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("given", "wanted"),
    [
        ("g", "L"),
        ("NTU", "CFU"),
        ("a.u.", None),
        ("pH", "H"),
        ("%RH", "%"),
        ("dBm", "mW"),
        ("m^", "m"),
    ],
)
def test_mismatches(given, wanted):
    with pytest.raises(Refusal) as caught:
        convert_value(1, given, wanted)
    assert caught.value.errors[0]["code"] == "unit_mismatch"


def test_the_common_units_are_what_pint_says():
    registry = pint.UnitRegistry()
    for symbol, meaning in COMMON.items():
        base = registry.Quantity(1.0, symbol).to_base_units()
        assert meaning.scale == pytest.approx(base.magnitude, rel=1e-14, abs=0), symbol
        assert dict(meaning.dimension) == dict(base.dimensionality), symbol
