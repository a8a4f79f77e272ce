import pytest

from labunc.notices import Refusal
from labunc.tables import read_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 12.5 ", 12.5),
        ("12,5", 12.5),
        ("1.234", 1.234),
        ("0,234", 0.234),
        ("1234,567", 1234.567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1\u202f234,5", 1234.5),
        ("1’234.5", 1234.5),
        ("100.021 47", 100.02147),
        ("1,234E-03", 0.001234),
        ("1.5×10⁻³", 0.0015),
        ("1.5 x 10^3", 1500),
        ("−１２．５", -12.5),
        ("+.5", 0.5),
    ],
)
def test_spellings(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "-inf",
        "1e999",
        "1e-999",
        "1_000",
        "10²",
        "½",
        "1,23,4",
        "1 2",
        "5 mg",
        "5%",
        "<1",
    ],
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(Refusal) as refusal:
        read_number(text)
    assert refusal.value.errors[0]["code"] == "not_a_number"


def test_an_ambiguous_number_is_refused_with_both_spellings():
    with pytest.raises(Refusal, match=r"Write 1234 or 1\.234"):
        read_number("1,234")
