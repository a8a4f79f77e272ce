import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from apps.decisions.models import SpecificationVersion
from tests.support import resubmit

URL = "/specifications/import/"


def test_a_table_becomes_a_draft_specification(cast, browse):
    client = browse(cast.analyst)
    table = "항목\tMin (mg/L)\tMax (mg/L)\tNominal value\tMPE\nZinc\t\t3,5\t\t\nSalt\t\t\t10\t0,5"
    resubmit(client, client.post(URL, {"paste": table}), once="k")
    assert SpecificationVersion.objects.get().characteristics == [
        {"name": "Zinc", "unit": "mg/L", "upper": 3.5},
        {"name": "Salt", "nominal": 10, "mpe": {"offset": 0.5}},
    ]


def test_a_wrong_row_is_named(cast, browse):
    for row, cause in (
        ("Lead\tµg/L\t1", "different units"),
        ("Zinc\tmg/L\t1", "this name already"),
    ):
        table = f"Characteristic\tUnit\tMax (mg/L)\nZinc\tmg/L\t3\n{row}"
        [fault] = browse(cast.analyst).post(URL, {"paste": table}).context["attempt"].faults
        assert fault.startswith("Row 3: ")
        assert cause in fault


def test_a_makers_accuracy_table_keeps_its_percentages_and_names_what_it_drops(cast, browse):
    client = browse(cast.analyst)
    table = (
        "Range,Unit,Full scale,Resolution,ppm of reading,Accuracy (% of range),applies_to\n"
        "10 V,V,10,0.00001,35,0.0005,Error"
    )
    preview = client.post(URL, {"paste": table})
    assert "Columns not imported: “Resolution”." in preview.text
    resubmit(client, preview, once="k")
    mpe = {"percent_of_reading": 0.0035, "percent_of_range": 0.0005, "range": 10}
    assert SpecificationVersion.objects.get().characteristics == [
        {"name": "10 V", "unit": "V", "applies_to": "error", "mpe": mpe}
    ]


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_template_is_read_back_whole(cast, browse, language):
    client = browse(cast.analyst)
    client.post("/account/language/", {"language": language})
    book = load_workbook(io.BytesIO(client.get(URL, {"template": 1}).content))
    book.active.append(["DC", "V", None, None, None, 0.001, 0.05, 0.02, 10])
    book.save(filled := io.BytesIO())
    preview = client.post(URL, {"file": SimpleUploadedFile("a.xlsx", filled.getvalue())})
    resubmit(client, preview, once="k")
    mpe = {"offset": 0.001, "percent_of_reading": 0.05, "percent_of_range": 0.02, "range": 10}
    assert SpecificationVersion.objects.get().characteristics[0]["mpe"] == mpe
