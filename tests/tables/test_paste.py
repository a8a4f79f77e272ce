import pytest

from labunc.notices import Refusal
from labunc.tables.paste import Slot, fit_paste

LABEL, NOMINAL = Slot("text", "Point"), Slot("number", "Nominal value")
READINGS, RESULT = Slot("readings", "m", "g"), Slot("result", "Result")


def fitted(text, *slots):
    paste = fit_paste(text, slots)
    return paste.rows, [note.values["text"] for note in paste.notes]


def test_cells_are_dealt_out_as_they_are():
    rows = [['Ice "point"', "0,0"], ["", ""], ["two lines", "1,175"]]
    text = '"Ice ""point"""\t0,0\t\r\n\t\t\r\n"two\nlines"\t1,175\t\r\n'
    assert fitted(text, LABEL, NOMINAL) == (rows, [])


@pytest.mark.parametrize(
    ("text", "rows", "left_out"),
    [
        ("5.1\n5.2\n\n4.9", [["5.1; 5.2; 4.9"]], []),
        ("5,1\t5,2\n6,1\t", [["5,1; 5,2"], ["6,1"]], []),
        ("5.1 5.2\n6.1 6.2", [["5.1 5.2"], ["6.1 6.2"]], []),
        ("5.1,5.2\n6.1,6.2", [["5.1,5.2"], ["6.1,6.2"]], []),
        ("Mass\ng\n5.1\n5.2", [["5.1; 5.2"]], ["Mass", "g"]),
        ("\t5.1\n\t5.3\nMean\t5.2", [["5.1; 5.3"]], ["Mean 5.2"]),
        ("a\tb\tMean\n5.1\t5.3\t5.2", [["5.1; 5.3"]], ["a b Mean", "Mean"]),
    ],
)
def test_readings_are_gathered_and_what_is_left_out_is_told(text, rows, left_out):
    assert fitted(text, READINGS, NOMINAL) == (rows, left_out)


def test_a_header_is_left_out_but_a_result_in_words_is_not():
    assert fitted("Name\tTarget\nA\t1", LABEL, NOMINAL) == ([["A", "1"]], ["Name Target"])
    assert fitted("Point\tResult\nA\t1", LABEL, RESULT) == ([["A", "1"]], ["Point Result"])
    assert fitted("값\tU\n1\t2", RESULT, RESULT) == ([["1", "2"]], ["값 U"])
    assert fitted("Odour\tfaint\nA\t1", LABEL, RESULT) == ([["Odour", "faint"], ["A", "1"]], [])


def test_columns_from_a_printout_are_split_and_thousands_are_not():
    rows = [["1", "250.1"], ["2", "250.3"]]
    assert fitted("Run Mass\n1 250.1\n2 250.3", NOMINAL, RESULT) == (rows, ["Run Mass"])
    assert fitted("5.1 5.2\n6.1 6.2", RESULT, LABEL) == ([["5.1 5.2"], ["6.1 6.2"]], [])
    assert fitted("1 175\n980", NOMINAL, RESULT) == ([["1 175"], ["980"]], [])


def test_a_row_that_may_be_a_statistic_stays_and_is_pointed_out():
    assert fitted("A\t1\nTotal\t1", LABEL, NOMINAL) == ([["A", "1"], ["Total", "1"]], ["Total"])


@pytest.mark.parametrize(
    ("text", "slots", "code"),
    [
        ("A\t1\t2", [LABEL, NOMINAL], "paste_does_not_fit"),
        ("A\t5.1\t5.2", [LABEL, READINGS, NOMINAL], "paste_does_not_fit"),
        ("Mass (mg)\n5100\n5200", [READINGS], "unit_mismatch"),
        ("Point\tMass (mg)\nA\t5100 5200", [LABEL, READINGS], "unit_mismatch"),
        ("1\t250.1\n2\t250.3", [READINGS], "several_columns"),
        ("1 250.1\n2 250.3", [READINGS], "several_columns"),
        ("1 250.1\n2 250.3", [NOMINAL, RESULT], "ambiguous_separator"),
    ],
)
def test_what_would_land_in_the_wrong_place_is_refused(text, slots, code):
    with pytest.raises(Refusal) as refusal:
        fit_paste(text, slots)
    assert refusal.value.notices[0].code == code


def test_a_name_is_followed_by_all_its_readings():
    text = "Day\tRep 1\tRep 2\tMean\nMon\t10.1\t10.3\t10.2\nTue\t10.6\t10.4\t10.5"
    rows = [["Mon", "10.1; 10.3"], ["Tue", "10.6; 10.4"]]
    assert fitted(text, LABEL, READINGS) == (rows, ["Day Rep 1 Rep 2 Mean", "Mean"])


POINTS = [
    Slot("number", "Point", unit_key="unit"),
    Slot("number", "Result", unit_key="result_unit"),
    Slot("number", "U", unit_key="U_unit"),
    Slot("number", "k"),
    Slot("text", "Unit", key="unit"),
]


@pytest.mark.parametrize(
    ("header", "units"),
    [
        ("Set (kPa)\tError (Pa)\tU (Pa)", {"unit": "kPa", "result_unit": "Pa", "U_unit": "Pa"}),
        ("Set\tError\tU\nV\tµV\tmV", {"unit": "V", "result_unit": "µV", "U_unit": "mV"}),
        ("Set (V)\tError (V)\tU (V)", {"unit": "V"}),
        ("Set\tm\tU", {}),
    ],
)
def test_the_units_of_a_header_are_kept(header, units):
    assert fit_paste(f"{header}\n100\t20\t5", POINTS).units == units


def test_columns_go_where_their_headings_say():
    rows, _left_out = fitted("Point\tResult\tk\tU\n100\t0.2\t2\t0.05", *POINTS)
    assert rows == [["100", "0.2", "0.05", "2"]]


@pytest.mark.parametrize(
    ("text", "slots", "code"),
    [
        ("Set\tError\tk\tU\n100\t0.2\t2\t0.05", POINTS, "paste_does_not_fit"),
        ("Set (V)\tError\tU\tk\tUnit\n1\t2\t3\t2\tmV", POINTS, "unit_mismatch"),
        ("Value (g)\tU (mg)\n1\t2", [Slot("number", unit_key="unit")] * 2, "unit_mismatch"),
        ("To\t% of reading\n1\t2", [NOMINAL, Slot("number", "ppm", "ppm")], "unit_mismatch"),
    ],
)
def test_a_header_that_contradicts_the_columns_is_refused(text, slots, code):
    with pytest.raises(Refusal) as refusal:
        fit_paste(text, slots)
    assert refusal.value.notices[0].code == code
