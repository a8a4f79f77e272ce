"""What keeps a procedure from review, and how it is approved and revised."""

import pytest

from apps.audit.models import Event
from apps.procedures import services
from apps.procedures.problems import problems_of
from apps.procedures.trial.report import Trial
from apps.versions import drafts, reviews
from apps.versions import services as versions
from labunc.notices import Refusal
from tests.procedures import records


def states(*records):
    return [type(each).objects.get(pk=each.pk).state for each in records]


@pytest.fixture
def three(cast):
    """A draft, with its draft budget and specification."""
    budget = records.draft_budget(cast)
    limits = records.draft_specification(cast)
    section = records.section(budget, characteristic="Error")
    return records.draft(cast, section, specification=limits), budget, limits


def test_one_signature_approves_the_drafts_that_it_needs(cast, three):
    services.submit(cast.analyst, three[0])
    assert states(*three) == ["in_review"] * 3
    versions.approve(cast.manager, three[0], three[0].revision)
    assert states(*three) == ["approved"] * 3
    assert Event.objects.filter(action="approved", actor_id=cast.manager.pk).count() == 3


@pytest.mark.parametrize("is_submitted_again", [False, True])
def test_a_budget_that_changed_during_the_review_is_not_approved_unseen(
    cast, three, is_submitted_again
):
    procedure, budget, limits = three
    services.submit(cast.analyst, procedure)
    budget.refresh_from_db()
    drafts.save(cast.analyst, budget, budget.revision, name="Changed")
    if is_submitted_again:
        drafts.submit(cast.analyst, budget)
    with pytest.raises(Refusal, match="UB-0001 v1 has changed"):
        versions.approve(cast.manager, procedure, procedure.revision)
    assert states(procedure, limits) == ["in_review"] * 2


def test_a_manager_cannot_approve_their_own_specification_with_it(cast, three):
    procedure, budget, limits = three
    drafts.save(cast.manager, limits, limits.revision, name="Mine")
    services.submit(cast.analyst, procedure)
    with pytest.raises(Refusal, match=r"needs SP-0001 v1 Mine.*You wrote this"):
        versions.approve(cast.manager, procedure, procedure.revision)
    assert states(procedure, budget, limits) == ["in_review"] * 3


def test_a_refused_submission_leaves_the_others_as_drafts(cast, three):
    services.save(cast.analyst, three[0], 1, wording={})
    with pytest.raises(Refusal, match="Name the method"):
        services.submit(cast.analyst, three[0])
    assert states(*three) == ["draft"] * 3


def row(section, index=0):
    return section["table"]["rows"][index]


@pytest.mark.parametrize(
    ("spoil", "field", "words"),
    [
        (lambda s: row(s).update(inputs={}), "table.rows.0.inputs.step", "required"),
        (lambda s: row(s).update(nominal=""), "table.rows.0.nominal", "required"),
        (lambda s: row(s).update(nominal="ten"), "table.rows.0.nominal", "ten"),
        (lambda s: row(s).update(value="< 1"), "table.rows.0", "holds no result"),
        (lambda s: row(s, 1).update(label="1v"), "table.rows.1.label", "Another point"),
        (lambda s: s.update(notes={"10 V": {"aliases": ["1 V"]}}), "table.rows.1.label", "Another"),
        (lambda s: s.update(nominal_input=""), "measured", "who supplies setpoint"),
        (lambda s: s["measured"][0].update(count=1), "measured", "at least 2"),
        (lambda s: s["measured"][0].update(per="batch"), "measured", "Nothing is measured"),
        (lambda s: s["measured"][0].update(is_calibrated_daily=True), "measured", "no standards"),
        (lambda s: s.update(results_taken={"step": "Noise"}), "measured", "named “Noise”"),
        (lambda s: s["table"].update(nominal_unit="mV"), "table.nominal_unit", "both must be"),
        (
            lambda s: s["table"].update(characteristic="Error"),
            "table.characteristic",
            "specification",
        ),
        (
            lambda s: s["table"].update(columns=[{"key": "applied", "name": "x"}]),
            "table.columns",
            "“x”",
        ),
        (lambda s: s["table"].update(budget=999), "table.budget", "discarded"),
    ],
)
def test_a_problem_names_its_place(cast, spoil, field, words):
    section = records.section(records.draft_budget(cast))
    spoil(section)
    [problem] = problems_of(records.draft(cast, section))
    assert problem.field == f"plan.sections.0.{field}"
    assert words in problem.text()


def test_a_trial_finds_limits_of_another_kind(cast, three):
    assert list(Trial(three[0]).doubts()) == []
    ohms = [records.LIMIT | {"unit": "Ω"}]
    drafts.save(cast.analyst, three[2], 1, characteristics=ohms)
    assert {doubt.code for doubt in Trial(three[0]).doubts()} == {"unit_mismatch"}


def test_a_trial_finds_the_wording_that_each_report_would_lack(cast):
    procedure = records.draft(cast, wording=records.WORDING | {"conditions": ""})
    assert [doubt.field for doubt in Trial(procedure).doubts()] == ["wording.conditions"]


def test_revising_takes_up_a_budget_that_has_been_superseded(cast, three, browse):
    procedure, budget, _limits = three
    records.approve(cast, procedure)
    client = browse(cast.analyst)
    assert "Needs revising" not in client.get("/procedures/").text
    later = drafts.submit(cast.analyst, versions.revise(cast.analyst, budget, "New calibrator"))
    versions.approve(cast.manager, later, later.revision)
    assert "Needs revising" in client.get("/procedures/").text
    assert "Revise the procedure" in client.get(procedure.url("detail")).text

    revised = versions.revise(cast.analyst, procedure, "The budget was revised")
    assert revised.planned.budget_ids == [later.pk]
    assert reviews.changes(revised) == [
        ("Table 1 · Results", "UB-0001 v1 Meter", "UB-0001 v2 Meter")
    ]


def test_versions_are_compared_cell_by_cell(cast, three):
    revised = versions.revise(cast.analyst, records.approve(cast, three[0]), "Finer")
    plan = revised.plan
    rows = plan["sections"][0]["table"]["rows"]
    rows[1]["inputs"]["step"] = "0.0001"
    del rows[0]
    services.save(cast.analyst, revised, revised.revision, plan=plan)
    changed, removed = reviews.changes(revised)
    assert changed == ("“10 V”", "Resolution, step (V): 0.001", "Resolution, step (V): 0.0001")
    assert (removed.label, removed.after) == ("“1 V”", "")
