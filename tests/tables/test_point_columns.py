import pytest

from labunc.tables.paste import Slot, fit_paste

HEADINGS = ("x (µmol/mol)", "y", "u of y", "u of x (µmol/mol)")
KOREAN = ("농도 (µmol/mol)", "면적", "y의 u", "x의 u (µmol/mol)")


def pasted(header, cells, headings=HEADINGS):
    units = ("µmol/mol", "mV", "mV", "µmol/mol")
    slots = [Slot("number", *pair) for pair in zip(headings, units, strict=True)]
    return fit_paste("\n".join([header, cells, cells]).replace("|", "\t"), slots).rows[0]


@pytest.mark.parametrize("headings", [HEADINGS, KOREAN])
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("x|u(x)|y|u(y)", "10|0.02|1012|1.5"),
        ("x|ux|y|uy", "10|0.02|1012|1.5"),
        ("x|y|u_x|u_y", "10|1012|0.02|1.5"),
        ("x|y|u of y|u of x", "10|1012|1.5|0.02"),
        ("y|u(y)|x|u(x)", "1012|1.5|10|0.02"),
        ("Amount (µmol/mol)|u (µmol/mol)|Signal (mV)|u (mV)", "10|0.02|1012|1.5"),
        ("Amount|Signal|u(Amount)|u(Signal)", "10|1012|0.02|1.5"),
        ("농도|표준불확도|면적|표준불확도", "10|0.02|1012|1.5"),
    ],
)
def test_a_curves_columns_go_where_their_headings_say(header, cells, headings):
    assert pasted(header, cells, headings) == ["10", "1012", "1.5", "0.02"]


def test_a_column_that_is_not_there_stays_empty():
    assert pasted("x|u(x)|y", "10|0.02|1012") == ["10", "1012", "", "0.02"]


def test_two_columns_leave_the_uncertainties_as_they_are():
    assert pasted("y|x", "1012|10") == ["10", "1012"]
