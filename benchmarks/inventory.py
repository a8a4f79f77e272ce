"""Time a large inventory: the engine at three sizes, then the pages of 5,000 sources.

python benchmarks/inventory.py

Times are processor time over all threads, which other work on the machine hardly changes.
"""

import statistics
import time
import tracemalloc
from collections.abc import Callable
from datetime import date
from typing import Any

from example import example_laboratory

from labunc.metrology import calculate


def document(sources: int) -> dict[str, Any]:
    """Each source has two parameters of its own and one of 20 shared factors."""

    def source(n: int) -> dict[str, Any]:
        parameters = [
            {"name": "fuel", "value": 1000.5 + n, "unit": "t", "U_percent": 2},
            {"name": "heat", "value": 43.1, "unit": "MJ/kg", "U_percent": 1 + n % 3},
            {"factor": f"f{n % 20}"},
        ]
        return {"name": f"s{n}", "facility": f"F{n // 25}", "parameters": parameters}

    factors = [{"name": f"f{n}", "value": 74, "unit": "tCO2/TJ", "U_percent": 5} for n in range(20)]
    return {"type": "inventory", "sources": list(map(source, range(sources))), "factors": factors}


def report(label: str, work: Callable[[], object], runs: int = 5) -> None:
    times = []
    for _ in range(runs):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    print(f"{label:<50}{1000 * statistics.median(times):8.0f} ms")


def engine() -> None:
    calculate(document(1))  # the imports are not part of the memory measured
    for size in (500, 5000, 50_000):
        given = document(size)
        tracemalloc.start()
        calculate(given)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        report(f"{size} sources ({peak:.0f} MB)", lambda given=given: calculate(given))
    simulated = document(5000) | {"monte_carlo": {"trials": 100_000, "seed": 1}}
    report("5000 sources, 100,000 trials", lambda: calculate(simulated), 1)


def rows(given: dict[str, Any]) -> list[dict[str, Any]]:
    def cells(p: dict[str, Any]) -> dict[str, Any]:
        figures = {
            "value": p.get("value"),
            "unit": p.get("unit"),
            "uncertainty": p.get("U_percent"),
        }
        return {"parameter": p.get("name") or p["factor"], **figures}

    return [{"source": "Shared", **cells(factor)} for factor in given["factors"]] + [
        {"facility": source["facility"], "source": source["name"], **cells(parameter)}
        for source in given["sources"]
        for parameter in source["parameters"]
    ]


def pages() -> None:
    example_laboratory()
    from django.test import Client

    from apps.accounts.models import User
    from apps.customers.models import Customer
    from apps.inventories import exports, services

    analyst = User.objects.get(email="analyst@lab.example")
    period = {"period_start": date(2025, 1, 1), "period_end": date(2025, 12, 31)}
    details = {"name": "Large", "site": "Works", "customer": Customer.objects.first(), **period}
    inventory = services.create(analyst, gwp_set="AR5", **details)
    table = rows(document(5000))
    report(
        "saving 15,020 rows", lambda: services.import_rows(analyst, inventory, table, replace=True)
    )
    client = Client(headers={"host": "localhost"})
    client.force_login(analyst)

    def get(page: str) -> None:
        assert client.get(inventory.url(page)).status_code == 200

    for page in ("detail", "parameters", "uncertainties", "sources", "sums", "edit"):
        report(f"page: {page}", lambda page=page: get(page))
    report("Excel", lambda: get("xlsx"), 1)
    report("PDF", lambda: exports.render(inventory), 1)


if __name__ == "__main__":
    engine()
    pages()
