"""A table of points, as a spreadsheet has it."""

import pytest

from apps.budgets.starters.parts import budget, quantity, readings
from apps.procedures.problems import problems_of
from apps.procedures.trial.report import Trial
from apps.reports import presentation
from tests.forms import sent_back
from tests.procedures import records

pytestmark = pytest.mark.any_database

RANGES = """Range,Unit,Full scale,Resolution,% of reading,% of range,Points
200 mV,V,0.2,0.00001,0.02,0.01,0 0.19 -0.19
200 V,V,200,0.01,0.03,0.02,100 190
2 kΩ,Ω,2000,0.1,0.05,0.01,1900
"""


@pytest.fixture
def paste(cast, browse):
    """Gives the last page, which is the preview if the table was refused."""

    def pasted(procedure, text, *budgets, **choices):
        query = {"sources": [f"{budget.pk}:E" for budget in budgets], **choices}
        client, url = browse(cast.analyst), procedure.url("paste")
        preview = client.post(url, {"paste": text}, query_params=query)
        confirmed = sent_back(preview)
        page = client.post(url, confirmed | {"once": "1"}, query_params=query)
        procedure.refresh_from_db()
        return page

    return pasted


def test_ranges_become_a_table_for_each_budget_and_a_specification(cast, paste):
    procedure = records.empty(cast)
    budgets = [records.draft_budget(cast, records.meter(unit)) for unit in "VΩ"]
    paste(procedure, RANGES, *budgets, sign="error", source_kind="maker", source_reference="Manual")
    volts, ohms = procedure.planned.sections
    assert [row.label for row in volts.table.rows] == [
        *("200 mV range, 0 V", "200 mV range, 0.19 V", "200 mV range, -0.19 V"),
        *("200 V range, 100 V", "200 V range, 190 V"),
    ]
    assert volts.table.rows[2].inputs == {"step": "0.00001", "setpoint": "-0.19"}
    assert (ohms.table.budget, ohms.is_joined) == (budgets[1].pk, True)
    assert [volts.table.characteristic_of(row) for row in volts.table.rows[2:4]] == [
        "200 mV",
        "200 V",
    ]
    assert procedure.specification.characteristics[2] == {
        "name": "2 kΩ",
        "unit": "Ω",
        "applies_to": "error",
        "mpe": {"percent_of_reading": 0.05, "percent_of_range": 0.01, "range": 2000},
    }
    assert (volts.is_judged_by_range, problems_of(procedure)) == (True, [])


def test_figures_are_converted_from_the_units_of_their_headings(cast, paste):
    procedure = records.empty(cast)
    text = "Point (mV)\tResolution (µV)\tMPE (mV)\n100\t10\t0.5\n200\t10\t0.5"
    paste(procedure, text, records.draft_budget(cast), sign="error")
    row = procedure.planned.sections[0].table.rows[1]
    assert (row.label, row.inputs) == ("200 mV", {"step": "0.00001", "setpoint": "0.2"})
    [limits] = procedure.specification.items
    assert (limits.name, limits.unit, limits.mpe.offset) == ("Error of indication", "mV", 0.5)


def test_analytes_without_a_budget_are_judged_by_their_names(cast, paste):
    procedure = records.empty(cast, kind="test")
    text = (
        "시험항목\t단위\tU\tk\tLOQ\t기준\tOther names\n"
        "철\tmg/L\t8 %\t2\t0.05\t0.3\tFe; Iron\n"
        "구리\tmg/L\t5 %\t2\t0.004\t1\tCu"
    )
    paste(procedure, text)
    [section] = procedure.planned.sections
    iron = section.table.rows[0]
    assert (iron.U, iron.loq, iron.unit, section.table.characteristic_by_label) == (
        "8 %",
        "0.05",
        "mg/L",
        True,
    )
    assert procedure.planned.labels_by_name()["iron"] == "철"
    assert [(item.name, item.upper) for item in procedure.specification.items] == [
        ("철", 0.3),
        ("구리", 1),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (RANGES + "1 A,A,1,0.001,0.1,0.1,1\n", "Row 5: The unit “A” must suit exactly one"),
        ("Unit,Points,% of range\nV,1,0.1\nV,2,0.1", "Row 2: A percentage of the range needs"),
        ("Unit,Points,MPE (%)\nV,1,0.1\nV,2,0.1", "Row 2: A figure is in “%”, where “V” is needed"),
        ("Unit,Points,MPE\nV,1,0.1\nV,1,0.2", "Another point is called “1 V”"),
        ("Unit,Points\nV,1\nV,1 500", "“1 500” is not a list"),
    ],
)
def test_a_faulty_table_changes_nothing(cast, paste, text, words):
    procedure = records.empty(cast)
    budgets = [records.draft_budget(cast, records.meter(unit)) for unit in "VΩ"]
    assert words in paste(procedure, text, *budgets, sign="error").text
    assert (procedure.plan, procedure.specification) == ({}, None)


def test_pasted_limits_never_replace_those_of_the_specification(cast, paste):
    limits = records.draft_specification(cast, records.LIMIT | {"name": "Error of indication"})
    procedure = records.empty(cast, specification=limits)
    page = paste(
        procedure, "Unit,Points,MPE\nV,1,0.02\nV,2,0.02", records.draft_budget(cast), sign="error"
    )
    assert "does not have these limits" in page.text
    assert procedure.plan == {}


@pytest.mark.parametrize(
    ("sign", "codes"), [("error", ["opposite_sign"]), ("correction", []), ("deviation", [])]
)
def test_a_pipettes_deviation_is_not_defined_as_an_error_of_indication(cast, paste, sign, codes):
    pipette = budget(
        ["E = m * Z - V"],
        {"name": "E", "unit": "µL"},
        quantity("m", "Mass", None, "mg", readings([99.6, 99.7, 99.8]), per_sample=True),
        quantity("Z", "Z factor", 1.0029, "µL/mg"),
        quantity("V", "Volume", 100, "µL", per_sample=True),
    )
    procedure = records.empty(cast)
    paste(procedure, "Point (µL)\n10\n100", records.draft_budget(cast, pipette), sign=sign)
    assert [problem.code for problem in problems_of(procedure)] == codes
    if sign == "deviation":
        [printed] = presentation.sections(Trial(procedure).snapshot())
        assert printed.definition == "The deviation is the measured value minus the nominal value."
