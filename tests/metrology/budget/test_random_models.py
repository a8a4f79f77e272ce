"""Seeded random models, against GTC and against the GUM's formula by finite differences."""

import json
import math
import random
from itertools import product

import GTC
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labunc.metrology import Refusal, calculate

NAMES = "abcd"
# Each form keeps its arguments inside the function's domain.
FORMS = [
    *(f"({{}} {operator} {{}})" for operator in "+-*"),
    *(f"{name}({{}})" for name in ("sin", "cos", "atan", "tanh", "-")),
    *(f"{name}(sin({{}}) / 2)" for name in ("tan", "asin", "acos", "exp", "sinh", "cosh")),
    *(f"{name}(2 + cos({{}}))" for name in ("sqrt", "ln", "log10")),
    "({} / (2 + sin({})))",
    "((2 + sin({})) ** cos({}))",
    "((sin({}) - 2) ** 3)",
    "abs(sin({}) - 2)",
    "atan2({}, 2 + sin({}))",
]


def expression(rng, depth=3):
    if not depth:
        return rng.choice(NAMES)
    return rng.choice(FORMS).format(expression(rng, depth - 1), expression(rng, depth - 1))


def model(seed):
    rng = random.Random(seed)
    text = f"{expression(rng)} * {expression(rng, 2)} + a + b"
    return text, [
        (rng.uniform(0.3, 1.5), rng.uniform(0.02, 0.1), rng.randint(2, 30)) for _ in NAMES
    ]


def run(text, library, values):
    return eval(text, vars(library) | {"ln": library.log}, dict(zip(NAMES, values, strict=True)))


@pytest.mark.parametrize("seed", range(100))
def test_first_order_agrees_with_gtc(budget, output, seed):
    text, given = model(seed)
    r = seed % 2 and math.cos(seed)
    if r:
        given[:2] = [(x, u, None) for x, u, _ in given[:2]]
    inputs = {
        name: {"value": x, "components": [{"kind": "normal", "u": u, "dof": dof}]}
        for name, (x, u, dof) in zip(NAMES, given, strict=True)
    }
    ours = output(budget(f"y = {text}", inputs, correlations=[{"between": ["a", "b"], "r": r}]))
    reals = [GTC.ureal(x, u, dof or math.inf, independent=bool(dof)) for x, u, dof in given]
    if r:
        GTC.set_correlation(r, *reals[:2])
    theirs = run(text.replace("abs(", "magnitude("), GTC, reals)
    assert (ours["value"], ours["u"]) == pytest.approx((theirs.x, theirs.u), rel=1e-10)
    assert 1 / (ours["dof"] or math.inf) == pytest.approx(1 / theirs.df, rel=1e-8)


@pytest.mark.parametrize("seed", range(100))
def test_second_order_agrees_with_finite_differences(budget, output, seed):
    text, given = model(seed)
    code, h = compile(text, "model", "eval"), 0.005

    def derivative(*by):
        """By inputs measured in their standard uncertainties."""
        total = 0
        for signs in product((1, -1), repeat=len(by)):
            point = [x for x, _, _ in given]
            for index, sign in zip(by, signs, strict=True):
                point[index] += sign * h * given[index][1]
            total += math.prod(signs) * run(code, math, point)
        return total / (2 * h) ** len(by)

    terms = sum(
        derivative(i, j) ** 2 / 2 + derivative(i) * derivative(i, j, j)
        for i, j in product(range(len(NAMES)), repeat=2)
    )
    inputs = {name: (x, u) for name, (x, u, _) in zip(NAMES, given, strict=True)}
    ours = output(budget(f"y = {text}", inputs))
    assert ours["u_second_order"] ** 2 - ours["u"] ** 2 == pytest.approx(terms, rel=1e-3, abs=1e-8)


PIECES = [
    *"ab+-*/^(),.²0",
    "1e308",
    "1e-320",
    "sqrt(",
    "ln(",
    "exp(",
    "atan2(",
    "a*b",
    "a/b",
    "b^a",
]
NUMBERS = st.floats() | st.sampled_from([0, 1, -1, 1e308, 5e-324])
UNITS = st.none() | st.text("mgK°C%/^()-0129·e ", max_size=8)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    text=st.lists(st.sampled_from(PIECES), max_size=6).map("".join)
    | st.randoms(use_true_random=False).map(lambda rng: expression(rng, 2)),
    numbers=st.tuples(NUMBERS, NUMBERS, NUMBERS),
    unit=UNITS,
)
@pytest.mark.filterwarnings("error")
def test_any_budget_is_refused_or_finite(budget, text, numbers, unit):
    value, first, second = numbers
    inputs = dict.fromkeys("acd", (value, abs(first), unit))
    inputs["b"] = {"components": [{"kind": "readings", "values": [first, second]}]}
    try:
        result = calculate(budget(f"y = {text}", inputs))
    except Refusal as refusal:
        result = refusal.errors
    assert json.loads(json.dumps(result, allow_nan=False)) == result
