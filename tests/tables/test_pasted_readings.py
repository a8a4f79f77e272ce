import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labunc.notices import Refusal
from labunc.tables import read_numbers


@pytest.mark.parametrize(
    "text",
    [
        "5.1, 5.2, 4.9",
        "5.1,5.2,4.9",
        "5.1 5.2  4.9",
        "5,1; 5,2; 4,9;",
        "5,1 5,2 4,9",
        "5,1, 5,2, 4,9",
        "5.1, 5.2,\n4.9",
        "5,1\r\n5,2\r\n\r\n4,9\r\n",
        "Mass (g)\n5.1\n5.2\n4.9",
        "Mass\ng\n5.1\n5.2\n4.9",
        "질량\n5,1\n5,2\n4,9\n평균\n5,07",
        "\t5.1\n\t5.2\n\t4.9\nMean\t5.07\nSD\t0.15\nRSD (%)\t3.0%",
        "Mass\t5.1\t5.2\t4.9\tMean\t5.07",
        "Run 1\tRun 2\tRun 3\tMean\n5.1\t5.2\t4.9\t5.07",
        "5.1\r\n5.2\r\n4.9\r\nn\t3\r\nx̄\t5.07\r\nσ\t0.15\r\n",
        "5.1\n5.2\n4.9\nNumber 3\nAverage 5.07\ns = 0.15",
        "No.\tMean\tA\tB\tC\tn\n7\t5.07\t5.1\t5.2\t4.9\t3",
        "Run A B C\n1 5.1 5.2 4.9",
        "５．１，５．２，４．９",
    ],
)
def test_forms_of_the_same_readings(text):
    assert read_numbers(text) == [5.1, 5.2, 4.9]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        (" \n", []),
        ("1175,1155,1160", [1175, 1155, 1160]),
        ("175 155 160", [175, 155, 160]),
        ("1,175\n1,155.5", [1175, 1155.5]),
        ("1,175\n1,15", [1.175, 1.15]),
        ("1.175\n980,5", [1175, 980.5]),
        ("1 175\n1 155", [1175, 1155]),
        ("1\u00a0175 1\u00a0155", [1175, 1155]),
    ],
)
def test_neighbours_settle_the_meaning(text, values):
    assert read_numbers(text) == values


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("1,175\n1,155", "ambiguous_number"),
        ("5.123\n5,12", "ambiguous_number"),
        ("5,1", "ambiguous_list"),
        ("1,175,1,155", "ambiguous_list"),
        ("1 175 1 155", "ambiguous_list"),
        ("1175, 1155,1160", "ambiguous_list"),
        ("1175 1155,1160", "ambiguous_list"),
        ("1\t5.1\n2\t5.2", "several_columns"),
        ("1 175\n2 155", "several_columns"),
        ("Run Mass\n7 250.1\n7 250.3", "several_columns"),
        ("7 250.1\n8 250.3", "several_columns"),
        ("5.1\n9.9E+37\n5.2", "overload"),
        ("10.1\n10.5\n10.6\n10.4\n0.26", "summary_row"),
        ("5.1\n5.2\ns\n4.9", "not_a_number"),
        ("Run,Area\n1,1175\n2,1155", "several_columns"),
        pytest.param("1\n" * 100_001, "too_large", id="too many"),
    ],
)
def test_refusals(text, code):
    with pytest.raises(Refusal) as refusal:
        read_numbers(text)
    assert [error["code"] for error in refusal.value.errors] == [code]


@pytest.mark.parametrize("bad", ["5.1O", "l175", "<0.002", "n/a", "NaN", "#DIV/0!", "about 5.1"])
@pytest.mark.parametrize("place", [1, 2, 3])
def test_a_bad_cell_is_named_wherever_it_stands(bad, place):
    cells = ["5.1", "5.2"]
    cells.insert(place - 1, bad)
    with pytest.raises(Refusal) as refusal:
        read_numbers("\n".join(cells))
    assert str(refusal.value) == f"Reading {place}, “{bad}”, is not a number."


@pytest.mark.parametrize("text", ["1\n2\nMean\n1.5\n3", "1,2,Mean,1,3,4"])
def test_readings_after_a_mean_are_not_dropped(text):
    with pytest.raises(Refusal, match="Reading 3, “Mean”"):
        read_numbers(text)


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False) | st.sampled_from([1.234, 175.155])),
    st.sampled_from([", ", "\n"]),
)
def test_printed_floats_read_back_exactly(values, separator):
    assert read_numbers(separator.join(map(repr, values))) == values
