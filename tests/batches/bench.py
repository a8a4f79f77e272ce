"""Two small procedures, and the steps of a day's work with them."""

from functools import cached_property, partial

from django.utils import timezone

from apps.batches.files.contents import Occasion
from apps.batches.files.reading import Source, read_files
from apps.batches.layout import Layout
from apps.batches.models import Batch
from apps.batches.services import batches, deliveries, review
from apps.budgets.services import create_from_document
from apps.budgets.starters.parts import budget, part, quantity, readings
from apps.core.transactions import exclusive
from apps.decisions import services as decisions
from apps.decisions.models import RuleVersion, SpecificationVersion
from apps.jobs.services import run_queued
from apps.procedures import services as procedures
from apps.procedures.mapping import FileMapping
from apps.procedures.plan import RESULT, Control, Measured, Plan, PointNotes, Section, Wording
from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.reports.results.tables import Row, Table
from apps.trueness.services import charts
from apps.versions import services as versions
from labunc.tables import read_table
from tests.reports.job import NON_BINARY
from tests.support import approved

WORDS = Wording(
    item="Gauge", item_condition="Good", method="M-1", conditions="23 °C", traceability="To the SI"
)
GAUGE = budget(
    ["E = p - p0 + d"],
    {"name": "E", "unit": "kPa"},
    quantity("p", "Reading", None, "kPa", readings([100.0, 100.1, 100.2]), per_sample=True),
    quantity("p0", "Nominal", 100, "kPa", per_sample=True),
    quantity("d", "Standard", 0, "kPa", part("normal", u=0.1)),
)
LINE = {"x": [0, 5, 10, 20], "y": [10, 490, 1010, 1990], "readings": [500, 502]}
METAL = budget(
    ["c = c0 * f * r"],
    {"name": "c", "unit": "mg/L"},
    quantity(
        "c0",
        "Response",
        None,
        "µg/L",
        part("calibration_line", **LINE, response_unit="cps"),
        per_sample=True,
    ),
    quantity("f", "Dilution", 1, None, per_sample=True),
    quantity("r", "Recovery", 1, None, part("normal", u=0.02)),
)

GAUGES = """Customer,Serial,Stage,Point,Reading 1,Reading 2,Reading 3
Acme Gases,007,As found,100 kPa,101.9,102.0,102.1
Acme Gases,007,As found,200 kPa,200.1,200.2,200.3
Acme Gases,007,As left,100 kPa,100.0,100.1,100.2
Acme Gases,007,As left,200 kPa,199.8,199.9,200.0
"""
# By symmetry of their residuals, the lines are y = 100 + 200·x for lead and y = 50·x for zinc.
STANDARDS = """Sample,Type,Standard (µg/L),Dilution,Pb (cps),Zinc (cps)
S0,Std,0,,102,1
S1,Std,5,,1098,249
S2,Std,10,,2098,499
S3,Std,15,,3102,751
"""
CONTROL = "QC,QC,,1,1099,250\nQC,QC,,1,1101,250\n"
RESPONSES = """A,Sample,,1,899,100
A,Sample,,1,901,102
B,Sample,,2,499,11
B,Sample,,2,501,9
"""
RUN = STANDARDS + CONTROL + RESPONSES
SAMPLES = "Sample,Customer,pH\nA,Acme Gases,7.10\nB,Rival Works,6.9\n"


def gauges(*rows):
    """Each row is a customer, a serial and the error of a gauge that was not adjusted."""
    lines = [
        f"{customer},{serial},both,{p} kPa,"
        + ",".join(f"{p + error + step:.1f}" for step in (-0.1, 0, 0.1))
        for customer, serial, error in rows
        for p in (100, 200)
    ]
    return "\n".join([GAUGES.splitlines()[0], *lines])


