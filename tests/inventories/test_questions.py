"""Warnings that must be answered before an inventory is approved and issued."""

import pytest

from apps.audit.models import Event
from apps.inventories.models import GWP_CHOICES, InventoryVersion, Issue
from apps.jobs.services import run_queued
from apps.versions import drafts
from apps.versions import services as versions
from labunc.metrology.inventory.gases import GWP_SETS
from tests.support import refused

pytestmark = pytest.mark.usefixtures("no_rendering")

COAL = "A|boiler||gas||10|TJ|2\n|||factor||56.1|tCO2/TJ|3\n|kiln||coal|activity|3000|t|2"


def test_coal_with_no_factor_is_approved_only_with_an_answer(cast, draft, api):
    inventory = drafts.submit(cast.analyst, draft(COAL))
    manager, url = api(cast.manager), f"/api/v1/inventories/{inventory.pk}/"
    [question] = manager.get(url).data["questions"]
    assert (question["code"], question["cells"]) == ("no_emission_factor", ["rows.2.value"])

    refusal = manager.post(url + "approve/", {"revision": inventory.revision, "note": " "})
    assert [(e["code"], e["field"]) for e in refusal.data["errors"]] == [
        ("unanswered_warning", "note"),
        ("no_emission_factor", "rows.2.value"),
    ]
    run_queued()
    assert (manager.get(url).data["state"], Issue.objects.count()) == ("in_review", 0)

    answer = "This is the CO2 measured in the stack."
    manager.post(url + "approve/", {"revision": inventory.revision, "note": answer})
    run_queued()
    assert Issue.objects.get().inventory.approval_note == answer
    assert Event.objects.get(action="approved").reason == answer


def test_the_page_asks_for_the_answer_and_links_to_the_row(cast, draft, browse):
    asked, sound = (drafts.submit(cast.analyst, draft(*table)) for table in ([COAL], []))
    page = browse(cast.manager).get(asked.url("detail")).text
    assert page.count("have no emission factor") == 1
    assert "?page=1#row-3" in page
    assert 'name="note"' in page
    assert 'name="note"' not in browse(cast.manager).get(sound.url("detail")).text


def test_a_question_about_a_shared_factor_is_where_that_is_defined(draft):
    inventory = draft("A|van||way||100000|km|2\n|||factor\n|*||factor||150|gr/km|5")
    assert inventory.total["emission"] == pytest.approx(15)
    assert [question["cells"] for question in inventory.questions] == [["rows.2.unit"]]


def test_what_was_submitted_before_the_question_existed_goes_back(cast, draft):
    inventory = drafts.submit(cast.analyst, draft(COAL))
    InventoryVersion.objects.update(questions=None)
    with refused("conflict", "Return it"):
        versions.approve(cast.manager, inventory, inventory.revision, "Fine")


def test_the_choices_state_the_engines_potentials():
    labels = {n: f"IPCC {n}: CH₄ {of['CH4']:g}, N₂O {of['N2O']:g}" for n, of in GWP_SETS.items()}
    assert dict(GWP_CHOICES) == labels
