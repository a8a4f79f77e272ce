import pytest

from labunc.metrology import Refusal, calculate
from labunc.metrology.model.names import names, sides
from labunc.metrology.model.parser import parse_equation


def run(expression):
    document = {"type": "budget", "model": [f"y = {expression}"], "outputs": [{"name": "y"}]}
    return calculate(document | {"inputs": [{"name": "ρ_w", "value": 3}]})["outputs"]["y"]["value"]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-ρ_w^2", -9),
        ("2^3**2", 512),
        ("2^-1*4", 2),
        ("8 - 2 - 1", 5),
        ("8 ÷ 2 × 4 · .5 − 1", 7),
        ("2 * -+3", -6),
        ("-ρ_w² + 10⁻¹", -8.9),
        ("1.5E+2 + 1e−1", 150.1),
        ("cos(pi) + atan2(0, 1)", -1),
        ("=SQRT(POWER(ρ_w + 1, 2) + 9) * Ln(EXP(2))", 10),
        ("SUMSQ(ρ_w, 1 + 1) / SUM(6, 7) + 1 / AVERAGE(1, ρ_w) + COS(PI())", 0.5),
        ("1 + 1 * (" * 100 + "1" + ")" * 100, 101),
    ],
)
def test_grammar(expression, value):
    assert run(expression) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "code", "position"),
    [
        ("", "syntax", 0),
        ("a + b", "syntax", 2),
        ("y = ", "syntax", 4),
        ("y = 2a", "syntax", 5),
        ("y = (a + b", "syntax", 4),
        ("y = a)", "syntax", 5),
        ("y = a.real", "syntax", 5),
        ("y = 1,5", "syntax", 5),
        ("y = a = b", "syntax", 6),
        ("y = atan2(a)", "syntax", 4),
        ("y = log(a, 10)", "ambiguous_log", 4),
        ("=LOG(a)", "ambiguous_log", 1),
        ("y = ATAN2(a, b)", "unknown_name", 4),
        ("y = max(a, b)", "unknown_name", 4),
        ("y = PI(a)", "syntax", 7),
        ("y = a(b)", "unknown_name", 4),
        ("y = 1e999", "invalid_value", 4),
        ("y = " + "(" * 5000, "invalid_value", 105),
        ("y = " + "-" * 5000, "invalid_value", 105),
        ("y = " + "a^" * 5000, "invalid_value", 206),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_error_points_at_its_character(text, code, position):
    with pytest.raises(Refusal) as caught:
        parse_equation(text)
    assert [(n.code, n.position) for n in caught.value.notices] == [(code, position)]


@pytest.mark.parametrize(("expression", "nearest"), [("ρw", "ρ_w"), ("sqr(2)", "sqrt")])
def test_the_nearest_name_is_suggested(expression, nearest):
    with pytest.raises(Refusal, match=f"Did you mean {nearest}"):
        run(expression)


@pytest.mark.parametrize(("text", "name"), [("=a*b", "y"), ("=z = a*b", "z"), ("z = =a*b", "z")])
def test_a_formula_from_a_spreadsheet_needs_no_name(text, name):
    assert parse_equation(text).name == name
    assert names([text]) == (["a", "b"], [name], [name])
    assert sides(text) == (name, "a*b")
