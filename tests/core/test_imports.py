import io

from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from apps.customers.models import Customer
from labunc.tables import Sheet, write_workbook
from tests.support import resubmit

URL = "/customers/import/"
KOREAN = "고객 명단\r\n\r\n주소;상호\r\n견본시 1;가상화학\r\n견본시 2;상상금속\r\n".encode("cp949")


def upload(client, content):
    return client.post(URL, {"file": SimpleUploadedFile("list", content)})


def names():
    return set(Customer.objects.values_list("name", flat=True)) - {"Acme Gases", "Rival Works"}


def test_nothing_is_saved_until_the_preview_is_confirmed(cast, browse):
    client = browse(cast.analyst)
    preview = upload(client, KOREAN)
    assert (preview.context["attempt"].mapping, names()) == ({"A": "address", "B": "name"}, set())
    for _click in range(2):
        assert resubmit(client, preview, once="k").url == "/customers/"
    assert names() == {"가상화학", "상상금속"}


def test_a_changed_mapping_is_shown_before_it_is_imported(cast, browse):
    client = browse(cast.analyst)
    swapped = {"column.A": "name", "column.B": "address"}
    again = resubmit(client, upload(client, KOREAN), once="k", **swapped)
    assert names() == set()
    resubmit(client, again, once="k")
    assert names() == {"견본시 1", "견본시 2"}


def test_one_bad_row_is_named_and_stops_all(cast, browse):
    client = browse(cast.analyst)
    preview = client.post(URL, {"paste": "Name\tAddress\nNew\tHere\nACME GASES\tThere"})
    assert preview.context["attempt"].faults == ["Row 3: A customer has this name already."]
    resubmit(client, preview, once="k")
    assert names() == set()


def test_of_several_sheets_the_person_chooses(cast, browse):
    client = browse(cast.analyst)
    sheets = [Sheet(name, [["Name", "Address"], [name, "Here"]]) for name in ("One", "Two")]
    asked = upload(client, write_workbook(sheets))
    assert [question.name for question in asked.context["attempt"].questions] == ["sheet"]
    resubmit(client, resubmit(client, asked, sheet="Two"), once="k")
    assert names() == {"Two"}


def test_the_template_is_read_back_in_either_language(cast, browse):
    korean = browse(cast.admin)
    korean.post("/account/language/", {"language": "ko"})
    book = load_workbook(io.BytesIO(korean.get(URL, {"template": 1}).content))
    book.active.append(["New", "Here", "000"])
    book.save(filled := io.BytesIO())
    attempt = upload(browse(cast.analyst), filled.getvalue()).context["attempt"]
    assert attempt.records[0].values == {"name": "New", "address": "Here", "contact": "000"}


def left_out(page):
    return {row.number: row.reason for row in page.context["attempt"].left_out()}


def test_rows_are_left_out_put_back_and_made_the_header(cast, browse):
    client = browse(cast.analyst)
    text = "Our customers\nName\tAddress\nOld\tThere\nName\tAddress\nNew\tHere\nAverage\tFar"
    page = client.post(URL, {"paste": text})
    assert left_out(page) == {
        1: "Above the table",
        4: "Repeats the header",
        6: "A statistic, by its label",
    }
    page = resubmit(client, resubmit(client, page, row="keep 6"), row="drop 3")
    assert left_out(page) == {
        1: "Above the table",
        3: "Left out by choice",
        4: "Repeats the header",
    }
    page = resubmit(client, page, row="header 4")
    assert page.context["attempt"].table.header == [4]
    changed = resubmit(client, page, once="k", drop="5")
    assert names() == set()  # what was changed is shown before it is imported
    assert "list of rows" in resubmit(client, changed, drop="five").context["attempt"].faults[0]
    resubmit(client, page, once="k")
    assert names() == {"New", "Average"}


def test_of_several_tables_the_person_chooses_and_a_dropped_column_is_named(cast, browse):
    client = browse(cast.analyst)
    text = "Name,Address,Staff\nOne,Here,3\n\nName,Address,Turnover\nTwo,There,5"
    asked = client.post(URL, {"paste": text})
    assert [question.name for question in asked.context["attempt"].questions] == ["table"]
    first = resubmit(client, resubmit(client, asked, table="1"), keep="5")
    second = resubmit(client, first, table="2")
    assert second.context["form"].row_lists()["keep"] == ""
    assert "Columns not imported: “Turnover”." in second.text
    done = client.get(resubmit(client, second, once="k").url)
    assert "Columns not imported: “Turnover”." in done.text
    assert names() == {"Two"}
