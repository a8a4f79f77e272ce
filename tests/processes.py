"""Real `labunc` processes, each on data of its own."""

import fcntl
import json
import os
import re
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

LABUNC = str(Path(sys.executable).with_name("labunc"))


def environment(data_dir, **variables):
    of_the_tests = ("DJANGO_SETTINGS_MODULE", "DATABASE_URL")
    inherited = {name: value for name, value in os.environ.items() if name not in of_the_tests}
    return {**inherited, "LABUNC_DATA_DIR": str(data_dir), "PYTHONUNBUFFERED": "1", **variables}


def labunc(data_dir, *arguments, **variables):
    env = environment(data_dir, **variables)
    return subprocess.run(
        [LABUNC, *arguments], env=env, capture_output=True, text=True, timeout=180
    )


def made_once(name, fill):
    """A folder that `fill(folder)` has filled, in whichever test process asked for it first."""
    folder = Path(os.environ["TEST_SHARED_DIR"], name)
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not folder.exists():
            unfinished = folder.with_suffix(".unfinished")
            shutil.rmtree(unfinished, ignore_errors=True)
            fill(unfinished)
            unfinished.rename(folder)
    return folder


def wait_for(find, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


@dataclass
class Process:
    popen: subprocess.Popen
    data_dir: Path
    log: Path

    def printed(self, pattern):
        """The first match of `pattern` in the output, once there is one."""

        def find():
            assert self.popen.poll() is None, self.log.read_text()
            return re.search(pattern, self.log.read_text())

        return wait_for(find, pattern)

    @property
    def url(self):
        return self.printed(r"labunc is at (\S+)/ ")[1]

    def sign_in_of(self, role):
        return json.loads((self.data_dir / "demo-sign-ins.json").read_text())[role]


@contextmanager
def running(data_dir, *arguments, **variables):
    data_dir.mkdir(exist_ok=True)
    log = data_dir / f"{arguments[0]}-{time.monotonic_ns()}.log"
    with log.open("w") as output:
        env = environment(data_dir, **variables)
        popen = subprocess.Popen([LABUNC, *arguments], env=env, stdout=output, stderr=output)
    try:
        yield Process(popen, data_dir, log)
    finally:
        popen.kill()
        popen.wait()
