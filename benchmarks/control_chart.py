"""The time to open a long control chart, and a CRM's page with many reports resting on it."""

import random
import statistics
import time
from datetime import timedelta

from example import example_laboratory

example_laboratory()

from django.test import Client  # noqa: E402
from django.utils import timezone  # noqa: E402

from apps.accounts.models import User  # noqa: E402
from apps.crms.models import CertificateVersion  # noqa: E402
from apps.reports.models import Report, ReportReliance  # noqa: E402
from apps.trueness.services import charts  # noqa: E402

REPORTS = 100_000
analyst = User.objects.get(email="analyst@lab.example")
client = Client(SERVER_NAME="localhost")
client.force_login(analyst)


def measure(title: str, url: str) -> None:
    times = []
    for _ in range(7):
        start = time.perf_counter()
        page = client.get(url)
        times.append(time.perf_counter() - start)
        assert page.status_code == 200
    print(f"{title}: {1000 * statistics.median(times):.0f} ms, {len(page.content) // 1000} kB")


def long_chart(count: int) -> None:
    chart = charts.create(analyst, method="Benchmark", material=str(count), analyte="Lead")
    scatter, today = random.Random(1), timezone.localdate()
    days = [today - timedelta(days=(count - n) * 3000 // count) for n in range(count)]
    charts.add_results(analyst, chart, [{"day": d, "value": scatter.gauss(10, 1)} for d in days])
    charts.fix_limits(analyst, chart, days[0], days[200])
    measure(f"chart of {count} results", chart.get_absolute_url())


def much_used_certificate() -> None:
    reliance = ReportReliance.objects.filter(supplier="crm")[0]
    certificate, like = CertificateVersion.objects.get(pk=reliance.record), reliance.dependant
    fields = {"customer_id": like.customer_id, "author_id": like.author_id}
    reports = Report.objects.bulk_create((Report(**fields) for _ in range(REPORTS)), 500)
    basis = {"supplier": "crm", "series": reliance.series, "record": reliance.record}
    ReportReliance.objects.bulk_create((ReportReliance(dependant=r, **basis) for r in reports), 500)
    measure(f"certificate with {REPORTS} reports", certificate.get_absolute_url())


long_chart(10_000)
long_chart(100_000)
much_used_certificate()
