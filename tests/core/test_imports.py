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
