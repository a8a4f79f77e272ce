"""Time the pages of a large laboratory: scripts/with-postgres .venv/bin/python benchmarks/load.py

The example laboratory on PostgreSQL, with its reports copied to 100,000 over five years and its
audit events to a million. Each page is asked for 20 times, through the whole middleware.
"""

import os
import statistics
import time

from example import example_laboratory

REPORTS, EVENTS, REPEATS = 100_000, 1_000_000, 20


def multiply(model: type, total: int, where: str, **columns: str) -> None:
    """Copy the rows in turn. `columns` are SQL expressions of the copy's number, n."""
    from django.db import connection

    table, names = model._meta.db_table, [field.column for field in model._meta.concrete_fields]
    columns["id"] = "n + 1000"
    with connection.cursor() as cursor:
        cursor.execute(
            "WITH model AS "
            f"(SELECT row_number() OVER () - 1 AS turn, * FROM {table} WHERE {where}) "
            f"INSERT INTO {table} ({', '.join(map(connection.ops.quote_name, names))}) "
            f"SELECT {', '.join(columns.get(name, f'model.{name}') for name in names)} "
            f"FROM generate_series(1, {total}) n "
            "JOIN model ON turn = mod(n, (SELECT count(*) FROM model)) ORDER BY n"
        )
        cursor.execute(f"VACUUM ANALYZE {table}")


def main() -> None:
    example_laboratory(os.environ["TEST_POSTGRES_URL"])
    from django.test import Client

    from apps.accounts.models import User
    from apps.audit.models import Event
    from apps.reports.models import Report

    multiply(
        Report,
        REPORTS,
        "state = 'issued' AND amends_id IS NULL",
        number="'B-' || lpad(n::text, 6, '0')",
        item_identity="'Serial ' || left(md5(n::text), 10)",
        issued_on=f"current_date - ({REPORTS} - n) * 1825 / {REPORTS}",
        verification_token="md5(n::text)",
    )
    multiply(
        Event,
        EVENTS,
        "TRUE",
        subject_type="'reports.report'",
        subject_id="(1001 + n / 10)::text",
        subject_name="'B-' || lpad((1 + n / 10)::text, 6, '0') || ' ' || subject_name",
    )
    staff = [
        *("/", "/reports/", "/reports/?page=2000", "/reports/?state=in_review"),
        *("/reports/?customer=2", "/reports/?q=B-050000", "/reports/?q=boiler"),
        *("/reports/?q=nowhere", "/reports/?q=없음", "/reports/51000/", "/reports/51001/"),
        *("/audit/", "/audit/?page=150", "/audit/?q=B-050000", "/audit/?q=Morgan"),
        *(
            "/audit/?q=nowhere",
            "/audit/?q=없음",
            "/audit/?q=zq",
            "/reports/?q=zq",
            "/inventories/",
            "/audit/500000/",
            "/budgets/",
            "/budgets/1/",
            "/rules/",
            "/rules/1/",
        ),
        *("/specifications/", "/agreements/", "/agreements/1/", "/customers/", "/customers/1/"),
        *(
            "/reference-materials/",
            "/reference-materials/1/",
            "/assurance/",
            "/assurance/statements/",
            "/assurance/agreements/",
        ),
        *("/assurance/rules/", "/assurance/authorisations/", "/assurance/find/?q=50000"),
        *("/assurance/reports/51000/", "/api/v1/reports/", "/api/v1/audit-events/"),
        f"/verify/{Report.objects.get(pk=51000).verification_token}/",
    ]
    portal = ["/", "/reports/", "/reports/?q=B-050001", "/reports/?q=nowhere"]
    for email, paths in (("manager@lab.example", staff), ("casey@gasworks.example", portal)):
        client = Client(SERVER_NAME="localhost")
        client.force_login(User.objects.get(email=email))
        for path in paths:
            status, times = client.get(path).status_code, []
            for _ in range(REPEATS):
                start = time.perf_counter()
                client.get(path)
                times.append(1000 * (time.perf_counter() - start))
            slow = statistics.quantiles(times, n=20, method="inclusive")[-1]
            print(f"{slow:6.0f} ms  {status}  {email.partition('@')[0]:8}{path[:50]}", flush=True)


if __name__ == "__main__":
    main()
