import json
import math
import threading
import tracemalloc

import pytest

from labunc.metrology import Refusal, calculate, monte_carlo
from labunc.metrology.budget.document import MonteCarlo
from labunc.metrology.budget.inputs import Component, Input
from labunc.metrology.model.tape import Tape
from labunc.metrology.monte_carlo import simulation
from labunc.metrology.monte_carlo.adaptive import Target, tolerance
from labunc.metrology.monte_carlo.program import Program
from labunc.metrology.monte_carlo.sources import independent_sources

NORMAL = {"x": (0, 1)}


class Cancelled(Exception):
    pass


@pytest.mark.parametrize("trials", [700_001, None])
def test_the_bits_do_not_depend_on_the_threads(budget, trials):
    inputs = {
        "a": [1.0, 1.2, 0.9],
        "b": [2.0, 2.3, 2.1],
        "c": (4, 1),
        "d": (0, {"kind": "arcsine", "half_width": 1}, {"kind": "student_t", "u": 1, "dof": 5}),
    }
    document = budget("y = a / b + d; z = sqrt(c)", inputs, trials, 1, 1, simultaneous=[["a", "b"]])
    one, two, five = (json.dumps(monte_carlo.calculate(document, threads=n)) for n in (1, 2, 5))
    assert one == two == five


def test_a_generated_seed_is_recorded_and_repeats_the_run(simulated):
    first, second = (simulated("y = x", NORMAL, 5000, None) for _ in range(2))
    assert first["mean"] != second["mean"]
    assert first["seed"] < 2**53
    assert simulated("y = x", NORMAL, 5000, first["seed"]) == first


@pytest.mark.parametrize(("trials", "probability"), [(10**6, 0.95), (None, 0.95), (None, 0.9995)])
def test_progress_rises_to_one_in_the_calling_thread(budget, trials, probability):
    document, calls = budget("y = 4*x", NORMAL, trials, coverage={"probability": probability}), []
    monte_carlo.calculate(document, lambda part: calls.append((part, threading.get_ident())))
    fractions, threads = zip(*calls, strict=True)
    assert (fractions[0], fractions[-1], set(threads)) == (0, 1, {threading.get_ident()})
    assert len(fractions) > 5
    assert list(fractions) == sorted(fractions)


def test_raising_from_progress_cancels_and_leaves_no_thread(budget):
    def cancel(fraction):
        if fraction:
            raise Cancelled

    with pytest.raises(Cancelled):
        monte_carlo.calculate(budget("y = x", NORMAL, 10**8), cancel, 3)
    assert not [thread for thread in threading.enumerate() if "monte-carlo" in thread.name]


def test_a_failure_in_the_first_block_releases_the_blocks_that_wait_for_it(budget, monkeypatch):
    def fail(self, trials):
        raise MemoryError

    monkeypatch.setattr("labunc.metrology.monte_carlo.grid.Grid.__init__", fail)
    with pytest.raises(MemoryError):
        monte_carlo.calculate(budget("y = x", NORMAL), threads=3)


def test_the_sample_is_not_kept(budget):
    tracemalloc.start()
    monte_carlo.calculate(budget("y = x", NORMAL, 10**7), threads=2)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 8 * 10**7 / 4


def test_more_trials_than_the_cap_are_refused(budget):
    with pytest.raises(Refusal, match=r"monte_carlo\.trials: This must be at most"):
        calculate(budget("y = x", NORMAL, 10**8 + 1))


@pytest.mark.parametrize(
    ("u", "digits", "expected"),
    [(0.00035, 2, 5e-6), (0.00035, 1, 5e-5), (2, 1, 0.5), (0.0996, 2, 0.005), (0, 2, 0)],
)
def test_the_numerical_tolerance_is_half_a_unit_of_the_last_digit(u, digits, expected):
    assert tolerance(u, digits) == expected


def test_the_adaptive_procedure_runs_longer_for_more_digits(simulated):
    inputs = {"x": (0, {"kind": "rectangular", "half_width": 15})}
    two, three = (simulated("y = x", inputs, None, digits=digits) for digits in (2, 3))
    assert (two["converged"], three["converged"]) == (True, True)
    assert 10 * 10**4 <= two["trials"] < three["trials"] / 4
    # The mean settles last: twice its standard error, u/√M, must be within 0.005.
    assert three["trials"] == pytest.approx((2 * 15 / math.sqrt(3) / 0.005) ** 2, rel=0.4)
    assert three["symmetric"] == pytest.approx([-14.25, 14.25], abs=0.005)


def test_without_moments_the_interval_ends_alone_are_judged(simulated):
    found = simulated("y = x", {"x": [1.0, 3.0]}, None, digits=1)
    assert (found["mean"], found["u"], found["converged"]) == (None, None, True)
    assert found["half_width"] == pytest.approx(12.706, abs=0.5)


def test_the_adaptive_procedure_gives_up_at_the_cap(simulated, monkeypatch):
    monkeypatch.setattr(simulation, "MOST_TRIALS", 2_000_001)
    found = simulated("y = x", NORMAL, None, digits=4)
    assert (found["converged"], found["trials"]) == (False, 2_000_001)
    assert "not_converged" in found["warnings"]


def test_a_few_draws_outside_the_domain_are_dropped(simulated):
    found = simulated("y = sqrt(x)", {"x": (3.3, 1)})
    assert found["dropped"] == pytest.approx(483, abs=90)  # Φ(−3.3)
    assert found["trials"] == 10**6
    assert str(found["dropped"]) in found["warnings"]["dropped_draws"]


@pytest.mark.parametrize(("value", "trials"), [(3, 10**6), (3, None), (1, 10**8), (0.1, 100)])
def test_more_draws_outside_the_domain_are_refused(budget, value, trials):
    with pytest.raises(Refusal) as caught:
        calculate(budget("z = x; y = ln(x)", {"x": (value, 1)}, trials))
    [error] = caught.value.errors
    assert (error["code"], error["field"]) == ("outside_domain", "outputs.1")


def test_a_sum_of_thousands_of_products_needs_no_budget_and_few_arrays():
    count, error = 2000, Component("normal", "normal", 0.1, 1, 1, math.inf, None)
    tape = Tape(2 * count)
    total = tape.constant(0)
    for n in range(count):
        total = tape.apply("add", (total, tape.apply("mul", (2 * n, 2 * n + 1), 0, 0)), 0, 0)
    inputs = dict.fromkeys(range(2 * count), Input("x", 1, None, (error,)))
    sources = list(independent_sources(tape, [total], inputs))
    program = Program(tape, [1] * len(inputs), sources, [total])
    settings = MonteCarlo(trials=4000, seed=1)
    [outcome] = simulation.simulate(program, [Target("total", "")], 0.95, settings)
    assert program.width == 3
    assert outcome.tally.mean == pytest.approx(count, abs=0.5)
    assert outcome.tally.sd == pytest.approx(math.sqrt(count * (1.01**2 - 1)), rel=0.05)
