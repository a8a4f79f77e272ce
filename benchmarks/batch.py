"""Time a large batch and the data sheet: .venv/bin/python benchmarks/batch.py

One file of 200 samples by 30 analytes, with three responses each, six standards and a control,
is read and evaluated in the example laboratory on SQLite. Meanwhile another process saves a draft
ten times a second. Then one row of the multimeter's data sheet is typed 100 times.
"""

import multiprocessing
import random
import statistics
import time
from typing import Any

from example import example_laboratory

from labunc.cli import collect_garbage_less_often

SAMPLES, ANALYTES, TYPED = 200, 30, 100
NAMES = [f"Analyte {chr(65 + n // 26)}{chr(65 + n % 26)}" for n in range(ANALYTES)]


def procedure_of_metals(analyst: Any, manager: Any, earlier: Any) -> Any:
    """With an agreement like the `earlier` one."""
    from django.utils import timezone

    from apps.budgets.services import create_from_document
    from apps.decisions.models import Source, SpecificationVersion
    from apps.decisions.services import propose
    from apps.home.example.procedures.water import METAL, WORDING
    from apps.procedures import services
    from apps.procedures.plan import Control, Measured, Plan, Section
    from apps.reports.results.tables import Row, Table
    from apps.trueness.services import charts
    from apps.versions import services as versions

    limits = [{"name": name, "unit": "mg/L", "upper": 0.01} for name in NAMES]
    regulation = SpecificationVersion(
        name="Metals", source_kind=Source.REGULATION, source_reference="A", characteristics=limits
    )
    table = Table(
        budget=create_from_document(analyst, "Metals", METAL).pk,
        dilution="f",
        characteristic_by_label=True,
        rows=[Row(label=name, loq="0.001") for name in NAMES],
    )
    measured = [
        Measured(name="c_0", count=3, is_calibrated_daily=True),
        Measured(name="f", per="item"),
    ]
    charted = {}
    for name in NAMES:
        chart = charts.create(analyst, method="ICP-MS", material="QC", analyte=name, unit="µg/L")
        charted[name] = charts.set_target(analyst, chart, 5, 0.15, "The method's").pk
    plan = Plan(
        sections=[Section(table=table, measured=measured)],
        controls=[Control(name="QC", charts=charted)],
    )
    content = {
        "kind": "test",
        "wording": WORDING,
        "specification": versions.create(analyst, regulation),
    }
    draft = services.submit(analyst, services.create(analyst, name="Metals", plan=plan, **content))
    versions.approve(manager, draft, draft.revision)
    basis = {"basis": "regulation", "reference": "A", "day": timezone.localdate()}
    terms = {"specification": SpecificationVersion.objects.get(name="Metals"), "rule": earlier.rule}
    propose(analyst, customer=earlier.customer, basis=basis, **terms)
    return draft


def days_file(customer: str) -> bytes:
    chance = random.Random(1)

    def row(start: str, amounts: list[float]) -> str:
        return ",".join(
            [start, *(f"{2000 + 10_000 * x + chance.gauss(0, 300):.0f}" for x in amounts)]
        )

    lines = [",".join(["Sample,Type,Standard (µg/L),Customer,f", *NAMES])]
    lines += [row(f"S{x},Std,{x},,", [x] * ANALYTES) for x in (0, 1, 2, 5, 10, 20)]
    lines += [row("QC,QC,,,1", [5] * ANALYTES) for _replicate in range(3)]
    for number in range(SAMPLES):
        amounts = [chance.uniform(1.5, 12) for _name in NAMES]
        lines += [row(f"W-{number},Sample,,{customer},1", amounts) for _replicate in range(3)]
    return "\n".join(lines).encode()


def keep_saving(analyst: Any, is_over: Any, waits: Any) -> None:
    from apps.reports.models import Report
    from apps.reports.services import copy
    from apps.versions import drafts

    report, seconds = copy(analyst, Report.objects.issued().last()), []
    while not is_over.wait(0.1):
        start = time.perf_counter()
        drafts.save(analyst, report, report.revision, opinions=str(len(seconds)))
        seconds.append(time.perf_counter() - start)
    waits.put(seconds)


class Timed:
    def __init__(self, name: str) -> None:
        self.name = name

    def __enter__(self) -> None:
        self.start = time.perf_counter(), time.process_time()

    def __exit__(self, *_error: object) -> None:
        wall, own = time.perf_counter() - self.start[0], time.process_time() - self.start[1]
        print(f"{self.name}: {wall:.2f} s, of which {own:.2f} s on the processor")


def time_the_run(client: Any, analyst: Any, manager: Any) -> None:
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.db import connection

    from apps.batches.models import Batch
    from apps.decisions.models import Agreement
    from apps.jobs.services import run_queued

    earlier = Agreement.objects.filter(customer__name__contains="생수").first()
    procedure = procedure_of_metals(analyst, manager, earlier)
    upload = SimpleUploadedFile("run.csv", days_file(earlier.customer.name))
    connection.close()
    is_over, waits = multiprocessing.Event(), multiprocessing.Queue()
    multiprocessing.Process(target=keep_saving, args=(analyst, is_over, waits), daemon=True).start()
    with Timed("reading the file, in the request"):
        page = client.post(f"/batches/new/{procedure.pk}/", {"upload": upload, "confirm": "1"}).url
    with Timed(f"drafting and evaluating {SAMPLES} reports, on a worker"):
        run_queued()
    summaries = Batch.objects.first().items.values_list("summary", flat=True)
    judged = sum("verdict" in outcome for each in summaries for outcome in each["outcomes"])
    assert judged == SAMPLES * ANALYTES
    with Timed("the page of the batch"):
        client.get(page)
    with Timed("submitting them, on a worker"):
        client.post(f"{page}submit/")
        run_queued()
    is_over.set()
    seconds = waits.get()
    median, longest = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"{len(seconds)} saves meanwhile: median {median:.0f} ms, longest {longest:.0f} ms")


def time_the_sheet(client: Any, analyst: Any) -> None:
    from apps.batches.services import batches
    from apps.customers.models import Customer
    from apps.procedures.models import ProcedureVersion

    batch = batches.start(analyst, ProcedureVersion.objects.get(name="Multimeter DM-65"))
    [item] = batches.add_items(analyst, batch, ["1"], Customer.objects.get(name__contains="Gas"))
    wall, own = [], []
    for number in range(TYPED):
        row = {"key": f"{item.pk}|before|10 V range, 10 V"}
        [measured] = batch.procedure.planned.sections[0].measured
        row |= {f"{measured.name}#{n}": f"10.000{number + n:03}" for n in range(3)}
        start = time.perf_counter(), time.process_time()
        answer = client.post(
            f"/batches/{batch.pk}/sheet/live/", {f"grid1.{k}": row[k] for k in row}
        )
        wall.append(1000 * (time.perf_counter() - start[0]))
        own.append(1000 * (time.process_time() - start[1]))
        assert answer.json()[row["key"]]["verdict"]
    for name, times in (("in all", wall), ("on the processor", own)):
        median, high = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(f"a row of the data sheet, {name}: median {median:.0f} ms, 95 % under {high:.0f} ms")


def main() -> None:
    collect_garbage_less_often()  # as the server and its workers do
    example_laboratory()
    from django.test import Client

    from apps.accounts.models import User

    analyst, manager = (User.objects.get(email=f"{r}@lab.example") for r in ("analyst", "manager"))
    client = Client(headers={"host": "localhost"})
    client.force_login(analyst)
    time_the_run(client, analyst, manager)
    time_the_sheet(client, analyst)


if __name__ == "__main__":
    main()
