"""Time the issue of a certificate on a warm worker: python benchmarks/certificate.py [DIR]

From the claimed job to the stored PDF, in the example laboratory on SQLite. With DIR, the PDFs
are also written there.
"""

import resource
import statistics
import sys
import time
from pathlib import Path

from example import example_laboratory


def main() -> None:
    example_laboratory()
    from apps.jobs.services import run_queued
    from apps.reports import services
    from apps.reports.models import Report
    from apps.versions import drafts

    def seconds(model: Report, rows: int | None = None) -> float:
        content = {name: getattr(model, name) for name in model.content_fields}
        if rows:
            table = {**model.tables[0], "stage": ""}
            points = [table["rows"][n % 6] | {"label": f"Channel {n + 1}"} for n in range(rows)]
            content["tables"] = [{**table, "rows": points}]
        report = drafts.submit(model.author, services.create(model.author, **content))
        services.issue(model.approver, report, report.revision)
        start = time.perf_counter()
        run_queued()
        taken = time.perf_counter() - start
        report.refresh_from_db()
        for folder in sys.argv[1:]:
            Path(folder, f"{report.kind}-{rows or 'short'}.pdf").write_bytes(report.pdf.content)
        return taken

    test, calibration = (
        Report.objects.issued().filter(kind=k).last() for k in ("test", "calibration")
    )
    for name, model in (("English test report", test), ("Korean calibration", calibration)):
        print(f"{name}, two pages: {statistics.median(seconds(model) for _ in range(5)):.2f} s")
    print(f"500 rows: {seconds(calibration, 500):.1f} s")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