class Bench:
    def __init__(self, cast):
        self.cast = cast

    @cached_property
    def rule(self):
        return approved(self.cast, RuleVersion(name="Guarded", document=NON_BINARY))

    @cached_property
    def gauge(self):
        rows = [Row(label=f"{p} kPa", nominal=str(p)) for p in (100, 200)]
        table = Table(budget=self.budget(GAUGE), characteristic="Error", sign="error", rows=rows)
        section = Section(table=table, measured=[Measured(name="p", count=3)], nominal_input="p0")
        limit = {"name": "Error", "unit": "kPa", "applies_to": "error", "mpe": {"offset": 1}}
        return self.procedure(Plan(sections=[section], has_stages=True), [limit], "calibration")

    @cached_property
    def chart(self):
        analyst = self.cast.analyst
        chart = charts.create(analyst, method="ICP", material="QC", analyte="Lead", unit="µg/L")
        return charts.set_target(analyst, chart, 5, 0.15, "The method's")

    @cached_property
    def water(self):
        metals = Section(
            table=Table(
                budget=self.budget(METAL),
                dilution="f",
                characteristic_by_label=True,
                rows=[Row(label=name, loq="0.001") for name in ("Lead", "Zinc")],
            ),
            measured=[
                Measured(name="c0", count=2, is_calibrated_daily=True),
                Measured(name="f", per="item"),
            ],
            notes={"Lead": PointNotes(aliases=["Pb"])},
        )
        acidity = Row(label="pH", U="0.12", k="2", characteristic="pH")
        typed = Table(uncertainty_source="Validation", rows=[acidity])
        plan = Plan(
            sections=[metals, Section(table=typed, measured=[Measured(name=RESULT)])],
            controls=[Control(name="QC", charts={"Lead": self.chart.pk})],
        )
        limits = [{"name": name, "unit": "mg/L", "upper": 0.01} for name in ("Lead", "Zinc")]
        return self.procedure(plan, [*limits, {"name": "pH", "lower": 6, "upper": 8}], "test")

    def budget(self, document):
        return create_from_document(self.cast.analyst, "Budget", document).pk

    def procedure(self, plan, limits, kind):
        cast = self.cast
        limited = limits and approved(cast, SpecificationVersion(name="L", characteristics=limits))
        draft = procedures.create(
            cast.analyst, name=kind, kind=kind, wording=WORDS, plan=plan, specification=limited
        )
        procedures.submit(cast.analyst, draft)
        for contact in (cast.customer, cast.other_customer) if limits else ():
            self.agree(contact, limited)
        return versions.approve(cast.manager, draft, draft.revision)

    def agree(self, contact, specification, rule=None):
        customer, rule = contact.contact.customer, rule or self.rule
        offer = decisions.propose(
            self.cast.analyst, customer=customer, specification=specification, rule=rule
        )
        return decisions.answer(
            contact, offer, accept=True, language="en", digest=offer.digest("en")
        )

    def read(self, procedure, *texts, answers=None, **occasion):
        contents = [text.encode() if isinstance(text, str) else text for text in texts]
        sources = [
            Source(f"{n}.csv", content, partial(read_table, content, usual_mark=".", strict=False))
            for n, content in enumerate(contents, 1)
        ]
        occasion = Occasion(**{"by": "Ann Analyst", "day": timezone.localdate()} | occasion)
        return read_files(Layout(procedure), sources, FileMapping(**answers or {}), occasion)

    def start(self, procedure, *texts, **options):
        with exclusive():
            batch = batches.start(self.cast.analyst, procedure)
            return self.add(batch, *texts, **options)

    def add(self, batch, *texts, actor=None, reason="", **options):
        delivery = self.read(batch.procedure, *texts, **options)
        return done(deliveries.deliver(actor or self.cast.analyst, batch, delivery, reason))

    def submit(self, batch):
        return done(review.submit(self.cast.analyst, batch))

    def sign(self, batch, reasons=None):
        seen = dict(Report.objects.filter(batch_item__batch=batch).values_list("pk", "revision"))
        return done(review.sign(self.cast.manager, batch, seen, reasons or {}))


def done(batch):
    run_queued()
    return Batch.objects.counted().get(pk=batch.pk)


def report_of(batch, identity):
    return Report.objects.get(batch_item__batch=batch, item_identity=identity)


def results(batch, identity):
    """By the point's label, after its stage if it has one."""
    tables = evaluate(report_of(batch, identity)).snapshot.tables
    return {f"{t.stage} {row.label}".strip(): row for t in tables for row in t.rows}


def findings(batch, identity):
    return [(f.level, f.notice.code) for f in evaluate(report_of(batch, identity)).findings]


def states(batch):
    return dict(batch.items.values_list("identity", "report__state"))
