import json

import numpy as np
import pytest
from scipy import stats

from labunc.cli.calc_text import as_text
from labunc.metrology import Refusal, calculate


def rectangle(half_width):
    return {"kind": "rectangular", "half_width": half_width}


def student(u, dof):
    return {"kind": "student_t", "u": u, "dof": dof}


MASS = (
    "y = (mR + dmR)*(1 + (rhoa - 1.2)*(1/rhoW - 1/rhoR)) - 100000",
    {
        "mR": (100000, 0.05),
        "dmR": (1.234, 0.02),
        "rhoa": (1.2, rectangle(0.1)),
        "rhoW": (8000, rectangle(1000)),
        "rhoR": (8000, rectangle(50)),
    },
)
ONE_POINT = "y = C1 / R1", {"C1": (994.4, 23.2), "R1": (10432, student(208.64, 2))}


def test_the_mass_calibration_of_jcgm_101_table_6(simulated):
    found = simulated(*MASS)
    assert [found["mean"], found["u"]] == pytest.approx([1.2341, 0.0754], abs=5e-4)
    assert found["shortest"] == pytest.approx([1.0834, 1.3825], abs=2.5e-3)
    assert found["display"]["symmetric"] == ["1.08", "1.38"]
    assert found["check"]["differences"] == pytest.approx([0.0451, 0.0430], abs=2.5e-3)


def test_the_comparison_loss_of_jcgm_101_table_8(simulated):
    found = simulated("y = a^2 + b^2", {"a": (0, 0.005), "b": (0, 0.005)})
    assert [found["mean"], found["u"]] == pytest.approx([50e-6, 50e-6], rel=0.01)
    assert found["shortest"] == pytest.approx([0, 150e-6], abs=1.5e-6)
    assert (found["validates_first_order"], found["check"]["half_width_ratio"]) == (False, None)


def test_one_point_calibration_from_three_readings(simulated):
    """The first-order 99 % half-width is 0.0091; the published simulation gives 0.0199."""
    found = simulated(*ONE_POINT, coverage={"probability": 0.99})
    assert found["half_width"] == pytest.approx(0.0199, abs=6e-4)
    assert found["check"]["half_width_ratio"] == pytest.approx(0.0199 / 0.0091, rel=0.03)
    assert found["check"]["tolerance"] == 5e-5
    assert "where 0.00005 is allowed" in found["warnings"]["first_order_not_validated"]


@pytest.mark.parametrize(
    ("model", "x", "has_mean", "has_u"),
    [
        ("y = x + a", student(1, 1), False, False),
        ("y = x + a", student(1, 2), True, False),
        ("y = x + a", student(1, 2.5), True, True),
        ("y = x + a", student(0, 1), True, True),
        ("y = x + a", rectangle(1) | {"dof": 1}, True, True),
        ("z = x; y = a", student(1, 1), True, True),
    ],
)
def test_moments_are_given_only_where_they_exist(simulated, model, x, has_mean, has_u):
    found = simulated(model, {"x": (0, x), "a": (0, 1)}, 10**4)
    assert (found["mean"] is not None, found["u"] is not None) == (has_mean, has_u)
    assert found["warnings"].get("no_finite_variance", "").startswith("y has") != has_u


@pytest.mark.parametrize(
    ("model", "inputs", "fields", "cause", "named"),
    [
        ("y = a + b", {"a": (0, 1), "b": (0, 2)}, {}, None, []),
        (*ONE_POINT, {}, "heavy_tail", ["R1"]),
        ("y = a + b", {"a": (0, 1), "b": (0, rectangle(17))}, {}, "non_normal", ["b"]),
        (*MASS, {}, "nonlinear", ["rhoW", "rhoa"]),
        ("y = a + exp(b)", {"a": (0, 1), "b": (0, 0.5)}, {}, "nonlinear", ["b"]),
        ("y = a", {"a": (0, 5)}, {"coverage": {"k": 2}}, "fixed_k", []),
        ("y = a", {"a": (0, 9)}, {"trials": 3000}, "sampling", []),
    ],
)
def test_a_failed_check_names_its_cause(simulated, model, inputs, fields, cause, named):
    found = simulated(model, inputs, **fields)
    assert (found["check"]["cause"], sorted(found["check"]["inputs"])) == (cause, named)
    assert found["validates_first_order"] == (cause is None)
    message = found["warnings"].get("first_order_not_validated", "")
    assert bool(message) == bool(cause)
    assert all(name in message for name in named)


