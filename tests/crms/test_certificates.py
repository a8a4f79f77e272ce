import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.crms.models import CertificateVersion
from apps.crms.wording import summary
from apps.versions import drafts
from apps.versions.reviews import changes
from tests.crms.materials import (
    PARTICULARS,
    PCB_28,
    PCB_52,
    certificate,
    confirm_import,
    day,
    draft_certificate,
    revised,
)
from tests.forms import cells, sent_back
from tests.support import refused, resubmit

TYPED = {"name": "Lead", "value": "75", "unit": "mg/kg", "U": "4", "k": "2", "n": "11"}


def test_a_certificate_keeps_its_pdf_through_an_edit(cast, browse):
    client, upload = browse(cast.analyst), SimpleUploadedFile("a.pdf", b"%PDF-1.7 test")
    client.post(reverse("crms:create"), PARTICULARS | {"upload": upload})
    draft = CertificateVersion.objects.get()
    client.post(draft.url("edit"), PARTICULARS | {"lot": "7", "revision": 1})
    assert CertificateVersion.objects.get().lot == "7"
    assert client.get(draft.url("file")).content == b"%PDF-1.7 test"
    assert browse(cast.assessor).get(draft.url("file")).status_code == 404
    with refused("missing", "at least one property"):
        drafts.submit(cast.analyst, draft)


@pytest.mark.parametrize(
    ("stated", "shown"),
    [
        ({"statement": "k"}, "4 / 2 = 2.00 mg/kg"),
        ({"statement": "interval", "confidence": "95"}, "4 / 2.228 = 1.80 mg/kg"),
        ({"statement": "limits", "relative": "percent"}, "3 / √3 = 1.73 mg/kg"),
    ],
)
def test_the_form_shows_the_standard_uncertainty_and_reads_back(cast, browse, stated, shown):
    client, draft = browse(cast.analyst), draft_certificate(cast)
    assert shown in client.get(reverse("crms:preview"), TYPED | stated).text
    assert (
        shown
        in client.post(draft.url("property"), TYPED | stated | {"revision": 1}, follow=True).text
    )
    again = client.get(draft.url("property"), {"name": "Lead"}).context["form"].initial
    assert (again["statement"], again["U"]) == (stated["statement"], "4")


@pytest.mark.parametrize(
    ("statement", "field", "text"), [("k", "k", ""), ("interval", "confidence", "0.95")]
)
def test_a_fault_stands_beside_its_field(cast, browse, statement, field, text):
    typed = TYPED | {"statement": statement, field: text, "revision": 1}
    answer = browse(cast.analyst).post(draft_certificate(cast).url("property"), typed)
    assert list(answer.context["form"].errors) == [field]


def test_a_property_is_removed_by_its_name(cast, browse):
    draft = draft_certificate(cast, PCB_52, PCB_28)
    browse(cast.analyst).post(draft.url("remove_property"), {"name": "PCB 52", "revision": 1})
    assert CertificateVersion.objects.get().properties == [PCB_28]


def test_a_pasted_table_is_saved_only_after_its_preview(cast, browse):
    draft = draft_certificate(cast, PCB_52 | {"U": 5})
    paste = (
        "Analyte\tValue (µg/kg)\tU\tk\tRelative\tStatus\n"
        "PCB 52\t12.9\t0.9\t2\t\t\nPCB 28\t20\t5\t2\tyes\tcertified\nPCB 77\t3\t\t\t\tindicative"
    )
    confirm_import(browse(cast.analyst), draft.url("paste"), paste)
    draft.refresh_from_db()
    assert draft.revision == 2
    assert draft.properties[:2] == [PCB_52, PCB_28]
    assert draft.properties[2]["indicative"]


@pytest.mark.parametrize(("unit", "u"), [("mg/kg", 0.4), ("%", 1)])
def test_a_column_of_percentages_is_relative_unless_the_values_are_too(cast, browse, unit, u):
    draft = draft_certificate(cast)
    paste = f"Analyte\tValue ({unit})\tU (%)\tk\nIron\t40\t2\t2"
    confirm_import(browse(cast.analyst), draft.url("paste"), paste)
    assert CertificateVersion.objects.get().items[0].u == pytest.approx(u)


def test_one_bad_row_keeps_all_out(cast, browse):
    draft = draft_certificate(cast)
    paste = "Analyte\tValue\tU\tk\nIron\t40\t2\t2\nLead\t7\t1\t"
    answer = browse(cast.analyst).post(draft.url("paste"), {"paste": paste})
    assert "Row 3: Give either k" in answer.text
    assert CertificateVersion.objects.get().properties == []


