"""What a calibration certificate prints: its quantity, columns, units, statistics and curves."""

import math

import numpy as np
import pytest

from apps.audit.models import Event
from apps.reports import presentation, services
from apps.reports.results import prefixes
from labunc.metrology.capability import covering_line
from tests.reports.budgets import budget, read, set_to
from tests.reports.job import stated

pytestmark = pytest.mark.any_database

COLUMNS = [
    {"key": "range"},
    {"key": "applied", "name": "V_s"},
    {"key": "indication", "name": "V_x"},
    *({"key": key} for key in ("value", "U", "tolerance", "tur", "verdict")),
]
RANGES = [
    {"name": name, "unit": "V", "applies_to": "error", "mpe": {"offset": mpe}}
    for name, mpe in (("100 mV", 9e-6), ("10 V", 4e-4))
]


def printed(evaluation, index=0):
    assert evaluation.stops == []
    section = presentation.sections(evaluation.snapshot)[index]
    headings = [
        h.column.own_heading or h.column.heading or h.column.symbol for h in section.headings
    ]
    rows = [[f"{c.cell.text} {c.note}".strip() for c in line.cells] for line in section.lines]
    return headings, rows


def point(name, setpoint, reading, u):
    inputs = {"V_x": reading, "V_s": setpoint, "size": u}
    return {"nominal": setpoint, "range": name, "characteristic": name, "inputs": inputs}


@pytest.fixture
def voltmeter(job):
    size = {"name": "size", "unit": "V", "value": 1e-6, "per_sample": True}
    inputs = set_to("V_x", "V", 1, 0), set_to("V_s", "V", 1, "size"), size
    approved = job.approve_budget(budget("E = V_x - V_s", "V", *inputs) | {"coverage": {"k": 2}})
    rows = [point("100 mV", 0.1, 0.1000003, 4e-7), point("10 V", -10, -10.00049, 2e-5)]
    table = {"budget": approved.pk, "sign": "error", "fits_prefixes": True, "columns": COLUMNS}
    agreement = job.agree(*RANGES)
    return lambda rows=rows, **changes: job.evaluate(
        table | {"rows": rows} | changes, agreement=agreement, kind="calibration"
    )


def test_each_row_has_the_chosen_columns_in_units_that_suit_it(voltmeter):
    headings, rows = printed(voltmeter())
    assert headings[:4] == ["Measuring range", "Applied value", "Indication", "Error of indication"]
    assert rows == [
        ["100 mV", "100.00000 mV", "100.00030 mV", "0.30", "0.80", "±9", "11.2", "Pass"],
        ["10 V", "-10.000000 V", "-10.000490 V", "-490", "40", "±400", "10.0", "Fail"],
    ]
    [section] = presentation.sections(voltmeter().snapshot)
    assert (section.headings[3].note, section.shared_k) == ("µV", "2")


def test_no_choice_of_columns_hides_the_result_its_uncertainty_or_its_verdict(voltmeter):
    headings, _rows = printed(voltmeter(columns=[{"key": "range"}]))
    assert headings == [
        *("Measuring range", "Nominal value", "Error of indication"),
        *("Expanded uncertainty", "Verdict"),
    ]


def test_an_error_cannot_be_printed_as_a_correction(voltmeter):
    [stop] = voltmeter(sign="correction").stops
    assert (stop.code, stop.field) == ("opposite_sign", "tables.0.rows.1")


def test_a_point_that_was_not_measured_is_named_with_its_reason(voltmeter):
    broken = {"nominal": 10, "range": "10 V", "characteristic": "10 V", "omitted": "Fuse blown"}
    evaluation = voltmeter([point("100 mV", 0.1, 0.1000003, 4e-7), broken])
    [(_mark, note)] = presentation.sections(evaluation.snapshot)[0].notes
    assert note.text() == "Not measured: Fuse blown"
    assert evaluation.snapshot.statement.specification.not_covered == ["10 V"]
    hiding = point("10 V", -10, -10.00049, 2e-5) | {"omitted": "Fuse blown"}
    assert voltmeter([hiding]).stops[-1].field == "tables.0.rows.0.omitted"


def test_u_as_a_function_of_the_value_covers_each_point(voltmeter):
    line = voltmeter(with_uncertainty_line=True).snapshot.tables[0].uncertainty_line
    # Through (0.1 V, 0.8 µV) and (10 V, 40 µV): 3.96 µV/V and 0.404 µV, each rounded up.
    assert (line.constant, line.slope, line.unit) == ("0.00000041", "4.0 × 10⁻⁶", "V")
    assert covering_line([(0, 1), (1, 3), (2, 3)]) == (2, 1)


