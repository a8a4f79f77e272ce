import pytest

INPUTS = {
    "x": (10, 1, "µmol/mol"),
    "x0": (20, 0, "µmol/mol"),
    "w": (5, 0, "mg/kg"),
    "M": (16, 0, "g/mol"),
    "Mair": (29, 0, "g/mol"),
}


@pytest.mark.parametrize(
    ("model", "unit", "value", "warned"),
    [
        ("x", "mg/kg", 10, True),
        ("x", "µL/L", 10, True),
        ("w + x", "mg/kg", 15, True),
        ("x * M / Mair", "mg/kg", 160 / 29, False),
        ("w * x / x0", "µg/g", 2.5, False),
        ("x", "nmol/mol", 10_000, False),
        ("x", "ppm", 10, False),
    ],
)
def test_one_kind_of_fraction_is_not_silently_another(budget, output, model, unit, value, warned):
    inputs = {name: given for name, given in INPUTS.items() if name in model.split()}
    found = output(budget(f"y = {model}", inputs, unit))
    assert found["value"] == pytest.approx(value)
    assert ("different_fractions" in found["warnings"]) == warned