def test_an_adaptive_run_does_not_fail_a_linear_normal_model_by_chance(simulated):
    runs = [simulated("y = a", {"a": (0, 9.9)}, None, seed) for seed in range(6)]
    assert all(run["validates_first_order"] for run in runs)


@pytest.mark.parametrize(
    ("x", "exact"),
    [(1, stats.norm()), (student(1, 2), stats.t(2)), (rectangle(1), stats.uniform(-1, 2))],
)
def test_the_histogram_and_the_quantiles_are_the_distributions(simulated, x, exact):
    found = simulated("y = x", {"x": (0, x)})
    edges, densities = (np.array(found["histogram"][key]) for key in ("edges", "densities"))
    assert edges[0] < found["symmetric"][0] < edges[0] / 2
    assert densities * np.diff(edges) == pytest.approx(np.diff(exact.cdf(edges)), abs=8e-4)
    p, values = (np.array(found["quantiles"][key]) for key in ("probabilities", "values"))
    assert [p[0], p[-1]] == pytest.approx([1e-5, 1 - 1e-5], abs=3e-6)
    assert (np.abs(exact.cdf(values) - p) < 4.5 * np.sqrt(p * (1 - p) / 10**6)).all()
    assert found["median"] == pytest.approx(0, abs=0.006)
    error = np.sqrt(0.025 * 0.975 / 10**6) / exact.pdf(exact.ppf(0.025))
    assert found["standard_errors"] == pytest.approx([error, error], rel=0.15)


@pytest.mark.parametrize("trials", [100, 401, 10**6])
def test_the_decision_engine_takes_the_quantiles(simulated, trials):
    table = simulated("y = x", {"x": (0, 1)}, trials)["quantiles"]
    decision = {
        "type": "decision",
        "result": {"value": 0, "u": 1, "quantiles": table},
        "specification": {"upper": 1},
        "rule": {"guard_band": {"method": "none"}},
    }
    assert calculate(decision)["p_conform"] == pytest.approx(0.8413, abs=1.5 / trials**0.5)


@pytest.mark.parametrize("trials", [1000, None])
@pytest.mark.parametrize("inputs", [{"x": (0.1,)}, {"x": (0.1, 1e-30)}])
def test_an_exact_output_is_a_point(simulated, inputs, trials):
    found = simulated("y = 2*x", inputs, trials)
    assert (found["symmetric"], found["shortest"], found["u"]) == ([0.2, 0.2], [0.2, 0.2], 0)
    assert (found["histogram"], found["quantiles"]) == (None, None)
    assert found["validates_first_order"]


def test_outputs_are_in_their_own_unit(budget):
    document = budget("y = x", {"x": (1, 0.01)}, 10**5)
    document["inputs"][0]["unit"], document["outputs"][0]["unit"] = "g", "mg"
    result = json.loads(json.dumps(calculate(document), allow_nan=False))
    assert result["outputs"]["y"]["monte_carlo"]["u"] == pytest.approx(10, rel=0.01)
    assert "symmetric 95 % interval  [980, 1020] mg" in as_text("", result)


def test_too_few_trials_for_the_probability_warn(simulated):
    assert "few_trials" in simulated("y = x", {"x": (0, 1)}, 1000)["warnings"]
    assert "few_trials" not in simulated("y = x", {"x": (0, 1)}, 2000)["warnings"]


def test_overflow_is_refused(budget):
    with pytest.raises(Refusal, match="too large"):
        calculate(budget("y = x", {"x": (0, 1e200)}, 1000))
