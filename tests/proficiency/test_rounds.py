import pytest
from django.db import IntegrityError, transaction
from django.urls import reverse
from lxml import html

from apps.jobs.services import run_queued
from apps.laboratory.services import save_scope_item
from apps.proficiency import services
from apps.proficiency.display import score_text
from apps.proficiency.models import Round
from apps.proficiency.results import Score
from apps.rechecks import services as rechecks
from apps.versions import drafts
from tests.crms.materials import confirm_import, day
from tests.forms import cells, sent_back
from tests.proficiency.rounds import BAD, LEAD, approved_round, draft_round
from tests.support import pdf_pages, refused

URL = "/api/v1/proficiency-tests/"


def test_the_four_scores_through_the_api(cast, api):
    content = {"provider": "P", "name": "R", "measured_on": day(0), "entries": [LEAD, BAD]}
    record = api(cast.analyst).post(URL, content).json()
    lead, cadmium = (
        {name: score["value"] for name, score in row["scores"].items()} for row in record["results"]
    )
    expected = {"z": 0.5, "z_prime": 0.485071, "zeta": 0.769231, "En": 0.384615}
    assert lead == pytest.approx(expected, abs=1e-6)
    assert cadmium == {"z": 3}
    assert (record["signal"], record["open_rows"]) == ("action", [1])
    assert api(cast.assessor).get(URL).json()["results"] == []


@pytest.mark.parametrize(
    ("changes", "signal"),
    [
        ({"value": 7}, "satisfactory"),
        ({"value": 2.5}, "warning"),
        ({"value": 2}, "action"),
        ({"value": 6, "U": 0.4, "assigned_U": 0.3}, "action"),  # z = 1, but En = 2
        ({"assigned_U": 0.6, "assigned_k": 2}, "action"),  # u_pt is just 0.3 σ, so z = 3 counts
        ({"assigned_U": 1.5, "assigned_k": 2}, "warning"),  # z′ = 2.4 takes its place
    ],
)
def test_the_worst_score_that_counts_gives_the_verdict(cast, changes, signal):
    assert draft_round(cast, BAD | changes).signal() == signal


@pytest.mark.parametrize(
    ("value", "shown"), [(2, "2.00"), (-2.004, "−2.004"), (2.9996, "2.9996"), (0.126, "0.13")]
)
def test_a_score_is_not_rounded_onto_a_limit(value, shown):
    assert score_text(Score(value=value, signal="warning")) == shown


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"sigma": None}, "entries.1"),
        ({"sigma": 0}, "entries.1.sigma"),
        ({"value": 1e308, "sigma": 1e-300}, "entries.1"),
        ({"analyte": " LEAD"}, "entries.1.analyte"),
        ({"scope_item": 99}, "entries.1.scope_item"),
        ({"budget": 99}, "entries.1.budget"),
        ({"z": 1}, "entries.1.z"),
    ],
)
def test_a_row_that_cannot_be_scored_is_named(cast, api, changes, field):
    content = {"provider": "P", "name": "R", "measured_on": day(0)}
    answer = api(cast.analyst).post(URL, content | {"entries": [LEAD, BAD | changes]})
    assert [error["field"] for error in answer.json()["errors"]] == [field]


def test_a_round_needs_results_and_is_frozen_once_approved(cast):
    empty = services.create(cast.analyst, provider="P", name="R", measured_on=day(0))
    with refused("missing"):
        drafts.submit(cast.analyst, empty)
    with refused("invalid_value", "not come yet"):
        draft_round(cast, measured_on=day(1))
    record = approved_round(cast, BAD)
    with pytest.raises(IntegrityError), transaction.atomic():
        Round.objects.filter(pk=record.pk).update(bad_scores=0)


