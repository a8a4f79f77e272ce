"""Faults with real `labunc worker` processes, Redis and PostgreSQL."""

import signal
from contextlib import ExitStack

import psycopg
import pytest

from tests.processes import running, wait_for
from tests.services.installation import ENDLESS, LONG, SHORT, Installation


@pytest.fixture(scope="module")
def lab(tmp_path_factory, database_url, broker):
    data_dir = tmp_path_factory.mktemp("laboratory")
    lab = Installation(data_dir, DATABASE_URL=database_url, REDIS_URL=broker.url)
    with running(data_dir, "serve", "--port", "0", **lab.variables) as lab.server:
        yield lab


@pytest.fixture
def sql(database_url):
    with psycopg.connect(database_url, autocommit=True) as connection:
        yield connection.execute


@pytest.fixture
def worker(lab, sql, broker):
    """`worker()` starts one. All are killed after the test, and what they left is cleared."""
    with ExitStack() as stack:
        yield lambda: stack.enter_context(running(lab.data_dir, "worker", **lab.variables))
    sql("UPDATE jobs_job SET state = 'cancelled' WHERE state IN ('queued', 'running')")
    broker.client.flushall()


def test_a_killed_workers_run_is_done_by_the_next_and_the_page_tells_of_the_gap(lab, worker):
    first, run = worker(), lab.start(LONG)
    run.wait_until_midway()
    assert "No worker is running" not in run.page()
    first.popen.kill()
    wait_for(lambda: "No worker is running" in run.page(), "the page to say so", 30)
    assert run.job()["state"] == "running"
    worker()
    run.assert_ends_once_with_the_same_bits()


def test_a_run_that_outlives_three_workers_fails_visibly(lab, worker):
    run = lab.start(ENDLESS)
    while run.job()["attempts"] < 3:
        attempt, victim = run.job()["attempts"] + 1, worker()
        run.wait_until_midway(attempt)
        victim.popen.kill()
    worker()
    job = run.ended()
    assert (job["state"], job["attempts"], job["errors"][0]["code"]) == ("failed", 3, "gave_up")
    assert "broke off 3 times" in run.page()


def test_redis_hangs_dies_and_returns_empty(lab, worker, broker):
    survivor, blocker = worker(), lab.start(ENDLESS)
    blocker.wait_until_midway()
    lost = lab.start(SHORT)
    assert broker.client.llen("simulations")
    try:
        broker.popen.send_signal(signal.SIGSTOP)
        while_hung = lab.start(SHORT)
        blocker.cancel()
        broker.kill()
        while_dead = lab.start(SHORT)
        survivor.printed("The broker is away")
    finally:
        broker.kill()
        broker.start()
    for run in (lost, while_hung, while_dead, lab.start(SHORT)):
        run.assert_ends_once_with_the_same_bits()


def test_a_task_delivered_twice_runs_once_and_two_workers_share_a_sweep(lab, worker, broker, sql):
    run = lab.start(SHORT)
    [message] = broker.client.lrange("simulations", 0, -1)
    broker.client.lpush("simulations", message)
    for started in (worker(), worker()):
        started.printed("Working on")
    run.assert_ends_once_with_the_same_bits()

    # A worker does one simulation at a time, so two at once are on two workers.
    path = f"budgets/{lab.budget(LONG)}/comparisons/"
    lab.api(path, {"vary": "x0.0", "start": 0.1, "end": 0.6, "points": 6, "trials": 3 * 10**6})
    at_once = set()

    def has_ended():
        states = [state for (state,) in sql("SELECT state FROM jobs_job WHERE kind LIKE '%point'")]
        at_once.add(states.count("running"))
        return states == ["done"] * 6

    wait_for(has_ended, "the sweep", 60)
    assert max(at_once) == 2
    widths = [p["job"]["result"][0]["half_width"] for p in lab.api(path)["results"][0]["points"]]
    assert widths == sorted(set(widths))
    # By now both copies of the message have been taken.
    assert run.job()["attempts"] == 1
    run.assert_ends_once_with_the_same_bits()


def test_a_long_simulation_keeps_no_certificate_waiting_and_a_stop_hands_it_back(lab, worker):
    only, run = worker(), lab.start(ENDLESS)
    run.wait_until_midway()
    lab.issue_certificate()
    assert run.job()["state"] == "running"

    only.popen.terminate()
    assert only.popen.wait(30) == 0
    assert run.job()["state"] == "queued"
