"""Twenty people at once, during a simulation: python benchmarks/crowd.py

A real `labunc serve` on loopback with the example laboratory, on SQLite; under
scripts/with-postgres, on PostgreSQL. Each person drafts, edits and submits five reports and reads
pages in between; a manager issues the last of each.
"""

import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from example import example_laboratory

PEOPLE, ROUNDS = 20, 5
PAGES = ["/", "/reports/", "/budgets/1/", "/audit/"]


class Person:
    answers: list[tuple[int, float]] = []

    def __init__(self, user: Any, url: str) -> None:
        from django.test import Client

        from apps.accounts.services import tokens

        (client := Client()).force_login(user)
        self.url = url
        self.headers = {
            "Cookie": f"sessionid={client.session.session_key}",
            "Authorization": f"Bearer {tokens.create(user, name='Crowd', days=1)}",
            "Content-Type": "application/json",
        }

    def ask(self, path: str, body: Any = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body, default=str).encode()
        start = time.perf_counter()
        try:
            answer = urlopen(
                Request(self.url + path, data, self.headers, method=method), timeout=120
            )
        except HTTPError as error:
            answer = error
        content = answer.read()
        self.answers.append((answer.status, time.perf_counter() - start))
        return json.loads(content) if path.startswith("/api/") else content


def main() -> None:
    example_laboratory(os.environ.get("TEST_POSTGRES_URL", ""))
    command = [Path(sys.executable).with_name("labunc"), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            work(re.search(r"http://\S+(?=/ )", server.stdout.readline())[0])
        finally:
            server.terminate()


def work(url: str) -> None:
    from apps.accounts.models import User
    from apps.accounts.services import people
    from apps.audit.services import first_broken_link, values_of
    from apps.jobs.models import Job
    from apps.reports.models import Report

    model = Report.objects.issued().last()
    admin = next(user for user in User.objects.all() if "administrator" in user.roles)
    manager, content = Person(model.approver, url), values_of(model, model.content_fields)
    crowd = [
        Person(people.invite(admin, name=f"P{n}", email=f"{n}@lab.example", roles=["analyst"]), url)
        for n in range(PEOPLE)
    ]
    component = {"kind": "student_t", "u": 1, "dof": 5}
    heavy = {
        "type": "budget",
        "model": ["y = " + " + ".join(f"x{n}" for n in range(100))],
        "outputs": [{"name": "y"}],
        "inputs": [{"name": f"x{n}", "value": 1, "components": [component]} for n in range(100)],
        "monte_carlo": {"trials": 10**8},
    }
    simulation = manager.ask("/api/v1/calculate/", heavy)["id"]

    def day_of(person: Person) -> None:
        for _ in range(ROUNDS):
            path = f"/reports/{person.ask('/api/v1/reports/', content)['id']}/"
            person.ask(f"/api/v1{path}", {"revision": 1, "item": "Edited"}, "PATCH")
            for page in [path, *PAGES]:
                person.ask(page)
            revision = person.ask(f"/api/v1{path}submit/", {})["revision"]
        manager.ask(f"/api/v1{path}issue/", {"revision": revision})

    with ThreadPoolExecutor(PEOPLE) as pool:
        list(pool.map(day_of, crowd))
    print(f"the simulation is still: {Job.objects.get(pk=simulation).state}")
    deadline = time.monotonic() + 180
    while Report.objects.filter(state="issuing").exists() and time.monotonic() < deadline:
        time.sleep(1)
    statuses, times = zip(*Person.answers, strict=True)
    print(f"{len(times)} requests, by status: {dict(Counter(statuses))}")
    print(f"median {statistics.median(times):.2f} s, longest {max(times):.1f} s")
    print(f"issued: {Report.objects.issued().filter(item='Edited').count()} of {PEOPLE}")
    print(f"audit chain broken at: {first_broken_link()}")


if __name__ == "__main__":
    main()
