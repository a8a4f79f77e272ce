"""Monte Carlo, issue, the portal, copies and the API."""

import hashlib
import io
import json
from datetime import date

import pytest
from pypdf import PdfReader

from apps.inventories import services
from apps.inventories.models import InventoryVersion, Issue
from apps.jobs.services import run_queued
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.reviews import changes
from labunc.notices import Refusal
from tests.support import pdf_pages, refused, resubmit


def test_a_run_holds_until_a_figure_changes(cast, draft, browse):
    inventory = services.simulate(cast.analyst, draft("A|s||fuel||100|t|10"))
    run_queued()
    drafts.save(cast.analyst, inventory, inventory.revision, name="Renamed")
    assert inventory.cross_check["symmetric"] == pytest.approx([90, 110], abs=0.1)
    drafts.save(cast.analyst, inventory, 2, rows=[inventory.rows[0] | {"value": "200"}])
    assert inventory.cross_check is None
    assert "no longer applies" in browse(cast.analyst).get(inventory.url("detail")).text


def test_approval_waits_for_a_run_unless_it_is_cancelled(cast, draft, browse):
    inventory = services.simulate(cast.analyst, drafts.submit(cast.analyst, draft()))
    with refused("conflict", "Monte Carlo is running"):
        versions.approve(cast.manager, inventory, inventory.revision)
    browse(cast.analyst).post(inventory.url("cancel"))
    versions.approve(cast.manager, inventory, inventory.revision)
    assert (inventory.run.state, inventory.cross_check) == ("cancelled", None)


def test_approval_issues_one_pdf_to_its_own_customer(
    cast, draft, approve, browse, settings, mailoutbox, django_capture_on_commit_callbacks
):
    settings.MAIL_ENABLED = True
    inventory = services.simulate(cast.analyst, draft(site="<b>Works</b>"))
    run_queued()
    own, other = browse(cast.customer), browse(cast.other_customer)
    assert own.get(inventory.url("detail")).status_code == 404
    with django_capture_on_commit_callbacks(execute=True):
        inventory = approve(inventory)

    content = own.get(inventory.url("pdf")).content
    assert hashlib.sha256(content).hexdigest() == Issue.objects.get().pdf.sha256
    text = " ".join(pdf_pages(content))
    for expected in ("8280 t", "± 4.6 %", "± 5.5 %", "<b>Works</b>", "Approach 2", "Max Manager"):
        assert expected in text
    [attached] = PdfReader(io.BytesIO(content)).attachments["inventory.json"]
    assert json.loads(attached)["result"] == inventory.result
    assert [message.to for message in mailoutbox] == [[cast.customer.email]]
    assert "± 5.5 %" in own.get(inventory.url("detail")).text
    for path in ("/inventories/", "/"):
        assert [inventory.name in client.get(path).text for client in (own, other)] == [True, False]
    assert {other.get(inventory.url(p)).status_code for p in ("detail", "pdf", "xlsx")} == {404}


def test_a_failed_issue_stays_out_of_the_portal_until_it_is_tried_again(
    cast, draft, approve, browse, monkeypatch
):
    def fail(inventory):
        raise Refusal.of("missing_glyph", "No font")

    monkeypatch.setattr("apps.inventories.exports.render", fail)
    inventory, manager = approve(draft()), browse(cast.manager)
    assert "No font" in manager.get(inventory.url("detail")).text
    assert not InventoryVersion.objects.visible_to(cast.customer)
    monkeypatch.setattr("apps.inventories.exports.render", lambda inventory: b"%PDF-")
    for _ in range(2):
        manager.post(inventory.url("issue"))
        run_queued()
    assert Issue.objects.get().inventory in InventoryVersion.objects.visible_to(cast.customer)


@pytest.mark.usefixtures("no_rendering")
def test_a_revision_shows_its_changes_and_supersedes(cast, draft, approve, browse):
    first = approve(draft())
    second = versions.revise(cast.analyst, first, "Meter corrected")
    rows = [row | {"value": "1100"} if row.get("value") == "1000" else row for row in second.rows]
    drafts.save(cast.analyst, second, second.revision, rows=rows)
    assert [label for label, *_ in changes(second)] == ["Site total", "A / boiler / fuel"]
    assert browse(cast.assessor).get(second.url("sums")).status_code == 404
    assert first.standing == ""
    approve(second)
    assert "Superseded" in browse(cast.customer).get(first.url("detail")).text


