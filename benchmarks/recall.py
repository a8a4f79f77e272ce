"""Time a recall, its amendments and a recheck: python benchmarks/recall.py [REPORTS]

The example laboratory on SQLite, with 1,000 copies each of two certificates against EX-CAL-1: the
voltmeter's, of 4 results, and one of 34. Each kind is spread over 35 days of work, and each
row is computed anew.
"""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from example import example_laboratory

from labunc.cli import collect_garbage_less_often

REPORTS = int(sys.argv[1]) if sys.argv[1:] else 1000
DAYS = 35
SETPOINTS = (-1000, -100, -10, -5, -1, -0.1, 0, 0.1, 0.5, 1, 2, 5, 10, 50, 100, 500, 1000)


@contextmanager
def timed(name: str) -> Iterator[None]:
    start, own = time.perf_counter(), time.process_time()
    yield
    figures = f"{time.perf_counter() - start:6.1f} {time.process_time() - own:6.1f}"
    print(f"{figures}  {name}", flush=True)


def copied(report: Any) -> None:
    from apps.core.transactions import exclusive
    from apps.reports.models import Report, ReportReliance

    values = Report.objects.values().get(pk=report.pk)
    links = list(report.reliances.values("supplier", "series", "record"))

    def copy_of(n: int) -> Report:
        name, day = f"B-{report.pk}-{n}", report.work_ended_on - timedelta(days=n * DAYS // REPORTS)
        changes = {"number": name, "verification_token": name, "id": None}
        return Report(**values | changes | {"work_began_on": day, "work_ended_on": day})

    with exclusive():
        copies = Report.objects.bulk_create(map(copy_of, range(1, REPORTS)))
        ReportReliance.objects.bulk_create(
            ReportReliance(dependant=copy, **link) for copy in copies for link in links
        )


def long_certificate(model: Any, issue: Callable[[Any], Any]) -> Any:
    """17 points before and after adjustment, in a period of its own."""
    from apps.decisions.models import SpecificationVersion
    from apps.reports import services
    from apps.versions import drafts
    from apps.versions import services as versions

    mpe = {"percent_of_reading": 0.0035, "offset": 50e-6}
    limits = [{"name": "Error", "unit": "V", "applies_to": "error", "mpe": mpe}]
    draft = SpecificationVersion(
        name="Multimeter", source_kind="maker", source_reference="Sheet", characteristics=limits
    )
    drafts.submit(model.author, versions.create(model.author, draft))

    def table(stage: str, ppm: float) -> dict[str, Any]:
        rows = [
            {
                "nominal": v,
                "inputs": {"V_s": v, "V_x": [v + 1e-6 * (ppm * v + n) for n in (0, 9, 5)]},
            }
            for v in SETPOINTS
        ]
        return model.tables[0] | {"characteristic": "Error", "stage": stage, "rows": rows}

    day = model.work_ended_on - timedelta(days=DAYS + 6)
    content = {name: getattr(model, name) for name in model.content_fields} | {
        "specification": versions.approve(model.approver, draft, draft.revision),
        "tables": [table("before", 20), table("after", 5)],
        **dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), day),
    }
    return issue(services.create(model.author, **content))


def main() -> None:
    collect_garbage_less_often()  # as a worker does
    example_laboratory()
    from apps.equipment.models import Item
    from apps.jobs.services import run_queued
    from apps.recalls import services as recalls
    from apps.recalls.subjects import Standard
    from apps.rechecks import amending, listing, services
    from apps.reports import services as reports
    from apps.versions import drafts

    short = Item.objects.get(code="FGW-V-12").reports.get()
    analyst, manager = short.author, short.approver

    def issue(report: Any) -> Any:
        reports.issue(manager, drafts.submit(analyst, report), report.revision)
        run_queued()
        report.refresh_from_db()
        return report

    long = long_certificate(short, issue)
    copied(short)
    copied(long)
    subject = Standard.of(Item.objects.get(code="EX-CAL-1"))
    one = [{"name": "DC voltage", "point": 10, "value": -420e-6}]
    every = [
        {"name": line.name, "point": line.point, "value": line.value + 3 * line.U}
        for line in subject.lines()
    ]
    print("  wall    CPU, in s")
    for report, rows in ((short, 4), (long, 34)):
        for figures, what in ((one, "one point"), (every, "every point")):
            period = report.work_ended_on - timedelta(days=DAYS), report.work_ended_on
            recall = recalls.start(analyst, subject, "Low", figures, *period)
            with timed(f"recall of {REPORTS} reports of {rows} results, {what} found otherwise"):
                run_queued()
            print(" " * 14, {str(effect): n for effect, n in listing.effect_counts(recall).items()})
        if report is short:
            services.decide(manager, recall, recall.cases.all(), "correct", "Wrong")
            amending.start(manager, recall, analyst)
            with timed(f"drafting their {REPORTS} amendments"):
                run_queued()
    recheck = services.start(manager)
    with timed("recheck of them all"):
        run_queued()
    recheck.refresh_from_db()
    print(" " * 14, recheck.counts, recheck.cases.count(), "listed")


if __name__ == "__main__":
    main()
