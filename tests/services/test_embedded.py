"""Faults with `labunc serve` and its own worker, on SQLite."""

from tests.processes import running
from tests.services.installation import ENDLESS, LONG, SHORT, Installation


def test_runs_survive_a_killed_server_and_keep_no_certificate_waiting(tmp_path):
    lab = Installation(tmp_path)
    with running(tmp_path, "serve", "--port", "0", **lab.variables) as lab.server:
        interrupted, waiting = lab.start(LONG), lab.start(SHORT)
        interrupted.wait_until_midway()

    with running(tmp_path, "serve", "--port", "0", **lab.variables) as lab.server:
        interrupted.assert_ends_once_with_the_same_bits()
        assert interrupted.job()["attempts"] > 1
        waiting.assert_ends_once_with_the_same_bits()

        endless = lab.start(ENDLESS)
        endless.wait_until_midway()
        lab.issue_certificate()
        assert endless.job()["state"] == "running"
