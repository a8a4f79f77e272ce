import io
from contextlib import contextmanager

import lxml.html
import pytest
from django.core.management import call_command
from django.db import connection
from openpyxl import load_workbook

from apps.audit.models import Event
from apps.jobs import services as jobs
from apps.jobs.models import Job
from apps.jobs.services import run_queued
from apps.laboratory import services as laboratory
from apps.rechecks import services, software, turns
from apps.rechecks.comparison import Amount
from apps.rechecks.models import Recheck, Software
from apps.rechecks.standing import open_rechecks
from apps.reports import services as reports
from apps.reports.results import cells
from apps.versions import services as versions
from labunc.metrology import monte_carlo
from tests.reports.job import METHANE, READINGS, stated
from tests.support import PASSWORD, refused


@contextmanager
def misreading(factor=0.5):
    """As software would that took every typed result for less than it is."""
    read = cells.result
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cells, "result", lambda cell: read(cell) * factor)
        yield


def rechecked(cast):
    recheck = services.start(cast.analyst)
    run_queued()
    return Recheck.objects.get(pk=recheck.pk)


@pytest.fixture
def misread(job):
    """A pass that is a fail, a figure that passes either way, and a sound report."""
    with misreading():
        issued = [job.issue(job.draft(stated(value))) for value in (8.0, 4.0)]
    return [*issued, job.issue(job.draft(stated(4.0)))]


def test_it_starts_once_for_each_software_and_only_with_records(cast, job, monkeypatch):
    def migrate(fingerprint):
        monkeypatch.setattr(software, "fingerprint", lambda: fingerprint)
        call_command("migrate", verbosity=0, stdout=(printed := io.StringIO()))
        return "recheck" in printed.getvalue()

    Software.objects.all().delete()
    assert not migrate("new installation")
    assert job.budget
    assert not migrate("new installation")
    assert migrate("corrected")
    assert not migrate("corrected")
    assert migrate("corrected again")
    later, earlier = Recheck.objects.all()
    assert (earlier.is_under_way, later.is_under_way) == (False, True)

    monkeypatch.setattr(software, "fingerprint", lambda: "a worker that was not restarted")
    run_queued()
    assert "other software" in Recheck.objects.first().job.errors[0]["message"]
    assert not migrate("corrected again")
    run_queued()
    assert Recheck.objects.first().counts == {"budget": 1}
    assert open_rechecks() == []


def test_the_fingerprint_follows_the_code(tmp_path, monkeypatch):
    monkeypatch.setattr(software, "_FOLDERS", [tmp_path])
    (tmp_path / "units.py").write_text("GRAIN = 1")
    before = software._digest_of_code()
    (tmp_path / "units.pyc").write_text("compiled")
    assert software._digest_of_code() == before
    (tmp_path / "units.py").write_text("GRAIN = 2")
    assert software._digest_of_code() != before


def test_the_example_laboratory_is_sound(example_laboratory):
    recheck = services.start(example_laboratory["manager"])
    run_queued()
    recheck.refresh_from_db()
    assert recheck.counts.keys() == {"budget", "study", "check", "round", "inventory", "report"}
    assert list(recheck.cases.values_list("title", "stored")) == []


def test_what_the_laboratory_has_changed_since_is_no_difference(cast, job):
    ranges = [{"low": 0, "high": 10, "constant": 0.201}]
    scope = laboratory.save_scope_item(
        cast.manager, None, name="Gas", unit="µmol/mol", ranges=ranges
    )
    row = {"label": "Methane", "nominal": "4.4", "inputs": READINGS}
    report = job.issue(job.draft(job.computed(row, scope=scope.pk), kind="calibration"))
    assert next(report.snapshot.results).raised_to_cmc
    laboratory.save_scope_item(cast.manager, scope, ranges=[{"low": 0, "high": 10, "constant": 1}])
    laboratory.save_scope_item(cast.manager, scope, is_accredited=False)
    laboratory.update(cast.admin, rounds_up=True, decimal_mark=",")
    versions.retire(cast.manager, job.budget, "Replaced")
    recheck = rechecked(cast)
    assert (recheck.counts["report"], recheck.cases.count()) == (1, 0)


def test_simulations_are_repeated_only_where_the_sampling_has_changed(cast, job, monkeypatch):
    document = METHANE | {"monte_carlo": {"trials": 20_000}}
    document["inputs"] = [
        item | {"components": [{"kind": "readings", "values": READINGS[item["name"]]}]}
        if item["name"] in READINGS
        else item
        for item in METHANE["inputs"]
    ]
    job.budget = job.approve_budget(document, method="monte_carlo")
    report = reports.simulate(cast.analyst, job.draft(job.computed()))
    run_queued()
    job.issue(report)
    runs, calculate = [], monte_carlo.calculate

    def simulate(document, widening=0, **options):
        runs.append(result := calculate(document, **options))
        result["outputs"]["Cx"]["monte_carlo"]["symmetric"][1] += widening
        return result

    monkeypatch.setattr(monte_carlo, "calculate", simulate)
    assert (rechecked(cast).cases.count(), len(runs)) == (0, 1)
    monkeypatch.setattr(monte_carlo, "calculate", lambda d, **o: simulate(d, 0.03, **o))
    assert sorted(rechecked(cast).cases.values_list("kind", flat=True)) == ["budget", "report"]


