"""A real installation, seen from outside through its pages and its API."""

import json
import time
from functools import cache
from urllib.request import Request, urlopen

from labunc.metrology import calculate
from tests.processes import labunc, wait_for

IMPATIENT = {"LABUNC_JOB_TIMEOUT": "3", "LABUNC_API_RATE": "1000/second"}
# As (inputs, trials). A long run takes seconds, and an endless one minutes.
SHORT, LONG, ENDLESS = (2, 10**5), (4, 2 * 10**7), (200, 10**8)


def document(size):
    count, trials = size
    names = [f"x{number}" for number in range(count)]
    heavy = [{"kind": "student_t", "u": 0.1, "dof": 5}]
    return {
        "type": "budget",
        "model": [f"y = {' + '.join(f'sin({name})' for name in names)}"],
        "outputs": [{"name": "y"}],
        "inputs": [{"name": name, "value": 1, "components": heavy} for name in names],
        "monte_carlo": {"trials": trials, "seed": 1},
    }


@cache
def undisturbed(size):
    return calculate(document(size))["outputs"]


class Installation:
    """Set `server` to the running `labunc serve`. Every call is the technical manager's."""

    def __init__(self, data_dir, **variables):
        self.data_dir, self.variables = data_dir, variables | IMPATIENT
        seed = "from django.core.management import call_command; call_command('migrate')\n"
        seed += "from tests.services.seed import main; main()"
        done = labunc(data_dir, "shell", "--no-imports", "--command", seed, **self.variables)
        assert done.returncode == 0, done.stderr
        self.seeded = json.loads(done.stdout.splitlines()[-1])
        self.server = None

    def api(self, path, data=None):
        body = None if data is None else json.dumps(data).encode()
        token = f"Bearer {self.seeded['token']}"
        headers = {"Authorization": token, "Content-Type": "application/json"}
        return json.loads(self._fetch(f"/api/v1/{path}", body, headers))

    def page(self, path):
        return self._fetch(path, None, {"Cookie": f"sessionid={self.seeded['session']}"})

    def _fetch(self, path, body, headers):
        if body is None:
            time.sleep(0.05)  # eager polling would take the processor from the work it waits for
        with urlopen(Request(self.server.url + path, body, headers), timeout=30) as answer:
            return answer.read().decode()

    def budget(self, size):
        return self.api("budgets/", {"name": "A budget", "document": document(size)})["id"]

    def start(self, size):
        return Run(self, size)

    def issue_certificate(self):
        path = f"reports/{self.seeded['report']}/"
        self.api(f"{path}issue/", {"revision": self.api(path)["revision"]})
        wait_for(lambda: self.api(path)["state"] == "issued", "the certificate", 60)


class Run:
    """Monte Carlo on a new budget."""

    def __init__(self, lab, size):
        self.lab, self.size, self.budget = lab, size, lab.budget(size)
        self.path = f"jobs/{lab.api(f'budgets/{self.budget}/runs/', {})['job']['id']}/"

    def job(self):
        return self.lab.api(self.path)

    def page(self):
        return self.lab.page(f"/budgets/{self.budget}/monte-carlo/")

    def cancel(self):
        assert self.lab.api(f"{self.path}cancel/", {})["state"] == "cancelled"

    def wait_until_midway(self, attempt=1):
        def is_midway():
            job = self.job()
            assert job["state"] in ("queued", "running")
            return job["attempts"] >= attempt and job["state"] == "running" and job["progress"]

        wait_for(is_midway, f"attempt {attempt}", 60)

    def ended(self):
        wait_for(lambda: self.job()["state"] not in ("queued", "running"), "the end", 60)
        return self.job()

    def assert_ends_once_with_the_same_bits(self):
        job = self.ended()
        assert job["state"] == "done", job
        assert job["result"]["outputs"] == undisturbed(self.size)
        endings = [
            event
            for event in self.lab.api("audit-events/")["results"]
            if event["subject_id"] == str(self.budget) and "Monte Carlo check" in event["action"]
        ]
        assert len(endings) == 1
