"""Time the assessor's workspace with 100,000 reports: python benchmarks/assurance.py

The example laboratory on SQLite, with its issued reports copied over five years.
"""

import statistics
import time
from datetime import timedelta

from example import example_laboratory

REPORTS, BATCH, DAYS = 100_000, 1000, 5 * 365


def main() -> None:
    example_laboratory()
    from django.test import Client
    from django.utils import timezone

    from apps.accounts.models import User
    from apps.reports.models import Report

    models, today = list(Report.objects.issued().values()), timezone.localdate()
    for start in range(0, REPORTS, BATCH):
        Report.objects.bulk_create(
            Report(
                **models[n % len(models)]
                | dict.fromkeys(("id", "verification_token", "amends_id"))
                | {"number": f"B-{n:06d}", "issued_on": today - timedelta(days=n % DAYS)}
            )
            for n in range(start, start + BATCH)
        )
    client = Client(SERVER_NAME="localhost")
    client.force_login(next(user for user in User.objects.all() if "assessor" in user.roles))

    def show(path: str, repeats: int = 5) -> None:
        times = []
        for _ in range(repeats):
            start = time.perf_counter()
            status = client.get(f"/assurance/{path}").status_code
            times.append(time.perf_counter() - start)
        print(f"{path}: {1000 * statistics.median(times):.0f} ms ({status})")

    first = models[-1]
    for register in ("statements", "agreements", "rules", "authorisations"):
        show(f"{register}/")
        show(f"{register}/?customer={first['customer_id']}&since={today - timedelta(days=365)}")
    for path in ("statements/?page=2000", "find/?q=B-050000", "find/?q=50000"):
        show(path)
    show(f"reports/{first['id']}/")
    show(f"reports/{first['id']}/pack/", 3)
    show(f"statements/xlsx/?since={today - timedelta(days=360)}", 1)


if __name__ == "__main__":
    main()
