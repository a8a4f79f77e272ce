import io

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from labunc.notices import Refusal
from labunc.tables import read_table
from labunc.tables.row_numbers import read_rows, write_rows
from tests.support import refused
from tests.tables.layouts import IRON, LAYOUTS, SEVERAL_TABLES


def last_values(source, **options):
    return read_table(source, **options).columns[-1].values


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    text, expected = LAYOUTS[layout]
    read = {(column.name, column.unit): column.values for column in read_table(text).columns}
    assert {title: read.get(title, list(read)) for title in expected} == expected


@pytest.mark.parametrize("layout", SEVERAL_TABLES)
def test_of_several_tables_none_is_taken_unasked(layout):
    text = SEVERAL_TABLES[layout]
    with refused("ambiguous_table", "(2) "):
        read_table(text)
    assert last_values(text, table=1) == [0.51, 0.52]
    assert last_values(text, table=2) == [5100, 5200]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Temp Mass\n20 250.1\n20 250.3", "ambiguous_separator"),
        ("1 250.1\n2 250.3\n3 249.9", "ambiguous_separator"),
        ("Run Gross Tare\n1 12.5 2.1\n2 2.2\n3 13.5 2.3", "uneven_row"),
        ("t,x\n1,20.1\n2,-9.9E+37", "overload"),
        ("t,x\n1,9.91e37", "overload"),
        ("t,x\n1,20.1\n2,-999.9", "possible_overload"),
        ("t,x\n1,20.1\n2,+9999999E+19", "possible_overload"),
        ("t,x\n1,20.1\n2,1.0E+9", "possible_overload"),
        ("t,x\n1,20.1\n2,OVLD", "not_a_number"),
        ("Analyte,x\nPb,1\nCd,spilt\nZn,3", "not_a_number"),
        ("Sample,a,b\nS1,1,2\nS2,lost,spilt\nS3,3,4", "not_a_number"),
        ("Sample,a,b\nS1,lost,spilt\nS2,1,2\nS3,3,4", "not_a_number"),
    ],
)
def test_what_is_unclear_is_asked(text, code):
    with refused(code):
        read_table(text)


def test_each_question_has_its_answer():
    assert last_values("1 250.1\n2 250.3", separator="space") == [250.1, 250.3]
    assert last_values("1 250.1\n2 250.3", separator="none") == [1250.1, 2250.3]
    assert last_values("t,x\n1,20.1\n2,-9.9E+37", drop=[3]) == [20.1]
    assert last_values("t,x\n1,20.1\n2,-999.9", keep=[3]) == [20.1, -999.9]


def test_every_row_that_is_left_out_is_listed_with_its_reason():
    text = f"Iron\n{IRON}Sample,Fe (mg/kg)\nD,19.9\nMean,19.9\n\nVial,Counts\n1,5100"
    table = read_table(text, table=1, drop=[4])
    assert table.header == [2]
    assert [(row.row, row.reason.name) for row in table.left_out] == [
        (1, "ABOVE"),
        (4, "CHOICE"),
        (6, "REPEATED"),
        (8, "STATISTIC"),
        (10, "OTHER_TABLE"),
        (11, "OTHER_TABLE"),
    ]


def test_a_row_that_may_be_a_statistic_is_pointed_out():
    table = read_table("Load,x\nZero,0.1\nHalf,110.2\nMax,220.3\nTare,0.2")
    assert [(w.code, w.values["row"]) for w in table.warnings] == [("doubtful_row", 4)]


def test_a_person_overrules_the_reader():
    assert last_values(IRON + "Max,220", keep=[5]) == [19.8, 19.6, 20.3, 220]
    assert read_table("Load,5\n1,5.1\n2,5.2", header=[1]).columns[1].name == "5"
    assert read_table("Pb,lost\nCd,2", header=[], strict=False).columns[0].values == ["Pb", "Cd"]
    assert last_values(SEVERAL_TABLES["wider"], header=[5]) == [5100, 5200]
    assert last_values(SEVERAL_TABLES["side by side"], table=1, header=[2]) == [0.52]
    with refused("invalid_value", "not empty"):
        read_table(IRON, header=[9])


def test_lists_of_rows():
    assert write_rows(read_rows("8 - 10; 5 9")) == "5, 8-10"
    for text in ("x", "5-3", "1-9999999"):
        with refused("invalid_value"):
            read_rows(text)


def test_formatted_empty_cells_far_away_cost_nothing():
    book = openpyxl.Workbook()
    book.active.append(["x"])
    book.active.append([1.5])
    for sheet in (book.active, book.create_sheet(), book.create_sheet()):
        sheet.row_dimensions[1_048_576].height = 13
        for row in (*range(3, 100), 1_048_575):
            sheet.cell(row, 16_384).number_format = "0.0"
    book.save(file := io.BytesIO())
    assert last_values(file.getvalue()) == [1.5]


CELLS = ["", "", "1", "2", "1.5", "250.1", "S1", "Sample", "x (g)", "g", "Mean", "n", "Unit", "-"]
CELLS += ["Page 2", "Date:", "2026-03-14", "Max", "<0.1", "N.D."]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=9),
    st.sampled_from(["\t", " ", "   "]),
    st.sampled_from([None, 1, 2]),
    st.none() | st.sets(st.integers(1, 4), max_size=2),
)
def test_no_row_of_any_sheet_goes_missing(rows, separator, choice, header):
    text = "\n".join(map(separator.join, rows))
    try:
        table = read_table(text, table=choice, header=header, strict=False)
    except Refusal:
        return
    data = [cell.row for cell in table.columns[0].cells]
    told = sorted(data + table.header + [row.row for row in table.left_out])
    assert told == [number for number, row in enumerate(rows, 1) if any(row)]