@pytest.mark.parametrize(
    ("value", "U", "unit", "is_equal"),
    [
        (2000, 10, "mg/L", True),
        (2, 0.01, "g / L", True),
        (2, 0.01, "mg/L", False),
        (2, 0.02, "g/L", False),
        (2, 0.01, "g/kg", False),
    ],
)
def test_amounts_are_compared_as_quantities(value, U, unit, is_equal):
    recorded = Amount(value=2, below=0.01, above=0.01, unit="g/L")
    assert recorded.equals(Amount(value=value, below=U, above=U, unit=unit)) == is_equal


def test_turns_let_other_jobs_by_and_go_on_after_a_pause(cast, job, misread, monkeypatch):
    monkeypatch.setattr(turns, "SECONDS", 0)
    depths, compared = [], turns._compared

    def watched(*arguments):
        depths.append(len(connection.atomic_blocks))
        return compared(*arguments)

    monkeypatch.setattr(turns, "_compared", watched)
    recheck = services.start(cast.analyst)
    assert services.start(cast.manager) == recheck
    waiting = job.approve(job.draft())
    jobs.execute(str(recheck.job_id))
    assert Job.objects.unfinished().first() == waiting.job

    recheck = services.pause(cast.analyst, recheck)
    run_queued()
    recheck.refresh_from_db()
    assert (recheck.progress, recheck.is_under_way) == (1 / 3, False)
    assert open_rechecks()[0].text == "It has not been finished."
    services.resume(cast.analyst, recheck)
    run_queued()
    recheck.refresh_from_db()
    assert (recheck.counts, recheck.cases.count()) == ({"report": 4}, 2)
    assert set(depths) == {len(connection.atomic_blocks)}


def test_a_record_that_breaks_the_calculation_is_listed(cast, misread, monkeypatch):
    monkeypatch.setattr(cells, "result", lambda cell: 1 / 0)
    codes = [case.comparison.refusals[0].notice.code for case in rechecked(cast).cases.all()]
    assert codes == ["not_computed"] * 3


def test_the_manager_decides_on_the_pages(cast, misread, browse):
    wrong_pass, wrong_figure, _sound = misread
    recheck, manager = rechecked(cast), browse(cast.manager)
    assert "decision: 2" in manager.get("/").text
    verdict, figure = recheck.cases.all()
    assert (verdict.record_id, figure.record_id) == (wrong_pass.pk, wrong_figure.pk)
    shown = browse(cast.assessor).get(verdict.get_absolute_url()).text
    assert all(text in shown for text in ("4.00 ± 0.10", "8.00 ± 0.10", "+4.00 µmol/mol", "Fail"))
    assert "Record the decision" not in shown

    def decide(url, **fields):
        [form] = lxml.html.fromstring(manager.get(url).text).xpath("//form[.//*[@name='choice']]")
        fields = {"password": PASSWORD, "reason": "As discussed."} | fields
        return manager.post(form.action, dict(form.form_values()) | fields)

    listing = recheck.get_absolute_url()
    assert "Choose at least one" in decide(listing, choice="stands").text
    again = decide(listing, choice="stands", cases=[figure.pk], password="wrong").text
    assert all(text in again for text in ("password is wrong", "As discussed.", "checked"))
    assert recheck.cases.undecided().count() == 2

    decide(f"{listing}?show=figure", choice="notify", everything="on")
    decide(verdict.get_absolute_url(), choice="withdraw")
    assert [case.decision.choice for case in recheck.cases.all()] == ["withdraw", "notify"]
    event = Event.objects.first()
    assert (event.action, event.after["records"]) == ("decided", [str(wrong_pass)])
    assert "Still to be corrected or withdrawn: 1" in manager.get("/").text
    reports.withdraw(cast.manager, wrong_pass, "It fails.")
    assert recheck.code not in manager.get("/").text

    book = load_workbook(io.BytesIO(manager.get(recheck.url("xlsx")).content))
    _heading, first, _second = book["Results"].values
    assert (first[0], *first[5:7]) == (wrong_pass.number, "Pass", "Fail")
    assert first[10:] == pytest.approx((4, 4, 0.1, 40))


def test_a_later_recheck_keeps_decisions_on_the_same_difference(cast, misread):
    first = rechecked(cast)
    decision = services.decide(cast.manager, first, first.cases.all(), "stands", "Agreed.")
    assert [case.decision for case in rechecked(cast).cases.all()] == [decision] * 2
    with refused("conflict", "RC-0002"):
        services.decide(cast.manager, Recheck.objects.last(), first.cases.all(), "notify", "Late.")
    with misreading(2):
        assert rechecked(cast).cases.undecided().count() == 3


def test_the_api(cast, misread, api):
    started = api(cast.admin).post("/api/v1/rechecks/")
    assert (started.status_code, started.data["state"]) == (202, "running")
    run_queued()
    path, manager = f"/api/v1/rechecks/{started.data['id']}/", api(cast.manager)
    assert manager.get(path).data["effects"] == {"verdict": 1, "figure": 1}
    [case] = api(cast.assessor).get(f"{path}cases/?show=verdict").data["results"]
    [change] = case["comparison"]["changes"]
    assert (case["record"], change["shift"], change["now"]["verdict"]) == (misread[0].pk, 4, "fail")
    body = {"cases": [case["id"], 999], "choice": "correct", "reason": "It fails."}
    assert "no case 999" in manager.post(f"{path}decide/", body).data["errors"][0]["message"]
    assert manager.post(f"{path}decide/", body | {"cases": [case["id"]]}).status_code == 200
    assert manager.get(f"{path}cases/?show=to_carry_out").data["count"] == 1