def test_each_step_shows_its_working(cast, draft, browse):
    inventory = draft("A|s||fuel||5.1 5.1 5.2 4.9 5.0|t\n|||f||2|tCO2/t|3|3\n|u||x||-1|t|10")
    client = browse(cast.analyst)
    for step, working in {
        "parameters": "5.06",
        "uncertainties": "100 × 2.776 × 0.114 / (√5 × 5.06)",
        "sources": "U = √(2.798² + 2²) = 3.439 %",
        "sums": "U = √((10.12 × 3.439 %)² + (−1 × 10 %)²) / 9.12 = 3.971 %",
    }.items():
        assert working in client.get(inventory.url(step)).text
    assert "3.439" not in client.get(inventory.url("sources"), {"q": "u"}).text


def test_a_total_of_zero_can_be_shown_and_previewed(cast, draft, browse):
    inventory = services.simulate(cast.analyst, draft("A|s||x||30|t|10\n|u||x||-30|t|0"))
    run_queued()
    client = browse(cast.analyst)
    assert all("± 3.0 t" in client.get(inventory.url(p)).text for p in ("detail", "sums"))
    assert "± 3.0 t" in pdf_pages(client.get(inventory.url("pdf")).content)[0]


def test_a_copy_empties_the_activity_data(cast, draft, browse):
    client = browse(cast.analyst)
    resubmit(client, client.get(draft().url("copy")))
    copy = InventoryVersion.objects.last()
    assert (copy.label, copy.name) == ("GHG-0002 v1", "Works 2026")
    assert [p["field"] for p in copy.problems] == [f"rows.{n}.value" for n in (1, 3, 5)]


@pytest.mark.parametrize(
    ("period", "following"),
    [
        ("2023-01-01 2023-12-31", "2024-01-01 2024-12-31"),
        ("2023-09-01 2023-11-30", "2023-12-01 2024-02-29"),
        ("2024-03-04 2024-03-10", "2024-03-11 2024-03-17"),
    ],
)
def test_the_next_period(period, following):
    start, end = map(date.fromisoformat, period.split())
    found = services.next_period(InventoryVersion(period_start=start, period_end=end))
    assert " ".join(map(str, found)) == following


@pytest.mark.usefixtures("no_rendering")
def test_the_api_from_rows_to_the_portal(cast, api):
    analyst, root = api(cast.analyst), "/api/v1/inventories/"
    row = {"facility": "A", "source": "s", "parameter": "fuel", "unit": "t"}
    body = {"name": "N", "customer": cast.acme.pk, "site": "S", "gwp_set": "AR4"}
    body |= {"period_start": "2025-01-01", "period_end": "2025-12-31"}
    for wrong, field in [({"rows": [{"valeu": 1}]}, "rows.0.valeu"), ({"gwps": [1]}, "gwps")]:
        assert analyst.post(root, body | wrong, format="json").data["errors"][0]["field"] == field
    url = f"{root}{analyst.post(root, body | {'rows': [row]}, format='json').data['id']}/"
    assert analyst.get(url + "calculation/").data["errors"][0]["field"] == "rows.0.value"

    change = {"revision": 1, "rows": [row | {"value": [5.1, 5.1, 5.2, 4.9, 5.0]}]}
    assert analyst.patch(url, change, format="json").data["total"]["display"]["U_percent"] == "2.8"
    assert analyst.post(url + "simulate/").status_code == 202
    run_queued()
    revision = analyst.post(url + "submit/").data["revision"]
    api(cast.manager).post(url + "approve/", {"revision": revision, "note": "Internal"})
    run_queued()
    [seen] = api(cast.customer).get(root).data["results"]
    assert (seen["sha256"], "approval_note" in seen) == (
        hashlib.sha256(b"%PDF-").hexdigest(),
        False,
    )
    assert api(cast.customer).get(url + "calculation/").data["monte_carlo"]["agrees"]
    assert api(cast.other_customer).get(url + "rows/").status_code == 404


def test_a_document_with_monte_carlo_is_calculated_by_a_worker(cast, api):
    parameter = {"name": "x", "value": 100, "U_percent": 10}
    source = {"name": "s", "facility": "A", "parameters": [parameter]}
    document = {"type": "inventory", "sources": [source], "monte_carlo": {"trials": 100_000}}
    document["monte_carlo"]["seed"] = 1
    answer = api(cast.analyst).post("/api/v1/calculate/", document, format="json")
    run_queued()
    found = api(cast.analyst).get(answer["Location"]).data["result"]["total"]["monte_carlo"]
    assert found["half_width"] == pytest.approx(10, rel=0.03)
