"""Running, signing off and printing a validation. tests/validation runs every shipped case."""

import hashlib
import math
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from apps.assurance.models import Standing, Validation
from apps.assurance.validation import pdf, services
from apps.audit.models import Event
from apps.jobs.models import Job
from apps.jobs.services import run_queued
from labunc.metrology.budget.kinds.type_b import Rectangular
from labunc.notices import Refusal
from labunc.validation import cases
from tests.support import PASSWORD, pdf_pages, refused

FEW = [case for case in cases.shipped() if case.id in ("gum-h1", "ambiguous-log", "rss")]
NOTICE = "has not been validated"
render = pdf.render


@pytest.fixture(autouse=True)
def _quick(monkeypatch):
    monkeypatch.setattr(cases, "shipped", lambda: list(FEW))
    monkeypatch.setattr(pdf, "render", lambda record, language: f"%PDF-{language}".encode())


@pytest.fixture
def break_engine(monkeypatch):
    """A rectangular half-width is divided by √3.01, not √3."""
    return lambda: divide_by(monkeypatch, lambda: math.sqrt(3.01))


def divide_by(monkeypatch, divisor):
    monkeypatch.setattr(Rectangular, "stated", lambda self, value: self.bounded(divisor()))


def run(cast):
    services.start(cast.analyst)
    run_queued()
    return Validation.objects.with_standing().first()


def signed(cast):
    record = services.sign_off(cast.manager, run(cast))
    run_queued()
    return record


def test_one_click_runs_and_a_password_signs_off(cast, browse):
    client = browse(cast.manager)
    assert NOTICE in client.get("/").text
    for _ in range(2):
        page = client.post(reverse("assurance:validate"), follow=True)
    assert "<progress" in page.text
    assert Job.objects.get().queue == "simulations"
    run_queued()
    record = Validation.objects.get()
    assert (record.case_count, record.figure_count, record.failed_count) == (3, 9, 0)
    assert list(record.versions) == ["labunc", "Python", "NumPy", "SciPy", "Pint"]
    assert record.database.startswith(("SQLite 3.", "PostgreSQL 1"))
    page = client.get(record.get_absolute_url()).text
    for text in ("JCGM 100:2008 H.1", ">93<", ">92.483276<", "±9.2e−05", "Constructed to check"):
        assert text in page

    sign_off = reverse("assurance:sign_off", args=[record.pk])
    assert "password is wrong" in client.post(sign_off, {"password": "no"}, follow=True).text
    assert NOTICE in client.get("/").text
    client.post(sign_off, {"password": PASSWORD})
    assert NOTICE not in client.get("/").text
    run_queued()
    download = client.get(reverse("assurance:validation_pdf", args=[record.pk]), {"language": "ko"})
    assert download.content == b"%PDF-ko"
    events = list(Event.objects.about(record).order_by("id"))
    assert [e.action for e in events[:2]] == ["validation passed", "signed off"]
    assert hashlib.sha256(b"%PDF-ko").hexdigest() in [e.after["sha256"] for e in events[2:]]
    with refused("conflict", "already"):
        services.sign_off(cast.manager, record)


@pytest.mark.parametrize(("language", "title"), [("en", "End gauge"), ("ko", "게이지 블록")])
def test_the_pdf_carries_figures_versions_and_sign_off(cast, language, title):
    record = signed(cast)
    text = " ".join(pdf_pages(render(record, language)))
    wanted = [title, "Max Manager", "JCGM 100:2008 H.1", "16.7", "92.483276", "±9.2e−05", "NPL"]
    for part in [*wanted, record.database, *record.versions.values()]:
        assert part in text


def test_a_failed_run_cannot_be_signed_and_revokes_earlier_ones(cast, browse, break_engine):
    valid, unsigned = signed(cast), run(cast)
    assert Validation.objects.deciding() == valid
    break_engine()
    failed = run(cast)
    with refused("conflict", "failed run"):
        services.sign_off(cast.manager, failed)
    with refused("conflict", "later run has failed"):
        services.sign_off(cast.manager, unsigned)
    assert Validation.objects.with_standing().get(pk=valid.pk).standing == Standing.REVOKED
    assert "The last run failed" in browse(cast.analyst).get("/").text
    assert "Revoked" in browse(cast.assessor).get(reverse("assurance:validations")).text


