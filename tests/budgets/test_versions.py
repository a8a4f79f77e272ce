import math
import re

import pytest

from apps.audit.models import Event
from apps.budgets import services
from apps.budgets.figures import figures_of
from apps.budgets.models import SampleInput
from apps.budgets.starters import starter
from apps.budgets.starters.parts import budget, part, quantity, readings
from apps.budgets.supplier import origin_of
from apps.budgets.worksheet.from_document import from_document
from apps.laboratory.models import Laboratory
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.reviews import changes
from labunc.metrology.budget.document import read_budget
from tests.support import refused


def normal(name, value, u):
    return quantity(name, name, value, "g", part("normal", u=u))


def of(equation, *inputs):
    return budget([equation], {"name": "y"}, *inputs)


def test_submission_fixes_the_figures_with_the_laboratorys_rounding(cast, approve):
    Laboratory.objects.update(rounds_up=True)
    version = approve(of("y = a", normal("a", 1, 0.1031)) | {"coverage": {"k": 2}})
    Laboratory.objects.update(rounds_up=False)
    version.refresh_from_db()

    document, result = figures_of(version)
    assert document["rounding"] == "up"
    assert result["outputs"]["y"]["display"]["U"] == "0.21"


def test_an_approved_version_is_shown_as_stored(cast, browse, methane, monkeypatch):
    monkeypatch.delattr("labunc.metrology.budget.evaluate")
    for page in ("detail", "working"):
        assert "4.424 ± 0.068 µmol/mol" in browse(cast.assessor).get(methane.url(page)).text
    assert browse(cast.assessor).get(methane.url("xlsx")).status_code == 200


def test_monte_carlo_settings_are_kept_but_not_run(approve):
    version = approve(of("y = a", normal("a", 1, 0.1)) | {"monte_carlo": {"trials": 1000}})
    assert version.document["monte_carlo"] == {"trials": 1000}
    assert "monte_carlo" not in version.result["outputs"]["y"]


def test_an_edit_in_review_drops_the_submitted_figures(cast):
    draft = services.create_from_document(cast.analyst, "A", of("y = a", normal("a", 1, 0.1)))
    drafts.submit(cast.analyst, draft)
    worksheet = from_document(of("y = a", normal("a", 7, 0.1))).stored()
    drafts.save(cast.analyst, draft, draft.revision, worksheet=worksheet)
    draft.refresh_from_db()

    assert draft.result is None
    assert figures_of(draft).result["outputs"]["y"]["value"] == 7


def test_an_unfinished_draft_cannot_be_submitted(cast):
    draft = services.create(cast.analyst, name="A", worksheet={"model": "y = mass"})
    with refused("missing", "mass, Value: Type a value"):
        drafts.submit(cast.analyst, draft)


def test_a_method_says_what_is_measured_anew(approve):
    version = approve(starter("thermometer"))
    assert version.outputs == ["E"]
    assert version.sample_inputs == [
        SampleInput("t_x", "Indication of the instrument", "°C", takes_readings=True),
        SampleInput("t_s", "Reference standard", "°C", takes_readings=False),
    ]


def test_a_revision_lists_only_what_differs(cast, methane):
    document = starter("one-point")
    document["inputs"][2]["components"][0]["half_width"] = 0.05
    draft = versions.revise(cast.analyst, methane, "New standard")
    drafts.save(cast.analyst, draft, 1, worksheet=from_document(document).stored())

    # By hand: u = √(0.02215² + 0.01431² + 0.01304²) = 0.02942, and t(95 %, 12) = 2.179.
    assert changes(draft) == [
        ("Result", "Cx = 4.424 ± 0.068 µmol/mol", "Cx = 4.424 ± 0.064 µmol/mol"),
        ("C1: component 1, Limits ±a", "0.07 µmol/mol", "0.05 µmol/mol"),
    ]


def test_one_changed_reading_among_many_is_a_difference(cast, approve):
    values = [float(n % 7) for n in range(300)]
    first = approve(of("y = a", quantity("a", "a", None, None, readings(values))))
    values[250] += 1
    worksheet = from_document(of("y = a", quantity("a", "a", None, None, readings(values))))
    draft = versions.revise(cast.analyst, first, "A slip")
    drafts.save(cast.analyst, draft, 1, worksheet=worksheet.stored())

    assert [label for label, _, _ in changes(draft)] == ["a: component 1, Readings"]


