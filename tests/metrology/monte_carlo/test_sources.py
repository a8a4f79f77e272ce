import math

import numpy as np
import pytest
from scipy import stats

from labunc.metrology import Refusal, calculate
from labunc.metrology.budget import prepare
from labunc.metrology.monte_carlo.sources import sources_of

RECTANGLE = {"kind": "rectangular", "half_width": 1}
A, B = [1.0, 2.1, 2.9, 4.2, 5.0, 5.7], [2.0, 2.2, 3.5, 3.9, 5.4, 5.1]


def between(a, b, r):
    return [{"between": [a, b], "r": r}]


def drawn(document):
    [source] = sources_of(prepare(document))
    outs = np.empty((len(source.slots), 300_000))
    list(source.draw(np.random.default_rng(1), list(outs)))
    return outs


def test_a_copula_keeps_each_shape_and_has_the_gaussian_rank_correlation(budget):
    inputs = {"a": (5, RECTANGLE), "b": (0, {"kind": "student_t", "u": 2, "dof": 3})}
    a, b = drawn(budget("y = a + b", inputs, correlations=between("a", "b", -0.7)))
    assert stats.kstest(a, stats.uniform(4, 2).cdf).pvalue > 1e-3
    assert stats.kstest(b, stats.t(3, 0, 2).cdf).pvalue > 1e-3
    assert stats.spearmanr(a, b).statistic == pytest.approx(
        6 / math.pi * math.asin(-0.35), abs=5e-3
    )


def test_the_components_of_a_correlated_input_stay_independent(budget):
    inputs = {"a": (0, RECTANGLE, RECTANGLE), "b": (0, 1)}
    a, _ = drawn(budget("y = a + b", inputs, correlations=between("a", "b", 0.9)))
    assert stats.kstest(a, stats.triang(0.5, -2, 4).cdf).pvalue > 1e-3


def test_the_correlation_is_that_of_whole_inputs(budget):
    inputs = {"a": (0, 3, 4), "b": (0, 1, 2, 2)}
    found = np.cov(drawn(budget("y = a + b", inputs, correlations=between("a", "b", 0.6))))
    assert found.ravel() == pytest.approx([25, 9, 9, 9], rel=0.02)


def test_fully_correlated_inputs_cancel(simulated):
    found = simulated(
        "y = a - b", {"a": (3, 1), "b": (1, 1)}, 10**4, correlations=between("a", "b", 1)
    )
    assert found["symmetric"] == pytest.approx([2, 2], abs=1e-13)
    assert found["validates_first_order"]


@pytest.mark.parametrize("b", [B, [1, 0, -1, -1, 0, 1.0]])
def test_a_sum_of_simultaneous_readings_has_the_t_of_jcgm_102(simulated, b):
    sums = np.add(A, np.multiply(b, 2))
    found = simulated("y = a + 2*b", {"a": A, "b": b}, simultaneous=[["a", "b"]])
    scale = math.sqrt(np.square(sums - sums.mean()).sum() / (6 * (6 - 2)))
    expected = stats.t.interval(0.95, 6 - 2, sums.mean(), scale)
    assert found["symmetric"] == pytest.approx(expected, abs=0.03 * scale)


@pytest.mark.parametrize(
    ("n", "dof", "codes"),
    [(4, 1, {"no_finite_variance"}), (3, 2, {"no_finite_variance", "few_simultaneous_readings"})],
)
def test_few_simultaneous_readings(budget, n, dof, codes):
    columns = {"a": A[:n], "b": B[:n], "c": [1, 4, 2, 2][:n]}
    document = budget("y = a + b + c", columns, simultaneous=[["a", "b", "c"]])
    result = calculate(document | {"monte_carlo": {"trials": 10**6, "seed": 1}})
    sums = np.sum(list(columns.values()), axis=0)
    scale = math.sqrt(np.square(sums - sums.mean()).sum() / (n * dof))
    half_width = result["outputs"]["y"]["monte_carlo"]["half_width"]
    assert half_width == pytest.approx(stats.t.ppf(0.975, dof) * scale, rel=0.02)
    assert {w["code"] for w in result["warnings"]} - {"first_order_not_validated"} == codes


def test_simultaneous_readings_with_other_components_and_a_declared_correlation(budget):
    inputs = {"a": A * 40, "b": B * 40, "c": (0, 0.1)}
    document = budget("y = a + b + c", inputs, correlations=between("a", "c", 0.3))
    document["inputs"][0]["components"].append({"kind": "normal", "u": stats.sem(A * 40)})
    found = np.corrcoef(drawn(document | {"simultaneous": [["a", "b"]]}))
    diluted = np.corrcoef(A, B)[0, 1] / math.sqrt(2)
    assert [found[0, 1], found[0, 2], found[1, 2]] == pytest.approx([diluted, 0.3, 0], abs=0.01)


@pytest.mark.parametrize(
    ("model", "u", "draws"),
    [
        ("y = a - b + c", 13, 1),
        ("y = a + b + a + c", 14, 2),
        ("y = 2*(a + b) + c", math.hypot(10, 12), 2),
        ("y = a + b; z = y + c", 5, 2),
        ("z = b; y = a + z + c - b", math.hypot(3, 12), 2),
    ],
)
def test_normal_errors_are_pooled_only_where_their_sum_alone_matters(
    budget, simulated, model, u, draws
):
    inputs = {"a": (1, 3), "b": (2, 4), "c": (3, 12)}
    assert len(sources_of(prepare(budget(model, inputs)))) == draws
    assert simulated(model, inputs, 200_000)["u"] == pytest.approx(u, rel=0.01)


def test_too_many_correlated_components_are_refused(budget):
    inputs = {f"x{n}": (0, *[1] * 50) for n in range(21)}
    chain = [between(f"x{n}", f"x{n + 1}", 0.1)[0] for n in range(20)]
    with pytest.raises(Refusal, match="at most 1000 components"):
        calculate(budget("y = x0", inputs, correlations=chain))
