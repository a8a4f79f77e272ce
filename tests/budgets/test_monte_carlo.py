import io

import pytest
from openpyxl import load_workbook
from scipy import stats

from apps.audit.models import Event
from apps.budgets import services as budgets
from apps.budgets.monte_carlo import services
from apps.budgets.worksheet.from_document import from_document
from apps.jobs.models import Job
from apps.jobs.services import MOST_RUNS, run_queued
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.reviews import changes
from tests.support import PASSWORD, pdf_pages, refused

# exp(x), with x normal about 1 and u = 0.25, has the mean 2.805 and 95 % within [1.665, 4.437].
SKEWED = "y = 2.8 −1.1 / +1.6"


def document(model="y = exp(x)", u=0.25, **settings):
    return {
        "type": "budget",
        "model": [model],
        "outputs": [{"name": "y"}],
        "inputs": [{"name": "x", "value": 1, "components": [{"kind": "normal", "u": u}]}],
        "monte_carlo": {"trials": 200_000, "seed": 1} | settings,
    }


@pytest.fixture
def lab(cast, browse):
    class Laboratory:
        analyst, manager = browse(cast.analyst), browse(cast.manager)

        def draft(self, content, **more):
            sheet = from_document(content).stored()
            return budgets.create(cast.analyst, name="A budget", worksheet=sheet, **more)

        def edit(self, draft, content):
            sheet = from_document(content).stored()
            drafts.save(cast.analyst, draft, draft.revision, worksheet=sheet)

        def run(self, version):
            run = services.start(cast.analyst, version)
            run_queued()
            return version.simulations.get(pk=run.pk)

        def approve(self, draft, note=""):
            draft.refresh_from_db()
            if draft.state == "draft":
                drafts.submit(cast.analyst, draft)
            return versions.approve(cast.manager, draft, draft.revision, note)

    return Laboratory()


def test_one_button_runs_on_a_worker_and_an_edit_makes_the_run_stale(lab):
    draft = lab.draft(document("y = 2 * x", u=0.1))
    for _ in range(2):
        page = lab.analyst.post(draft.url("run"), follow=True).text
    assert (Job.objects.get().state, "No worker is running" in page) == ("queued", True)
    run_queued()
    page = lab.analyst.get(draft.url("monte_carlo")).text
    assert "The GUM result holds" in page
    assert "[1.61, 2.39]" in page  # 2 ± 1.96 × 0.2
    assert "Stale" not in page

    lab.edit(draft, document("y = 2 * x", u=0.2))
    for tab in ("detail", "monte_carlo"):
        assert "Stale" in lab.analyst.get(draft.url(tab)).text


def test_a_run_is_awaited_or_cancelled_before_approval(lab):
    draft = lab.draft(document())
    lab.analyst.post(draft.url("run"))
    with refused("conflict", "is running"):
        lab.approve(draft)
    assert "was cancelled" in lab.analyst.post(draft.url("cancel_run"), follow=True).text
    assert Event.objects.first().action == "Monte Carlo cancelled"
    assert lab.approve(draft).state == "approved"


def test_a_failed_check_is_explained_and_needs_a_reason(cast, lab):
    draft = lab.draft(document())
    lab.run(draft)
    page = lab.analyst.get(draft.url("monte_carlo")).text
    assert "does not hold" in page
    assert "not linear in x" in page

    drafts.submit(cast.analyst, draft)
    assert 'name="note"' in lab.manager.get(draft.url("detail")).text
    with refused("reason_required"):
        lab.approve(draft, " ")
    fields = {"revision": draft.revision, "note": "Screening only", "password": PASSWORD}
    lab.manager.post(draft.url("approve"), fields)
    text = " ".join(pdf_pages(lab.manager.get(draft.url("pdf")).content))
    for words in ("Approved", "Screening only", "y = 2.7 ± 1.3", "does not hold"):
        assert words in text


@pytest.mark.parametrize("way", ["digits", "wording", "copy", "edit", "edit and digits"])
def test_a_failed_check_cannot_be_escaped(cast, lab, way):
    # Both ends move by about 0.014, where two digits of u = 0.16 allow 0.005 and one digit 0.05.
    draft = lab.draft(document(u=0.06))
    assert lab.run(draft).failures
    coarse = document(u=0.06001 if "edit" in way else 0.06, digits=1, seed=2)
    if way == "copy":
        drafts.discard(cast.analyst, draft)
        draft = lab.draft(coarse)
    else:
        lab.edit(draft, coarse | ({"title": "Another"} if way == "wording" else {}))
    if way != "edit":
        assert not lab.run(draft).failures
    with refused("reason_required"):
        lab.approve(draft)


def test_a_mended_budget_that_passes_needs_no_reason(lab):
    draft = lab.draft(document())
    lab.run(draft)
    lab.edit(draft, document(u=0.005))
    lab.run(draft)
    assert lab.approve(draft).state == "approved"


def test_scatter_is_settled_by_ten_times_the_trials_and_not_by_luck(lab):
    def attempt(**settings):
        lab.edit(draft, document("y = x", u=0.1, **settings))
        return lab.run(draft)

    draft = lab.draft(document())
    runs = [attempt(trials=5000, seed=seed) for seed in range(12)]
    assert {(bool(run.failures), run.is_doubtful) for run in runs} == {(True, True), (False, False)}
    with refused("reason_required"):
        lab.approve(draft)
    draft.refresh_from_db()
    attempt(trials=200_000)
    assert lab.approve(draft).state == "approved"


