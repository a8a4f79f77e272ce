"""Time the explorer's update and a report's row: python benchmarks/explorer.py"""

import os
import sys
from statistics import median
from tempfile import TemporaryDirectory
from timeit import repeat
from typing import Any

import django

SCENARIO: dict[str, Any] = {
    "lower": -1,
    "upper": 1,
    "U": 0.25,
    "value": 0.85,
    "r": 1,
    "statement": "non_binary",
}
THREE = ["shared_risk", "global", "three_sigma"]
EIGHT = [*THREE, "simple", "six_sigma", "iso_14253", "non_critical", "dobbert"]


def measure() -> int:
    from django.core.management import call_command
    from django.test import Client

    from apps.decisions.conformity import assess
    from apps.home.example import decisions, people

    call_command("migrate", verbosity=0)
    cast, _sign_ins = people.load()
    agreement = decisions.load(cast).methane
    methane = agreement.specification.characteristic("Methane")
    client = Client(headers={"Host": "127.0.0.1", "HX-Request": "true"})
    client.force_login(cast.analyst)

    def update(rules: list[str]) -> None:
        page = client.get("/explorer/", {**SCENARIO, "probability": 95, "compare": rules})
        assert page.content.count(b'class="candidate"') == len(rules) + 1

    result = {"value": 4424, "u": 32, "k": 2.11, "dof": 17}
    missed = 0
    for name, run, target in (
        ("explorer, three rules", lambda: update(THREE), 100),
        ("explorer, eight rules", lambda: update(EIGHT), 100),
        ("one row, other unit", lambda: assess(agreement.rule, methane, result, "nmol/mol"), 1),
    ):
        milliseconds = 1000 * median(repeat(run, number=1, repeat=41))
        missed += milliseconds > target
        print(f"{name:24}{milliseconds:8.2f} ms   target {target:g} ms")
    return bool(missed)


if __name__ == "__main__":
    with TemporaryDirectory() as data:
        os.environ.pop("DATABASE_URL", None)
        os.environ.update(LABUNC_DATA_DIR=data, DJANGO_SETTINGS_MODULE="labunc.settings")
        django.setup()
        sys.exit(measure())
