"""The laboratory's own validation cases."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.assurance.models import OwnCase
from apps.assurance.validation import own_cases, services
from apps.budgets.models import BudgetVersion
from apps.budgets.worksheet.from_document import from_document
from apps.home.example import validation as example
from labunc.validation import cases, comparison
from tests.support import approved, refused

NET_MASS = example.NET_MASS  # 100.17 g, u = √(0.04² + 0.03²) = 0.05 g, k = 2
ENTERED = {"title": "Net <b>mass</b>", "source": "By hand", "method": "first_order"}
ENTERED |= {"u": "0,05", "u_tolerance": "1e-6"}
CASES = "/api/v1/validation-cases/"


@pytest.fixture(autouse=True)
def _only_own_cases(monkeypatch):
    monkeypatch.setattr(cases, "shipped", list)


def run():
    return services.record(None, comparison.run(services.all_cases()))


def upload(document):
    content = document if isinstance(document, bytes) else json.dumps(document).encode()
    return SimpleUploadedFile("budget.json", content)


def test_a_case_from_an_approved_budget_is_run_until_it_is_retired(cast, browse):
    draft = BudgetVersion(name="Net mass", worksheet=from_document(NET_MASS).stored())
    fields = ENTERED | {"budget": approved(cast, draft).pk, "U": "0.11", "U_tolerance": "0.005"}
    client = browse(cast.manager)
    page = client.post(reverse("assurance:add_case"), fields, follow=True)
    assert "Net &lt;b&gt;mass" in page.text
    record, case = run(), OwnCase.objects.get()
    figures = [(f["path"], f["passed"]) for f in record.outcomes[0]["figures"]]
    assert figures == [("outputs.m.u", True), ("outputs.m.U", False)]
    assert "Net &lt;b&gt;mass" in client.get(record.get_absolute_url()).text

    client.post(reverse("assurance:retire_case", args=[case.pk]), {"reason": "U was mistyped"})
    assert run().case_count == 0
    with refused("conflict", "retired already"):
        own_cases.retire(cast.manager, case, "Again")


def test_an_uploaded_document_is_checked_by_monte_carlo_with_a_kept_seed(cast, browse):
    document = NET_MASS | {"coverage": {"probability": 0.95}, "monte_carlo": {"trials": 100_000}}
    fields = ENTERED | {"document": upload(document), "method": "monte_carlo"}
    fields |= {"u_tolerance": "0.001", "U": "0.098", "U_tolerance": "0.002"}  # 1.96 u
    client = browse(cast.analyst)
    client.post(reverse("assurance:add_case"), fields)
    first, second = run(), run()
    assert (first.figure_count, first.failed_count) == (2, 0)
    assert first.outcomes[0]["figures"][1]["path"] == "outputs.m.monte_carlo.half_width"
    assert first.outcomes == second.outcomes
    kept = client.get(reverse("assurance:case_document", args=[OwnCase.objects.get().pk])).json()
    assert kept["inputs"] == NET_MASS["inputs"]


@pytest.mark.parametrize(
    ("changes", "field", "saying"),
    [
        ({"document": None}, "budget", "Choose an approved budget"),
        ({"document": b"\xff{"}, "document", "not a JSON document"),
        ({"document": {"type": "readings"}}, "document", "not a budget"),
        ({"document": NET_MASS | {"model": ["m = z"]}}, "document", "model.0: "),
        ({"output": "x"}, "output", "one of: m."),
        ({"u_tolerance": ""}, "u_tolerance", "go together"),
        ({"u_tolerance": "-1"}, "u_tolerance", "at least 0"),
        ({"u": "", "u_tolerance": ""}, "value", "at least one"),
    ],
)
def test_what_is_wrong_stands_beside_its_field(cast, browse, changes, field, saying):
    fields = ENTERED | {"document": NET_MASS} | changes
    if (document := fields.pop("document")) is not None:
        fields["document"] = upload(document)
    page = browse(cast.analyst).post(reverse("assurance:add_case"), fields)
    assert saying in page.context["form"].errors[field][0]
    assert not OwnCase.objects.exists()


def test_the_api_adds_and_retires_but_never_alters(cast, api):
    client = api(cast.manager)
    body = {"title": "Net", "source": "By hand", "document": NET_MASS, "U": 0.1, "U_tolerance": 0}
    for wrong in ({"U": "nan"}, {"U_tolerance": "inf"}, {"budget": 10**30}, {"document": 1}):
        answer = client.post(CASES, body | wrong, format="json")
        assert answer.json()["errors"][0]["field"] in wrong
    case = client.post(CASES, body, format="json").json()
    assert case["figures"] == [{"path": "outputs.m.U", "expected": 0.1, "tolerance": 0}]
    url = f"{CASES}{case['id']}/"
    assert client.patch(url, {"title": "Other"}, format="json").status_code in (403, 405)
    assert client.post(f"{url}retire/", {"reason": "Old"}, format="json").json()["is_retired"]


def test_an_assessor_sees_the_example_case_once_its_run_is_signed_off(cast, browse):
    example.load(cast)
    client, url = browse(cast.assessor), OwnCase.objects.get().get_absolute_url()
    record = run()
    assert client.get(url).status_code == 404
    services.sign_off(cast.manager, record)
    assert client.get(url).status_code == 200
