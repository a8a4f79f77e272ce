from datetime import date, datetime

import pytest

from labunc.notices import Refusal
from labunc.tables import MAX_BYTES, Censored, read_table, split_paste

CLEAN = "Run,Date,Area,Temperature (°C)\n1,2026-03-14,1175,20.1\n2,2026-03-15,,-0.5\n"
HEADER, BODY = CLEAN.split("\n", 1)
EXPECTED = [
    ("Run", None, [1, 2]),
    ("Date", None, [date(2026, 3, 14), date(2026, 3, 15)]),
    ("Area", None, [1175, None]),
    ("Temperature", "°C", [20.1, -0.5]),
]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def contents(source, **options):
    return [(c.name, c.unit, c.values) for c in read_table(source, **options).columns]


def errors(source, **options):
    with pytest.raises(Refusal) as refusal:
        read_table(source, **options)
    return [(error["field"], error["code"]) for error in refusal.value.errors]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp949"]
)
def test_encodings(encoding):
    assert contents(CLEAN.encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("값", "cp949"), ("온도", "cp949"), ("Größe", "cp1252"), ("µg", "cp1252")],
)
def test_one_word_tells_the_code_page(name, encoding):
    table = read_table(f"{name}\n1\n".encode(encoding))
    assert table.columns[0].name == name
    assert table.warnings[0].values == {"encoding": encoding}


def test_another_code_page_is_asked_for():
    data = "Температура\n1\n".encode("cp1251")
    assert errors(data) == [("", "ambiguous_encoding")]
    assert contents(data, encoding="cp1251") == [("Температура", None, [1])]
    assert errors(data, encoding="nonsense") == [("", "wrong_encoding")]
    assert errors("Köln\n1\n".encode() + b"\xe9") == [("", "ambiguous_encoding")]


FORMS = {
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1175", "1.175"),
    "thousands commas": CLEAN.replace("1175", '"1,175"'),
    "old line ends": CLEAN.replace("\n", "\r"),
    "sep line": "sep=;\r\n" + EUROPEAN,
    "title": "Results, March\n\n" + CLEAN,
    "metadata": "Instrument,GC 1\nInjections,2\nExported,2026-03-16\n" + CLEAN,
    "group names": "Sample,,Results,\n" + CLEAN,
    "units row": "Run,Date,Area,Temperature\n,,-,°C\n" + BODY,
    "bracketed units row": "Run,Date,Area,Temperature\n,,,[°C]\n" + BODY,
    "row of dashes": f"{HEADER}\n-,-,-,-\n{BODY}",
    "unit after a slash": CLEAN.replace("(°C)", "/ °C"),
    "empty rows": CLEAN.replace("\n", "\n,,,\n \n"),
    "trailing commas": f"{HEADER}\n" + BODY.replace("\n", ",\n"),
    "mean": CLEAN + "Mean,,1175,9.8\nSD,,#DIV/0!,14.6\nn,,1,2\n",
    "korean mean": CLEAN + "\n,평균,1175,9.8\n",
    "mean, then a note": CLEAN + "Average:,,1175,9.8\nEnd of report\n",
    "mean, then a signature": CLEAN + "Max,,1175,20.1\n\nChecked by:,Kim\n",
    "mean between rows": CLEAN.replace("\n2,", "\nMean,,1175,20.1\n2,"),
    "wide characters": CLEAN.replace("1175", "１１７５").replace("-0.5", "−5E-1"),
    "day counts": CLEAN.replace("2026-03-14", "46095").replace("2026-03-15", "46096"),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_the_same_table(form):
    assert contents(FORMS[form].encode()) == EXPECTED


def test_cells_keep_their_row_and_text_and_what_is_left_out_is_named():
    table = read_table("Title\n\nMass\n\n1,50\n1,70\n평균\n1,60\n")
    cells = table.columns[0].cells
    assert [(c.row, c.text, c.value) for c in cells] == [(5, "1,50", 1.5), (6, "1,70", 1.7)]
    assert [(w.code, w.values["row"]) for w in table.warnings] == [
        ("rows_above", 3),
        ("summary_row", 7),
        ("summary_row", 8),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1.5\t2\n3\t4", [("A", None, [1.5, 3]), ("B", None, [2, 4])]),
        ("Title\n1.5,2\n3.5,4", [("A", None, [1.5, 3.5]), ("B", None, [2, 4])]),
        ("Pb,1.5\nCd,2.5", [("A", None, ["Pb", "Cd"]), ("B", None, [1.5, 2.5])]),
        ("Operator,Kim\n\nItem,x\nA,1", [("Item", None, ["A"]), ("x", None, [1])]),
        (
            "Fuel,2024,2025\nLNG,7,9",
            [("Fuel", None, ["LNG"]), ("2024", None, [7]), ("2025", None, [9])],
        ),
        (
            "Name,Tel\nA,02\n\nB,\nC,03",
            [("Name", None, ["A", "B", "C"]), ("Tel", None, ["02", None, "03"])],
        ),
        ("Limit,x\nMin,1\nMax,2", [("Limit", None, ["Min", "Max"]), ("x", None, [1, 2])]),
        ("Sample ID\n101\n102\nB-7", [("Sample ID", None, ["101", "102", "B-7"])]),
        ("Mass (g)\n1.2 g\n1.3", [("Mass", "g", [1.2, 1.3])]),
        ("Item,x\nA,1\n\nB,", [("Item", None, ["A", "B"]), ("x", None, [1, None])]),
        ("Recovery\n98.5%\n101 %", [("Recovery", "%", [98.5, 101])]),
        ("Cr(VI) [mg/L]\n< 0,002\n0,004", [("Cr(VI)", "mg/L", [Censored("<", 0.002), 0.004])]),
    ],
)
def test_layouts(text, expected):
    assert contents(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("2026/3/14", "2026. 3. 14.", "2026년 3월 14일", "14.03.2026", "14/03/2026"),
        *("3/14/2026", "14 Mar 2026", "14-Mar-26", "March 14th, 2026", "20260314"),
    ],
)
def test_date_spellings(text):
    assert contents(f"n\tDate\n1\t{text}")[1][2] == [date(2026, 3, 14)]


