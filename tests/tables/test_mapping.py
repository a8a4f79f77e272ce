import pytest

from labunc.tables import mapping, read_table
from labunc.tables.mapping import Field
from labunc.tables.numbers import spelled
from tests.support import refused

MASS = Field("mass", "Mass", "number", unit="g")


def imported(text, *fields, **options):
    table = read_table(text, strict=False, **options)
    keys = mapping.suggest(table, fields)
    remarks = [remark.text() for remark in mapping.remarks(table, fields, keys)]
    return [record.values for record in mapping.records(table, fields, keys)], remarks


def test_a_column_of_units_is_honoured_row_by_row():
    rows, remarks = imported("Mass,Unit,Note\n1200,mg,a\n1.3,g,b", MASS)
    assert rows == [{"mass": 1.2}, {"mass": 1.3}]
    assert remarks == ["“Mass” is converted from mg to g.", "Columns not imported: “Note”."]


def test_brackets_that_are_not_understood_are_not_passed_over():
    with refused("no_data"):
        imported("Mass (Milli)\n1200", MASS)


def test_a_part_of_a_name_serves_only_if_it_is_one_columns():
    assert imported("No,Net,Room\n#,Mass,Heat\n1,5,20", MASS)[0] == [{"mass": 5}]
    with refused("no_data"):
        imported(",Net,Gross\nNo,Mass,Mass\n1,5,20", MASS)


def test_lists_of_readings_follow_the_laboratorys_mark():
    field = Field("r", "Readings", "readings")
    rows, _remarks = imported("n\tReadings\n1\t1,175; 1,180\n2\t990", field, usual_mark=".")
    assert rows == [{"r": [1175, 1180]}, {"r": [990]}]


@pytest.mark.parametrize(
    ("text", "value", "digits"),
    [
        ("0,30", 0.3, "0.30"),
        ("1,200", 1200, "1200"),
        ("1,200", 1.2, "1.200"),
        ("1.50e-3", 0.0015, "0.00150"),
        ("−20.0 %", -20, "-20.0"),
        ("0.00", 0, "0.00"),
        ("68.0", 20, "20"),
    ],
)
def test_a_number_keeps_its_zeros(text, value, digits):
    assert spelled(text, value) == digits
