"""Time the register's pages: scripts/with-postgres .venv/bin/python benchmarks/equipment.py

The example laboratory on PostgreSQL, with 20,000 items and 100,000 reports. Each report is about
one of the items, and all of them used EX-CAL-1. Each page is asked for 20 times. Then a report of
2,000 rows that takes from that calibrator is evaluated.
"""

import os
import statistics
import time

from example import example_laboratory
from load import multiply

ITEMS, REPORTS, REPEATS, ROWS = 20_000, 100_000, 20, 2000


def grow(item_id: int, report_id: int) -> None:
    from apps.equipment.models import Item
    from apps.reports.models import Report, ReportReliance

    multiply(
        Item,
        ITEMS,
        f"id = {item_id}",
        code="'B-' || lpad(n::text, 5, '0')",
        serial="left(md5(n::text), 10)",
        due_on="current_date + mod(n, 400) - 30",
    )
    multiply(
        Report,
        REPORTS,
        f"id = {report_id}",
        number="'B-' || lpad(n::text, 6, '0')",
        equipment_id=f"1001 + mod(n, {ITEMS})",
        work_ended_on=f"current_date - ({REPORTS} - n) * 1825 / {REPORTS}",
        verification_token="md5(n::text)",
    )
    used = f"dependant_id = {report_id} AND supplier = 'equipment'"
    multiply(ReportReliance, REPORTS, used, dependant_id="n + 1000")


def time_page(client: object, path: str, role: str) -> None:
    """The processor's time leaves out the database, and any wait for a busy machine."""
    status, times, start_of_all = client.get(path).status_code, [], time.process_time()
    for _ in range(REPEATS):
        start = time.perf_counter()
        client.get(path)
        times.append(1000 * (time.perf_counter() - start))
    own = 1000 * (time.process_time() - start_of_all) / REPEATS
    slow = statistics.quantiles(times, n=20, method="inclusive")[-1]
    figures = f"{statistics.median(times):6.0f} {slow:6.0f} {own:6.0f}"
    print(f"{figures}  {status}  {role:9}{path}", flush=True)


def main() -> None:
    example_laboratory(os.environ["TEST_POSTGRES_URL"])
    from django.db import connection
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from apps.accounts.models import User
    from apps.equipment.models import Item
    from apps.reports.evaluation import evaluate

    calibrator, voltmeter = (Item.objects.get(code=code) for code in ("EX-CAL-1", "FGW-V-12"))
    report = voltmeter.reports.get()
    grow(voltmeter.pk, report.pk)
    shared = ["/", "/equipment/", "/equipment/?q=B-15000", "/equipment/11000/"]
    staff = [
        *("/equipment/?page=400", "/equipment/?status=due", "/equipment/?owner=own"),
        *("/equipment/?q=zq", calibrator.get_absolute_url(), "/equipment/certificates/"),
        *("/api/v1/equipment/?code=B-15000", f"/api/v1/equipment/{calibrator.pk}/reports/"),
    ]
    print("median   95 %    CPU, in ms")
    for email, paths in (
        ("manager@lab.example", shared + staff),
        ("casey@gasworks.example", shared),
    ):
        client = Client(SERVER_NAME="localhost")
        client.force_login(User.objects.get(email=email))
        for path in paths:
            time_page(client, path, email.partition("@")[0])

    volts = [round(0.1 + 9.9 * n / ROWS, 5) for n in range(ROWS)]
    rows = [{"nominal": v, "inputs": {"V_s": v, "V_x": [v, v + 1e-5, v + 2e-5]}} for v in volts]
    report.tables[0]["rows"], start = rows, time.process_time()
    with CaptureQueriesContext(connection) as queries:
        results = list(evaluate(report).snapshot.results)
    print(
        f"{len(results)} rows: {time.process_time() - start:.1f} s of CPU, {len(queries)} queries"
    )


if __name__ == "__main__":
    main()
