import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.core.downloads import download, file_name
from apps.core.figures import aligned
from apps.core.forms import NumberField, UploadField
from apps.customers.models import Customer


@pytest.mark.parametrize(("text", "number"), [("0,07", 0.07), ("−1.5e-3", -0.0015), ("", None)])
def test_a_number_is_read_as_people_type_it(text, number):
    assert NumberField(required=False).clean(text) == number


@pytest.mark.parametrize("text", ["nan", "1,234", "abc", "-1"])
def test_a_bad_number_is_refused(text):
    with pytest.raises(ValidationError):
        NumberField(min_value=0).clean(text)


@pytest.mark.parametrize(
    ("content", "cause"), [(b"<html>", "one of: PDF"), (b"%PDF-" + bytes(2**20), "over 1 MB")]
)
def test_an_upload_is_judged_by_its_bytes(content, cause):
    field = UploadField(types=["application/pdf"], megabytes=1)
    with pytest.raises(ValidationError, match=cause):
        field.clean(SimpleUploadedFile("a.pdf", content, "application/pdf"))


def test_a_double_click_makes_one_record(cast, browse):
    client, form = browse(cast.analyst), {"name": "Twice", "address": "Here", "once": "k"}
    first, second = (client.post("/customers/new/", form) for _ in range(2))
    assert first.url == second.url == Customer.objects.get(name="Twice").get_absolute_url()


def test_going_back_and_sending_something_else_is_a_new_request(cast, browse):
    client = browse(cast.analyst)
    for name in ("One", "Two"):
        client.post("/customers/new/", {"name": name, "address": "Here", "once": "k"})
    assert Customer.objects.filter(name__in=["One", "Two"]).count() == 2


def test_a_refusal_stands_beside_its_field_and_keeps_what_was_typed(cast, browse):
    page = browse(cast.analyst).post("/customers/new/", {"name": "ACME gases", "address": "Kept"})
    assert page.context["form"].errors == {"name": ["A customer has this name already."]}
    assert "Kept" in page.text


def test_users_text_stays_a_file_name():
    assert file_name('../a/"b"\r\n성적서.pdf') == "a-b-성적서.pdf"
    assert (
        download(b"", "a;b.pdf", "x/y")["Content-Disposition"] == 'attachment; filename="a-b.pdf"'
    )


def test_decimal_points_are_aligned_by_padding():
    assert aligned(["-1.25", "10", "0.5", "<b>"]) == [
        "−1.25",
        '<span data-pad=".00">10</span>',
        '<span data-pad="0">0.5</span>',
        "&lt;b&gt;",
    ]
