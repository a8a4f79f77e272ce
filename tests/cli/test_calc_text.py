import pytest

from labunc.cli.calc_text import as_text
from labunc.metrology import calculate

CURVE = {"x": [0, 2], "y": [1, 5], "u_y": [0.3, 0.4], "degree": 1, "at_x": [{"value": 4}]}
SCORES = {"assigned": {"value": 1}, "sigma": 0.2, "results": [{"value": 1.5}]}


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("curve", CURVE, ["b1 2 0.25 -0.600 1.000", "dof ∞", "1 9 0.8544 extrapolated"]),
        ("precision", {"groups": [[1, 3], [5, 7]]}, ["within groups 2 2 1.4142", "F 8"]),
        ("sampling", {"targets": [[1, 3, 3, 1], [5, 7, 7, 5]]}, ["analysis 4 2 1.4142"]),
        ("detection_limits", {"blanks": [1, 2, 3]}, ["convention blanks", "quantification 10"]),
        ("scores", SCORES, ["1 0.5 2.50 - - - z: warning"]),
    ],
)
def test_a_study_as_a_table(kind, fields, expected):
    text = as_text("file", calculate({"type": kind, **fields}))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert [line for line in expected if line not in lines] == []