def test_an_approved_certificate_changes_only_by_a_version(cast, api):
    first = certificate(cast, PCB_52)
    answer = api(cast.analyst).patch(f"/api/v1/crms/{first.pk}/", {"lot": "8", "revision": 2})
    assert answer.status_code == 409
    second = revised(cast, first, properties=[PCB_52 | {"U": 1.1}])
    before, after = "12.9 ± 0.9 µg/kg, k = 2", "12.9 ± 1.1 µg/kg, k = 2"
    assert changes(second) == [("“PCB 52”", before, after)]


def test_the_api_makes_a_draft_and_attaches_only_a_pdf(cast, api):
    client = api(cast.analyst)
    twice = client.post("/api/v1/crms/", PARTICULARS | {"properties": [PCB_52, PCB_52]}).json()
    assert twice["errors"][0]["field"] == "properties.1.name"
    made = client.post("/api/v1/crms/", PARTICULARS | {"properties": [PCB_28]}).json()
    assert made["standard_uncertainties"] == {"PCB 28": 0.5}
    for content, status in ((b"text", 400), (b"%PDF-", 200)):
        body = {"revision": 1, "upload": SimpleUploadedFile("a.pdf", content)}
        answer = client.post(f"/api/v1/crms/{made['id']}/attach/", body, format="multipart")
        assert answer.status_code == status
    assert client.get(f"/api/v1/crms/{made['id']}/file/").content == b"%PDF-"


def test_the_dashboard_warns_sixty_days_ahead(cast, browse):
    certificate(cast, product_code="SOON", valid_until=day(60))
    certificate(cast, product_code="LATER", valid_until=day(61))
    revised(
        cast, certificate(cast, product_code="EXTENDED", valid_until=day(-1)), valid_until=day(99)
    )
    page = browse(cast.analyst).get("/").text
    assert [code in page for code in ("SOON", "LATER", "EXTENDED")] == [True, False, False]


def shown():
    return [summary(item) for item in CertificateVersion.objects.get().items]


AS_TYPED = ["12.50 ± 0.30 mg/kg, k = 2"]


def test_zeros_are_kept_from_the_form_and_through_both_editors(cast, browse):
    client, draft = browse(cast.analyst), draft_certificate(cast)
    typed = TYPED | {"value": "12,50", "U": "0.30", "statement": "k", "revision": 1}
    client.post(draft.url("property"), typed)
    assert shown() == AS_TYPED
    for url in (draft.url("property") + "?name=Lead", draft.url("properties")):
        assert client.post(url, sent_back(client.get(url))).status_code == 302
    assert (shown(), CertificateVersion.objects.get().revision) == (AS_TYPED, 2)


def test_zeros_are_kept_from_a_workbook(cast, browse):
    client, book = browse(cast.analyst), openpyxl.Workbook()
    book.active.append(["Analyte", "Value (mg/kg)", "U", "k"])
    book.active.append(["Lead", 12.5, 0.3, 2])
    book.active["B2"].number_format = book.active["C2"].number_format = "0.00"
    book.save(file := io.BytesIO())
    upload = {"file": SimpleUploadedFile("a.xlsx", file.getvalue())}
    resubmit(client, client.post(draft_certificate(cast).url("paste"), upload), once="k")
    assert shown() == AS_TYPED


@pytest.mark.parametrize("figures", ['12.50, "U": 0.30, "k": 2.0', '"12.50", "U": "0.30", "k": 2'])
def test_zeros_are_kept_from_the_api(cast, api, figures):
    body = json.dumps(PARTICULARS | {"properties": [{"name": "Lead", "unit": "mg/kg", "value": 0}]})
    body = body.replace('"value": 0', f'"value": {figures}')
    made = api(cast.analyst).post("/api/v1/crms/", body, content_type="application/json").json()
    assert shown() == AS_TYPED
    assert made["properties"][0]["U"] == 0.3


def test_the_grid_takes_every_kind_of_statement_and_marks_a_faulty_cell(cast, browse):
    client, draft = browse(cast.analyst), draft_certificate(cast)
    rows = [
        {"name": "Zinc", "value": "140", "U": "±4.0", "k": "2", "relative": "percent"},
        {"name": "Lead", "value": "36.0", "U": "1.5", "confidence": "95", "n": "11"},
        {"name": "Tin", "value": "3.1", "indicative": "indicative"},
        {"name": "Iron", "value": "7", "U": "1"},
    ]
    page = client.post(draft.url("properties"), cells("properties", *rows) | {"revision": 1})
    [message] = page.context["form"]["properties"].rows[3].messages
    assert message.column.key == "k"
    client.post(draft.url("properties"), cells("properties", *rows[:3]) | {"revision": 1})
    assert shown() == [
        "140 ± 4.0 % of the value, k = 2",
        "36.0 ± 1.5, 95 % confidence interval of 11 data sets",
        "3.1, only indicative",
    ]
