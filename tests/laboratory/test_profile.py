import io
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from apps.laboratory.models import Laboratory, NumberSeries, validate_number_pattern


def test_a_pattern_gives_numbers_that_start_again_with_the_date():
    march, april = (NumberSeries("K{YY}{MM}-{NNN}", date(2026, month, 1)) for month in (3, 4))
    assert (march.number(7), april.number(1234)) == ("K2603-007", "K2604-1234")
    assert march.counter != april.counter


@pytest.mark.parametrize("pattern", ["T-{YYYY}", "{N}{N}", "{DD}-{NN}", "<{NN}>"])
def test_a_bad_pattern_is_refused(pattern):
    with pytest.raises(ValidationError):
        validate_number_pattern(pattern)


def test_a_logo_is_made_small_and_a_broken_one_is_refused(cast, browse):
    jpeg = io.BytesIO()
    Image.new("RGB", (1800, 600)).save(jpeg, "JPEG")
    admin = browse(cast.admin)
    admin.post("/laboratory/logo/", {"logo": SimpleUploadedFile("a.jpg", jpeg.getvalue())})
    page = admin.post("/laboratory/logo/", {"logo": SimpleUploadedFile("b.png", b"\x89PNG..")})
    assert "cannot be read" in page.text
    assert Image.open(io.BytesIO(Laboratory.get().logo.content)).size == (900, 300)
