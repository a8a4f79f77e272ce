"""The charts of a procedure's controls are evidence for its entry of the scope."""

from datetime import date

from apps.assurance.scope_evidence import evidence_for
from apps.laboratory.services import save_scope_item
from apps.procedures.plan import RESULT, Control, Measured, Plan, Section
from apps.reports.results.tables import Row, Table
from tests.batches.bench import Bench


def test_a_chart_that_only_a_procedure_links_stands_under_its_entry(cast):
    bench = Bench(cast)
    items = [save_scope_item(cast.manager, None, name=name) for name in ("Water", "Soil")]
    rows = [Row(label="Lead", unit="µg/L", U="5 %", k="2")]
    table = Table(scope=items[0].pk, uncertainty_source="Validation", rows=rows)
    plan = Plan(
        sections=[Section(table=table, measured=[Measured(name=RESULT)])],
        controls=[Control(name="QC", charts={"Lead": bench.chart.pk})],
    )
    bench.start(bench.procedure(plan, None, "test"), "Sample,Lead\nQC,6.5\nA,2.0\n")
    water, soil = evidence_for(items, date.min, date.max)
    assert [state.chart for state in water.charts] == [bench.chart]
    assert [each.title for each in water.unanswered] == [str(bench.chart)]
    assert (soil.charts, soil.unanswered) == ([], [])