def test_a_copy_is_a_new_series(cast, editor, methane):
    url = editor.client.post(methane.url("copy"), {"name": "Ethane"}).url

    assert editor.opened(url) == methane.worksheet
    event = Event.objects.first()
    assert (event.subject_name, event.after) == ("UB-0002 v1 Ethane", {"from": "UB-0001 v1"})


def test_an_assessor_sees_no_draft(cast, browse, methane):
    draft, assessor = versions.revise(cast.analyst, methane, "Why not"), browse(cast.assessor)
    for page in ("detail", "working", "what_if", "pdf", "xlsx", "json"):
        assert assessor.get(draft.url(page)).status_code == 404
    assert "UB-0001 v2" not in assessor.get("/budgets/").text


@pytest.fixture
def chain(approve):
    """Two budgets that each add their own term to one shared standard."""
    standard = approve(of("y = s", normal("s", 100, 3)))
    left, right = (
        approve(of("y = s + e", {"name": "s"}, normal("e", e, 1)), s=origin_of(standard, "y"))
        for e in (5, 2)
    )
    return standard, left, right


DIFFERENCE = of("y = a - b", {"name": "a"}, {"name": "b"})


def test_what_two_sources_share_stays_correlated(cast, browse, approve, chain):
    _, left, right = chain
    version = approve(DIFFERENCE, a=origin_of(left, "y"), b=origin_of(right, "y"))

    found = version.result["outputs"]["y"]
    assert (found["value"], found["unit"]) == (3, "g")
    assert found["u"] == pytest.approx(math.sqrt(2))  # the standard's 3 g cancel
    assert set(version.sources.all()) == {left, right}
    assert version.get_absolute_url() in browse(cast.assessor).get(left.get_absolute_url()).text
    assert "(UB-0002 v1 → a)" in browse(cast.assessor).get(version.get_absolute_url()).text
    assert "__" not in browse(cast.assessor).get(version.url("working")).text.partition("<main")[2]


def test_a_fault_after_flattening_stands_at_its_own_character(editor, chain):
    inputs = [
        {"name": "a", "origin": origin_of(chain[1], "y")},
        {"name": "t", "value": "1", "unit": "s"},
    ]
    answer = editor.preview({"model": "y = a + t", "inputs": inputs})
    assert "y = a <mark>+</mark> t" in answer["equations"]


def test_only_a_current_approved_version_gives_an_input(cast, approve, chain):
    standard, left, _ = chain
    draft = versions.revise(cast.analyst, standard, "Recalibrated")
    with refused("invalid_value", "no approved budget"):
        approve(DIFFERENCE, a=origin_of(draft, "y"), b=origin_of(left, "y"))

    origins = {"a": origin_of(standard, "y"), "b": origin_of(left, "y")}
    waiting = services.create_from_document(cast.analyst, "A", DIFFERENCE, origins)
    drafts.submit(cast.analyst, waiting)
    newer = approve(draft)
    with refused("not_current", "UB-0001 v1 has been superseded"):
        versions.approve(cast.manager, waiting, waiting.revision)
    with refused("not_current", "two versions of UB-0001"):
        approve(DIFFERENCE, a=origin_of(newer, "y"), b=origin_of(left, "y"))


@pytest.mark.parametrize("units", ["convert", "labels"])
def test_the_flat_document_of_a_chain_can_be_imported(approve, chain, units):
    origins = {"a": origin_of(chain[1], "y"), "b": origin_of(chain[2], "y")}
    flat = approve(DIFFERENCE | {"units": units}, **origins).document
    assert read_budget(approve(flat).document) == read_budget(flat)


def test_only_the_current_version_is_shown_as_approved(cast, browse, approve, methane):
    def badges(version):
        page = browse(cast.analyst).get(version.get_absolute_url()).text
        return re.findall(r'class="(badge[ a-z]*)">(Approved|Superseded|Retired)<', page)

    green, grey = ("badge approved", "Approved"), ("badge", "Superseded")
    second = versions.revise(cast.analyst, methane, "New standard")
    assert badges(methane) == [green, green]
    approve(second)
    assert badges(methane) == [grey, green, grey]
    versions.retire(cast.manager, second, "No longer offered")
    assert badges(second) == [("badge", "Retired"), ("badge", "Retired"), grey]
