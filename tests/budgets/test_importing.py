import pytest

from apps.budgets import services
from apps.budgets.figures import figures_of
from tests.support import resubmit


@pytest.fixture
def imported(cast, browse):
    client = browse(cast.analyst)

    def run(worksheet, table):
        draft = services.create(cast.analyst, name="Draft", worksheet=worksheet)
        preview = client.post(draft.url("import_readings"), {"paste": table})
        if faults := preview.context["attempt"].faults:
            return faults
        resubmit(client, preview, once="k")
        draft.refresh_from_db()
        [output] = figures_of(draft).result["outputs"].values()
        return output

    return run


def test_columns_of_unequal_length_become_readings(imported):
    limits = [{"kind": "rectangular", "half_width": "0.07"}]
    standard = {"name": "C1", "value": "9.79", "unit": "µmol/mol", "components": limits}
    table = "Run;R1;Rx\n1;2543;1175\n2;2570;1155\n3;2582;1160\n4;2559;1174\n5;;1142\n6;;1144"
    output = imported({"model": "Cx = Rx / R1 * C1", "inputs": [standard]}, table)
    assert output["display"] == {"value": "4.424", "U": "0.068"}


def test_a_headers_unit_is_converted_or_taken_over(imported):
    table = "m (g)\n1.0\n1.2"
    assert imported({"model": "y = m"}, table)["unit"] == "g"
    in_mg = imported({"model": "y = m", "inputs": [{"name": "m", "unit": "mg"}]}, table)
    assert (in_mg["value"], in_mg["unit"]) == (1100, "mg")


def test_a_calibration_line_takes_whole_pairs(imported):
    sheet = {
        "model": "y = c",
        "inputs": [{"name": "c", "components": [{"kind": "calibration_line"}]}],
    }
    table = "c x\tc y\tc readings\n1\t10\t20\n2\t21\t\n3\t29\t\n"
    assert imported(sheet, table)["value"] == pytest.approx(2)  # the line goes through the means
    assert imported(sheet, table.replace("\t21", "\t")) == [
        "Row 3: A point needs both x and y, and each uncertainty that the others have."
    ]
