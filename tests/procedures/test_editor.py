"""The pages on which a draft is written."""

import pytest
from django.urls import reverse

from apps.procedures import from_report
from apps.procedures.blanks import Place
from apps.procedures.problems import problems_of
from apps.procedures.trial.report import Trial
from apps.trueness.services import charts
from apps.versions import drafts
from tests.forms import cells, sent_back
from tests.procedures import records


def table_url(procedure, index=0):
    return reverse("procedures:table", args=[procedure.pk, index])


def save(client, procedure, url, **changes):
    page = client.post(url, sent_back(client.get(url)) | changes)
    procedure.refresh_from_db()
    return page


def test_a_name_that_follows_from_the_point_goes_on_following_it(cast, browse):
    procedure = records.draft(cast)
    typed = {"points.label": ["", "Top"], "points.nominal": ["2", "10"]}
    save(browse(cast.analyst), procedure, table_url(procedure), **typed)
    rows = procedure.planned.sections[0].table.rows
    assert [(row.label, row.inputs["setpoint"]) for row in rows] == [("2 V", "2"), ("Top", "10")]
    assert sent_back(browse(cast.analyst).get(table_url(procedure)))["points.label"] == [
        "",
        "Top",
        "",
    ]


def test_an_input_that_comes_to_be_measured_leaves_the_points(cast, browse):
    procedure = records.draft(cast)
    suppliers = {"inputs.supplier": ["point", "nominal", "item"]}
    save(browse(cast.analyst), procedure, table_url(procedure), **suppliers)
    [section] = procedure.planned.sections
    assert [(each.name, each.per) for each in section.measured] == [
        ("reading", "point"),
        ("step", "item"),
    ]
    assert section.table.rows[0].inputs == {"setpoint": "1"}


def test_a_point_that_moves_to_another_range_takes_its_limits(cast, browse):
    limits = records.draft_specification(cast, *(records.LIMIT | {"name": n} for n in "AB"))
    section = records.section(records.draft_budget(cast)) | {"is_judged_by_range": True}
    for row in section["table"]["rows"]:
        row["range"] = "A"
    procedure = records.draft(cast, section, specification=limits)
    save(browse(cast.analyst), procedure, table_url(procedure), **{"points.range": ["A", "B"]})
    assert [row.characteristic for _section, row in procedure.planned.points()] == ["A", "B"]


def test_an_incomplete_table_is_saved_and_shown_with_its_gap(cast, browse):
    procedure, client = records.draft(cast), browse(cast.analyst)
    page = save(client, procedure, table_url(procedure), **{"points.inputs.step": ["0.001", ""]})
    assert page.url == table_url(procedure)
    assert 'data-level="stop"' in client.get(page.url).text
    assert "Table 1 (10 V)" in client.get(procedure.url("detail")).text


@pytest.mark.parametrize("mishap", ["discarded", "unfinished"])
def test_a_table_outlives_its_draft_budget(cast, browse, mishap):
    budget, other = records.draft_budget(cast), records.draft_budget(cast)
    procedure, client = records.draft(cast, records.section(budget)), browse(cast.analyst)
    if mishap == "discarded":
        drafts.discard(cast.analyst, budget)
    else:
        drafts.save(cast.analyst, budget, 1, worksheet={"model": "E = +"})
    assert "To be done before" in client.get(procedure.url("detail")).text
    assert Trial(procedure).snapshot().tables[0].rows == []
    save(client, procedure, table_url(procedure), source=f"{other.pk}:E")
    assert (procedure.planned.budget_ids, problems_of(procedure)) == ([other.pk], [])


def test_a_joined_table_keeps_its_printing_when_the_one_above_goes(cast, browse):
    budget = records.draft_budget(cast)
    sections = [records.section(budget, title=title) for title in ("A", "B", "")]
    procedure = records.draft(cast, *sections[:2], sections[2] | {"is_joined": True})
    remove = reverse("procedures:remove_table", args=[procedure.pk, 1])
    browse(cast.analyst).post(remove, {"revision": 1})
    procedure.refresh_from_db()
    assert [(s.table.title, s.is_joined) for s in procedure.planned.sections] == [
        ("A", False),
        ("B", False),
    ]


def test_a_control_needs_a_chart_whose_unit_suits(cast, browse):
    procedure, client = records.draft(cast), browse(cast.analyst)
    chart = charts.create(cast.analyst, method="M", material="Cell", analyte="10 V", unit="Ω")
    control = cells("controls", {"name": "Cell", "label": "10 V", "chart": str(chart.pk)})
    save(client, procedure, procedure.url("aids"), **control)
    assert procedure.planned.controls[0].charts == {"10 V": chart.pk}
    assert "“V” cannot be converted to “Ω”" in client.get(procedure.url("detail")).text


def test_a_procedure_from_a_report_keeps_only_what_was_ticked(cast, browse):
    first = records.approve(
        cast,
        records.draft(cast, records.section(records.draft_budget(cast)), plan={"has_stages": True}),
    )
    observed = {
        Place(s, p, "reading"): "1 2 3 4" for s in ("before", "after") for p in ("1 V", "10 V")
    }
    report = records.report(cast.analyst, first, cast.acme, observed, opinions="Worn")
    setpoint, step = from_report.questions(report)
    assert step.text == "Resolution, step (V): 0.001; 0.001"

    url = reverse("procedures:from_report", args=[report.pk])
    browse(cast.analyst).post(url, {"name": "Again", "kept": [setpoint.key]})
    made = type(first).objects.get(name="Again")
    [section] = made.planned.sections
    assert [(each.name, each.count) for each in section.measured] == [("reading", 4), ("step", 1)]
    assert [row.inputs for row in section.table.rows] == [{"setpoint": "1"}, {"setpoint": "10"}]
    assert (made.planned.has_stages, section.nominal_input) == (True, "setpoint")
    assert made.wording == records.WORDING
