import io
import re
import zipfile
from datetime import UTC, date, datetime
from pathlib import Path

import openpyxl
import pytest

from labunc.notices import Refusal
from labunc.tables import Sheet, read_table, write_workbook

ROWS = [["Date", "Mass (g)", "Recovery"], [date(2026, 3, 14), 1.234, 0.07]]
# Written with xlwt: ROWS with a percent format on "Data", and a #DIV/0! in A3 of "Broken".
XLS = (Path(__file__).parent / "two-sheets.xls").read_bytes()


def xlsx(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet["C2"].number_format = "0.0%"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def refusal_of(data, **options):
    with pytest.raises(Refusal) as refusal:
        read_table(data, **options)
    return refusal.value.notices[0]


@pytest.mark.parametrize("data", [xlsx(Data=ROWS), XLS], ids=["xlsx", "xls"])
def test_cells_are_read_as_shown_and_need_no_decimal_mark(data):
    table = read_table(data, sheet="data", decimal=",")
    assert [(c.name, c.unit, c.values) for c in table.columns] == [
        ("Date", None, [date(2026, 3, 14)]),
        ("Mass", "g", [1.234]),
        ("Recovery", "%", [7]),
    ]


@pytest.mark.parametrize(
    "data",
    [xlsx(Broken=[["x"], [1], ["#DIV/0!"]]), xlsx(Broken=[["x"], [1], ["=A2"]]), XLS],
    ids=["error", "uncalculated formula", "xls error"],
)
def test_a_failed_cell_is_not_taken_for_empty(data):
    notice = refusal_of(data, sheet="Broken")
    assert (notice.field, notice.code) == ("A3", "not_a_number")


def test_a_formula_gives_its_saved_result():
    source = zipfile.ZipFile(io.BytesIO(xlsx(Data=[["n", "x"], [1, "=A2"], [2, "=A3"]])))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as saved:
        for name in source.namelist():
            part = re.sub(rb"<f>A2</f><v ?(/>|></v>)", b"<f>A2</f><v>1</v>", source.read(name))
            saved.writestr(name, part.replace(b'<c r="B3">', b'<c r="B3" t="str">'))
    assert read_table(file.getvalue()).columns[1].values == [1, None]


def test_the_only_sheet_with_a_table_is_read():
    assert read_table(xlsx(Notes=[["Measured in March"]], Data=ROWS)).sheet == "Data"


def test_a_choice_of_sheets_is_asked():
    data = xlsx(March=ROWS, April=ROWS)
    assert refusal_of(data).values["choices"] == ["March", "April"]
    assert read_table(data, sheet="3").sheet == "April"
    assert refusal_of(data, sheet="May").code == "unknown_sheet"


@pytest.mark.parametrize("data", [xlsx(Data=ROWS)[:900], XLS[:900]], ids=["xlsx", "xls"])
def test_a_damaged_workbook_is_refused(data):
    assert refusal_of(data).code == "unreadable_file"


def test_a_workbook_that_unpacks_to_too_much_is_refused():
    file = io.BytesIO(xlsx(Data=ROWS))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(50_000_001))
    assert "unpacks" in refusal_of(file.getvalue()).text()


def test_exported_text_stays_text():
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "#N/A", "007"]
    sheet = openpyxl.load_workbook(io.BytesIO(write_workbook([Sheet("a", [texts])])))["a"]
    assert [(cell.value, cell.data_type) for cell in sheet[1]] == [(text, "s") for text in texts]


def test_export_keeps_types_and_survives_what_excel_cannot_hold():
    row = [1.5, None, date(2026, 3, 14), "a\x00b", float("inf"), datetime(2026, 3, 14, tzinfo=UTC)]
    data = write_workbook([Sheet("a/b", [["측정불확도 총괄표"], row]), Sheet("A:B", [])])
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert book.sheetnames == ["a b", "A B (2)"]
    sheet = book["a b"]
    assert [cell.value for cell in sheet[2]] == [
        *(1.5, None, datetime(2026, 3, 14)),
        *("a\ufffdb", "inf", "2026-03-14 00:00:00+00:00"),
    ]
    assert (sheet["A1"].font.bold, sheet["A2"].font.bold) == (True, False)
    assert sheet.column_dimensions["A"].width >= 17