def test_trials_outside_the_domain_count_as_a_failed_check(lab):
    draft = lab.draft(document("y = sqrt(x)", u=0.5))
    lab.run(draft)
    assert "has no value in 2.2" in lab.analyst.get(draft.url("monte_carlo")).text
    with refused("reason_required"):
        lab.approve(draft)


def test_monte_carlo_as_the_method_needs_a_sound_run_on_the_exact_document(lab):
    draft = lab.draft(document(trials=500), method="monte_carlo")
    lab.run(draft)
    with refused("few_trials"):
        lab.approve(draft)
    draft.refresh_from_db()
    lab.edit(draft, document())
    assert "cannot be approved" in lab.analyst.get(draft.url("detail")).text
    with refused("not_simulated"):
        lab.approve(draft)


def test_an_asymmetric_interval_is_printed_everywhere(cast, lab):
    second = versions.revise(cast.analyst, lab.approve(lab.draft(document())), "Skewed")
    sheet = lab.analyst.get(second.url("edit")).context["form"]["worksheet"].value()
    fields = {"worksheet": sheet, "name": second.name, "revision": 1, "method": "monte_carlo"}
    lab.analyst.post(second.url("edit"), fields)
    lab.run(second)
    lab.approve(second)

    assert ("Monte Carlo result", "", SKEWED) in changes(second)
    for url in (second.url("detail"), second.url("working"), "/budgets/"):
        assert SKEWED in lab.analyst.get(url).text
    assert SKEWED in " ".join(pdf_pages(lab.analyst.get(second.url("pdf")).content))
    workbook = load_workbook(io.BytesIO(lab.analyst.get(second.url("xlsx")).content))
    rows = {row[0]: row[1:3] for row in workbook["y"].values}
    assert f"{SKEWED}, 95 % by Monte Carlo" in rows
    assert rows["Symmetric interval"] == pytest.approx((1.665, 4.437), abs=0.02)


def test_an_exact_result_has_a_page_too(lab):
    draft = lab.draft(document("y = x", u=0), method="monte_carlo")
    lab.run(draft)
    assert "The GUM result holds" in lab.analyst.get(lab.approve(draft).url("monte_carlo")).text


def test_the_editor_puts_too_many_trials_beside_their_field(editor):
    sheet = from_document(document()).stored() | {"monte_carlo": {"trials": "100000001"}}
    assert [error["field"] for error in editor.preview(sheet)["errors"]] == ["monte_carlo.trials"]


def test_a_sweep_is_a_job_for_each_point_and_one_run_under_the_cap(cast, api, lab):
    draft, client = lab.draft(document()), api(cast.analyst)
    url = f"/api/v1/budgets/{draft.pk}/comparisons/"
    question = {"vary": "x.0", "start": 0.1, "end": 0.7, "points": 7, "second_percent": 99}
    for field, wrong in (("trials", 10**7 + 1), ("points", 42), ("vary", "z"), ("trails", 1)):
        assert client.post(url, question | {field: wrong}).json()["errors"][0]["field"] == field
    assert client.post(url, question | {"trials": 100_000}).status_code == 202
    assert client.post(url, question).status_code == 409
    assert Job.objects.count() == 7

    others = [f"/api/v1/budgets/{lab.draft(document()).pk}/runs/" for _ in range(MOST_RUNS)]
    answers = [client.post(other) for other in others]
    assert [answer.status_code for answer in answers] == [202] * (MOST_RUNS - 1) + [400]
    assert answers[-1].json()["errors"][0]["code"] == "too_many_runs"
    assert api(cast.manager).post(others[-1]).status_code == 202

    run_queued()
    assert client.get(others[0]).json()["results"][0]["job"]["state"] == "done"
    for point in client.get(url).json()["results"][0]["points"]:
        for level, row in zip((0.95, 0.99), point["job"]["result"], strict=True):
            low, high = stats.lognorm(point["at"]).interval(level)
            first_order = stats.norm.interval(level)[1] * point["at"]
            assert row["ratio"] == pytest.approx((high - low) / 2 / first_order, rel=0.03)


def test_the_sweeps_page_keeps_what_was_typed_and_marks_gaps(lab):
    draft = lab.draft(document("y = sqrt(x)", u=0.1))
    question = {"vary": "x.0", "start": "0.1", "end": "0.5", "points": 2, "trials": 10**4}
    page = lab.analyst.post(draft.url("compare"), question | {"second_percent": "101"}).text
    assert "below 100" in page
    assert 'value="0.5"' in page

    lab.analyst.post(draft.url("compare"), question)
    assert (
        "points are missing" in lab.analyst.post(draft.url("cancel_comparison"), follow=True).text
    )
    assert "<progress" in lab.analyst.post(draft.url("compare"), question, follow=True).text
    run_queued()
    page = lab.analyst.get(draft.url("comparisons")).text
    assert "<b>0.5:</b> y has no value" in page
    assert page.count("<circle") == 1
