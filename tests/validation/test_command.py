"""`labunc validate` as a process, where there is no laboratory."""

import subprocess
import sys

from tests.processes import environment

WITH_A_WRONG_DIVISOR = """
from labunc.cli import main
from labunc.metrology.budget import kinds
from labunc.validation import cases

cases.SUBJECTS = ("propagation",)
kinds.Rectangular.stated = lambda self, value: self.bounded(1.73)
main()
"""


def test_a_wrong_engine_makes_it_exit_with_1(tmp_path):
    command = [sys.executable, "-c", WITH_A_WRONG_DIVISOR, "validate"]
    done = subprocess.run(command, env=environment(tmp_path), capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (1, "CommandError: The validation failed.\n")
    assert "FAILED gum-h1" in done.stdout
    assert "FAILED gum-h2" not in done.stdout
    assert "No record was stored: there is no laboratory here." in done.stdout