def test_the_grid_keeps_a_round_and_marks_a_wrong_cell(cast, browse):
    client, water = browse(cast.analyst), save_scope_item(cast.manager, None, name="Water")
    typed = {"provider": "P", "name": "R", "measured_on": day(0)}
    row = BAD | {"value": "5,5", "scope_item": water.pk}
    page = client.post(reverse("rounds:create"), typed | cells("entries", row | {"sigma": "-1"}))
    assert html.fromstring(page.text).xpath("//*[@aria-invalid]/@name") == ["entries.sigma"]
    client.post(reverse("rounds:create"), typed | cells("entries", row))
    record = Round.objects.get()
    assert (record.entries, list(record.covers.all())) == ([row | {"value": 5.5}], [water])
    client.post(record.url("edit"), sent_back(client.get(record.url("edit"))))
    assert Round.objects.get().revision == record.revision


def test_an_import_converts_units_and_replaces_the_rows_that_it_names(cast, browse):
    water = save_scope_item(cast.manager, None, name="Water")
    record = draft_round(cast, LEAD | {"scope_item": water.pk}, BAD)
    client, url = browse(cast.analyst), record.url("import")
    head = "Analyte\tResult (µg/L)\tU (%)\tk\tAssigned value (mg/L)\tu(xpt) (mg/L)\tSDPA (%)\n"
    lead = "lead\t22\t10\t2\t0.02\t0.0005\t5\n"
    assert "Row 3: " in client.post(url, {"paste": head + lead + lead}).text
    confirm_import(client, url, head + lead)
    record.refresh_from_db()
    imported = {"analyte": "lead", "value": 22, "U": 2.2, "sigma": 1, "scope_item": water.pk}
    assert record.entries == [BAD, LEAD | imported]


def test_a_bad_score_is_on_the_dashboard_until_its_own_action(cast, browse):
    doubtful, zinc = BAD | {"analyte": "Tin", "value": 7.5}, BAD | {"analyte": "Zinc"}
    record, client = approved_round(cast, LEAD, BAD, doubtful, zinc), browse(cast.analyst)
    assert "Cadmium, Zinc" in client.get("/").text
    with refused("invalid_value"):
        services.record_action(cast.analyst, record, [0], "Nothing was wrong")
    for _ in range(2):
        client.post(record.url("action"), {"rows": [1, 2], "text": "New standard"})
    assert list(Round.objects.with_open_rows().get().open_rows) == [3]
    typed = sent_back(client.get(record.url("action"))) | {"text": "Blank replaced"}
    assert typed["rows"] == ["3"]
    client.post(record.url("action"), typed)
    assert record.label not in client.get("/").text
    [page] = pdf_pages(client.get(record.url("pdf")).content)
    assert "Blank replaced" in page


def test_the_plot_has_the_approved_scores_in_order_and_survives_a_blunder(cast, browse):
    approved_round(cast, BAD | {"value": 5005}, LEAD, measured_on=day(-1))
    approved_round(cast, BAD | {"value": 4}, measured_on=day(-300))
    draft_round(cast, BAD)
    page = browse(cast.assessor).get(reverse("rounds:trend"), {"analyte": "cadmium"})
    [plot] = html.fromstring(page.text).xpath("//svg[@class='figure']")
    titles = [title.partition(" · ")[2] for title in plot.xpath(".//title/text()")]
    assert titles == ["Cadmium: z = −1.00", "Cadmium: z = 5000.00"]
    heights = [float(d.split()[1].partition("m")[0]) for d in plot.xpath(".//path/@d")]
    assert 0 < heights[1] < heights[0] < 200


def test_a_recheck_finds_a_score_that_an_upgrade_judges_otherwise(cast, browse, monkeypatch):
    with monkeypatch.context() as old_software:
        old_software.setattr("labunc.metrology.studies.scores._signal", lambda *_: "satisfactory")
        approved_round(cast, LEAD, BAD)
        submitted = drafts.submit(cast.analyst, draft_round(cast, BAD))
    with refused("conflict", "upgrade"):
        services.approve(cast.manager, submitted, submitted.revision)
    recheck = rechecks.start(cast.manager)
    run_queued()
    [case] = recheck.cases.all()
    assert [change.name for change in case.comparison.changes] == ["Cadmium"]
    assert "Unsatisfactory" in browse(cast.manager).get(case.get_absolute_url()).text