@pytest.mark.parametrize(
    ("size", "unit", "suited"),
    [
        (3e-7, "V", "µV"),
        (9e-8, "V", "nV"),
        (1500, "Ω", "kΩ"),
        (0.004, "mm", "µm"),
        (5e3, "m", "m"),
        (1e-3, "°C", "°C"),
    ],
)
def test_prefixes(size, unit, suited):
    assert prefixes.suited_to(size, unit) == suited


def test_results_without_uncertainty_feed_a_budget(job):
    scatter = {"name": "s", "unit": "mg", "value": 0.1, "per_sample": True}
    inputs = set_to("I", "g", 100, "s"), set_to("m", "g", 100, 0), scatter
    errors = {"budget": job.approve_budget(budget("E = I - m", "g", *inputs)).pk}
    errors["rows"] = [{"nominal": 100, "inputs": {"I": 100.0006, "m": 100, "s": "=Repeatability"}}]
    readings = "100.0006 100.0003 100.0005 100.0004 100.0005"

    def statistic(kind, label):
        return {"statistic": kind, "rows": [{"label": label, "readings": readings, "unit": "g"}]}

    tables = statistic("s", "Repeatability"), statistic("largest_difference", "Eccentricity")
    evaluation = job.evaluate(*tables, errors, agreement=None)
    assert printed(evaluation, 0)[1][0][-1] == "0.00011"
    assert printed(evaluation, 1) == (
        ["Point or analyte", "Readings", "Largest difference from the first reading"],
        [["Eccentricity", readings.replace(" ", "; "), "0.0003"]],
    )
    assert evaluation.snapshot.tables[2].rows[0].u == pytest.approx(math.sqrt(1.3e-8))
    assert "must be named “Repeatability”" in job.evaluate(errors, agreement=None).stops[0].text()


def test_a_curve_is_fitted_through_the_rows_and_tabulated(job):
    inputs = read("R", "Ω", [100.001, 100.002], 0.001), set_to("t", "K", 1, 0.01)
    approved = job.approve_budget(budget("y = R + 0*R*t/t", "Ω", *inputs))
    t = [0.4, 50.2, 99.7, 150.1, 200.3]
    R = [100.157, 119.475, 138.391, 157.363, 175.966]
    rows = [{"label": f"P{x}", "inputs": {"t": x, "R": [y, y]}} for x, y in zip(t, R, strict=True)]
    fit = {
        "x": "t",
        "y": "R",
        "degree": 2,
        "is_factored": True,
        "names": ["R0", "A", "B"],
        "step": 50,
    }
    evaluation = job.evaluate({"budget": approved.pk, "fit": fit, "rows": rows}, agreement=None)
    curve = evaluation.snapshot.tables[0].curve
    b2, b1, b0 = np.polyfit(t, R, 2)
    assert curve.equation == "R = R0·(1 + A·t + B·t²)"
    assert [each.value for each in curve.coefficients] == pytest.approx([b0, b1 / b0, b2 / b0])
    assert [each.unit for each in curve.coefficients] == ["Ω", "1/K", "1/K²"]
    assert [x for x, _y in curve.table] == ["0", "50", "100", "150", "200"]
    assert float(curve.table[2][1]) == pytest.approx(np.polyval([b2, b1, b0], 100), abs=1e-4)


@pytest.mark.usefixtures("no_rendering")
def test_a_list_shows_a_failure_as_found(job, browse):
    job.issue(job.draft(stated(5.0, stage="before"), stated(4.0, stage="after")))
    assert "Before adjustment: Fail" in browse(job.cast.customer).get("/reports/").text


def test_a_copy_keeps_the_points_and_nothing_that_was_measured(job, cast):
    original = job.draft(job.computed(), stated(4.0), order_number="PO-1")
    draft = services.copy(cast.analyst, original)
    assert (draft.item, draft.item_identity, draft.order_number) == ("Gas cylinder", "", "")
    assert [table["rows"] for table in draft.tables] == [
        [{"label": "Methane"}],
        [{"label": "P1", "k": 2, "unit": "µmol/mol"}],
    ]
    assert Event.objects.about(draft).first().after == {"from": f"#{original.pk}"}
