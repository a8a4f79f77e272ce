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