@pytest.mark.parametrize(
    "text", ["2026-03-14T14:05", "3/14/2026 2:05 PM", "2026-03-14 오후 2:05:00"]
)
def test_times(text):
    assert contents(f"Date\n{text}")[0][2] == [datetime(2026, 3, 14, 14, 5)]


def test_the_order_of_a_date_is_proved_or_asked():
    assert contents("d\n03/04/2026\n13/04/2026")[0][2][0] == date(2026, 4, 3)
    assert errors("d\n03/04/2026\n05/04/2026") == [("A2", "ambiguous_date")]
    assert errors("d\n26.03.14") == [("A2", "ambiguous_date")]
    assert contents("d\n03/04/2026", date_order="mdy")[0][2] == [date(2026, 3, 4)]
    assert errors("d\n13/04/2026", date_order="mdy") == [("A2", "ambiguous_date")]


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        ("x\n1,234\n1,236", [1234, 1236], [1.234, 1.236]),
        ("n;x\n1;1.234\n2;1.236", [1.234, 1.236], [1234, 1236]),
        ("5,1\n5,2", [1, 2], [5.1, 5.2]),
    ],
)
def test_the_decimal_mark_is_asked(text, with_point, with_comma):
    assert [code for _, code in errors(text)] == ["ambiguous_number"]
    assert contents(text, decimal=".")[-1][2] == with_point
    assert contents(text, decimal=",")[-1][2] == with_comma


@pytest.mark.parametrize(
    ("source", "field", "code"),
    [
        (CLEAN.replace("20.1", "2O.1"), "D2", "not_a_number"),
        (CLEAN.replace("03-15", "02-30"), "B3", "not_a_date"),
        ("Mass\nspilt\n1\n2", "A2", "not_a_number"),
        ("Mass (g)\n1.2 mg\n1.3", "A2", "not_a_number"),
        ("x\n-\n1\n2", "A2", "not_a_number"),
        ("a,b\nspilt,\n1,2\n3,4", "A2", "not_a_number"),
        ("a,b\n,spilt\n1,2\n3,4", "B2", "not_a_number"),
        ("Item,x\nA,1\n\nB,spilt\nC,3", "B4", "not_a_number"),
        ("x\n1\n2\nspilt", "A4", "not_a_number"),
        ("x\n0.5\n12%", "A3", "mixed_percent"),
        (CLEAN.replace("20.1", "20,1"), "", "too_many_cells"),
        ('a,b\n1,"2\n3,4\n', "", "unclosed_quote"),
        (HEADER, "", "no_data"),
        (b"", "", "no_data"),
        (b"%PDF-1.7\n1\n2", "", "unreadable_file"),
        pytest.param(b"1" * (MAX_BYTES + 1), "", "too_large", id="bytes"),
        pytest.param("1\t2\t3\n" * 100_001, "", "too_large", id="cells"),
    ],
)
def test_refusals(source, field, code):
    assert errors(source) == [(field, code)]


def test_an_import_is_refused_only_for_the_columns_that_it_uses():
    table = read_table("Lower LIMIT,Pb,결과\n1,<0.002,3\n,0.1,oops\n", strict=False)
    assert table.find("하한", "lower_limit").numbers() == [1, None]
    assert table.find("upper limit") is None
    with pytest.raises(Refusal, match=r"Row 2, column B \(Pb\): “<0.002” is not a number"):
        table.find("pb").numbers()
    assert [error.field for error in table.find("결과").errors] == ["C3"]


def test_two_columns_of_one_name_are_not_chosen_between():
    with pytest.raises(Refusal, match="Columns A, B"):
        read_table("x,X\n1,2").find("x")


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a\t1,5\r\n\t2\r\n", [["a", "1,5"], ["", "2"]]),
        ('"two\nlines"\t1\n\nb', [["two\nlines", "1"], ["", ""], ["b", ""]]),
        ('"A" grade\t1', [['"A" grade', "1"]]),
        ("", []),
    ],
)
def test_split_paste(text, rows):
    assert split_paste(text) == rows
