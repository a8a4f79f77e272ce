import pytest

from apps.reports.evaluation import evaluate
from tests.reports.job import stated
from tests.support import resubmit


@pytest.fixture
def paste(job, browse):
    """`paste(table, text)` is the preview; with answers, the report once it is imported."""
    client = browse(job.cast.analyst)

    def pasted(table, text, **answers):
        report = job.draft(table)
        page = client.post(f"/reports/{report.pk}/results/0/import/", {"paste": text})
        if answers:
            page = resubmit(client, page, **answers)
        if faults := page.context["attempt"].faults:
            return faults
        resubmit(client, page, once="k")
        report.refresh_from_db()
        return [row["display"] for row in evaluate(report).snapshot.stored()["tables"][0]["rows"]]

    return pasted


def test_readings_in_several_columns_give_the_published_result(job, paste):
    header = ["Point", *(f"Rx {n}" for n in range(1, 7)), "R1"]
    row = ["A", "1175", "1155", "1160", "1174", "1142", "1144", "2543; 2570; 2582; 2559"]
    [shown] = paste(job.computed({"label": "Methane"}), "\t".join(header) + "\n" + "\t".join(row))
    assert (shown["value"], shown["U"]) == ("4.424", "0.068")


@pytest.mark.parametrize(("unit", "U"), [("µmol/mol", "0.1"), ("nmol/mol", "100"), ("%", "2.5")])
def test_units_in_the_header_are_honoured(paste, unit, U):
    [shown] = paste(stated(), f"Point\tResult (µmol/mol)\tU ({unit})\tk\nA\t4.0\t{U}\t2")
    assert (shown["value"], shown["U"]) == ("4.00", "0.10")


def test_an_ambiguous_number_is_asked_about(paste):
    text = "Point\tResult (µmol/mol)\tU\tk\nA\t4,123\t1\t2"
    assert "Choose the decimal mark" in paste(stated(), text)[0]
    assert paste(stated(), text, decimal=",")[0]["value"] == "4.1"


def test_a_row_that_cannot_be_computed_is_named(paste):
    text = "Point\tResult\tU\tk\tUnit\nA\t4\t0.1\t2\tµmol/mol\nB\t4\t0.1\t2\tkg"
    [fault] = paste(stated(3.0), text)
    assert fault.startswith("Row 3: The unit")


def test_a_percentage_of_a_result_in_percent_is_not_guessed_at(paste):
    text = "Point\tResult\tU (%)\tk\tUnit\nA\t50\t1.5\t2\t%RH"
    [fault] = paste(stated(characteristic=""), text)
    assert "could be relative" in fault