def test_a_passed_run_after_a_failure_needs_a_new_sign_off(cast, break_engine, monkeypatch):
    signed(cast)
    break_engine()
    run(cast)
    divide_by(monkeypatch, lambda: math.sqrt(3))
    mended = run(cast)
    assert Validation.objects.deciding().standing == Standing.UNSIGNED
    services.sign_off(cast.manager, mended)
    assert Validation.objects.deciding().standing == Standing.VALID


@pytest.mark.parametrize("package", ["labunc", "numpy", "scipy", "pint"])
def test_an_upgrade_needs_a_new_validation(cast, browse, monkeypatch, package):
    signed(cast)
    unsigned = run(cast)
    monkeypatch.setattr(f"{package}.__version__", "99.0")
    assert NOTICE in browse(cast.admin).get("/").text
    with refused("conflict", "another version"):
        services.sign_off(cast.manager, unsigned)


def test_a_crash_of_the_engine_is_recorded_with_its_cause(cast, browse, monkeypatch):
    divide_by(monkeypatch, lambda: {}["rectangular"])
    page = browse(cast.analyst).get(run(cast).get_absolute_url()).text
    assert "The calculation broke off: KeyError" in page
    assert "A failed run cannot be signed off." in page


def test_an_assessor_sees_only_signed_records(cast, browse, api):
    valid, unsigned = signed(cast), run(cast)
    client = browse(cast.assessor)
    assert client.get(valid.get_absolute_url()).status_code == 200
    assert client.get(unsigned.get_absolute_url()).status_code == 404
    listed = api(cast.assessor).get("/api/v1/validations/").json()["results"]
    assert [record["id"] for record in listed] == [valid.pk]


def test_a_pdf_that_failed_says_why_and_can_be_asked_for_again(cast, browse, monkeypatch):
    def without_hangul(record, language):
        if language == "ko":
            raise Refusal.of("missing_glyph", "No font for Hangul.")
        return b"%PDF-first"

    with monkeypatch.context() as patch:
        patch.setattr(pdf, "render", without_hangul)
        record = signed(cast)
    client = browse(cast.analyst)
    assert "No font for Hangul." in client.get(record.get_absolute_url()).text
    client.post(reverse("assurance:request_pdfs", args=[record.pk]))
    run_queued()
    stored = {each.language: bytes(each.file.content) for each in record.pdfs.all()}
    assert stored == {"en": b"%PDF-first", "ko": b"%PDF-ko"}
    with refused("conflict", "when the run is signed off"):
        services.request_pdfs(cast.analyst, run(cast))


def test_the_api_runs_and_signs_off(cast, api, browse):
    client = api(cast.manager)
    job = client.post("/api/v1/validations/run/").json()
    run_queued()
    number = client.get(f"/api/v1/jobs/{job['id']}/").json()["result"]["validation"]
    url = f"/api/v1/validations/{number}/"
    assert client.get(url).json()["sign_off"] is None
    assert client.get(f"{url}outcomes/").json()[0]["figures"][1]["published"] == 32
    assert client.get(f"{url}pdf/").status_code == 404
    by_session = browse(cast.manager).post(f"{url}sign-off/")
    assert by_session.json()["errors"][0]["code"] == "token_required"
    record = client.post(f"{url}sign-off/").json()
    assert (record["validity"], record["sign_off"]["name"]) == ("valid", "Max Manager")
    run_queued()
    assert client.get(f"{url}pdf/").content == b"%PDF-en"


def test_the_command_stores_the_record(cast):
    call_command("validate", stdout=(output := StringIO()))
    record = Validation.objects.get()
    assert f"3 cases passed, 0 failed.\nStored as {record}." in output.getvalue()
    assert (record.run_by, record.is_signed) == ("labunc validate", False)


def test_the_command_fails_when_the_engine_is_wrong(cast, break_engine):
    break_engine()
    with pytest.raises(CommandError) as caught:
        call_command("validate", stdout=(output := StringIO()))
    assert caught.value.returncode == 1
    assert "FAILED gum-h1" in output.getvalue()
    assert "outputs.l.u: expected 31.6638" in output.getvalue()
    assert "2 cases passed, 1 failed." in output.getvalue()
    assert Validation.objects.get().failed_count == 1
