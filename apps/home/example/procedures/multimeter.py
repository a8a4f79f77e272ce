"""Seventeen points in eight ranges, as found and as left, with one budget for each quantity."""

from typing import Any, NamedTuple

from apps.budgets.starters.parts import budget, part, quantity, readings
from apps.decisions.models import Source
from apps.equipment.models import Item
from apps.equipment.origins import origin_of
from apps.home.example.equipment import RESISTANCE, VOLTAGE
from apps.home.example.people import Cast
from apps.home.example.procedures import parts
from apps.procedures.plan import Measured, Plan, Section
from apps.reports.results.tables import Row, Table


class Range(NamedTuple):
    name: str
    unit: str
    full_scale: float
    resolution: str
    percent_of_reading: float
    percent_of_range: float
    points: str


RANGES = [
    Range("100 mV", "V", 0.1, "0.0000001", 0.005, 0.004, "0 0.1 -0.1"),
    Range("1 V", "V", 1, "0.000001", 0.004, 0.0008, "0.5 1 -1"),
    Range("10 V", "V", 10, "0.00001", 0.0035, 0.0005, "1 5 10 -10"),
    Range("100 V", "V", 100, "0.0001", 0.0045, 0.0006, "100 -100"),
    Range("1000 V", "V", 1000, "0.001", 0.0045, 0.001, "500 1000"),
    Range("100 Ω", "Ω", 100, "0.0001", 0.01, 0.004, "100"),
    Range("10 kΩ", "Ω", 10_000, "0.01", 0.01, 0.001, "10000"),
    Range("1 MΩ", "Ω", 1_000_000, "1", 0.01, 0.001, "1000000"),
]


def load(cast: Cast, calibrator: Item) -> None:
    volts = _budget("V", 10, 0.00001, [10.00012, 10.00014, 10.00011])
    ohms = _budget("Ω", 10_000, 0.01, [10_000.12, 10_000.14, 10_000.11])
    sections = [
        _section(cast, calibrator, VOLTAGE, volts, (-1000, 1000, 5e-7)),
        _section(cast, calibrator, RESISTANCE, ohms, (1, 1_000_000, 0.001)),
    ]
    limits = [_limits(each) for each in RANGES]
    parts.approve(
        cast,
        "Multimeter DM-65",
        parts.calibration(
            "Digital multimeter DM-65",
            "EML-C-11: direct comparison with a multifunction calibrator, three readings a point",
        ),
        Plan(
            sections=[sections[0], sections[1].model_copy(update={"is_joined": True})],
            has_stages=True,
        ),
        specification=parts.draft_specification(
            cast, "DM-65, one year", Source.MAKER, "Imaginary Instruments, DM-65 data sheet", limits
        ),
        with_plots=False,
    )


def _budget(unit: str, setpoint: float, resolution: float, typical: list[float]) -> dict[str, Any]:
    return budget(
        ["applied = setpoint + correction + deviation", "E = reading - applied"],
        {"name": "E", "title": "Error of indication", "unit": unit},
        quantity(
            "reading",
            "Reading",
            None,
            unit,
            readings(typical, title="Repeatability"),
            part("resolution", step="resolution", title="Resolution"),
            per_sample=True,
        ),
        quantity("setpoint", "Setpoint", setpoint, unit, per_sample=True),
        quantity("resolution", "Resolution", resolution, unit, per_sample=True),
        quantity("correction", "Calibrator's correction", 0, unit, at="setpoint"),
        quantity("deviation", "Calibrator's specification", 0, unit, at="setpoint"),
    )


def _section(
    cast: Cast,
    calibrator: Item,
    name: str,
    document: dict[str, Any],
    scope: tuple[float, float, float],
) -> Section:
    unit = document["outputs"][0]["unit"]
    rows = [
        Row(
            label=f"{each.name} range, {point} {unit}",
            range=each.name,
            nominal=point,
            inputs={"resolution": each.resolution},
        )
        for each in RANGES
        if each.unit == unit
        for point in each.points.split()
    ]
    table = Table(
        title="DC voltage and resistance",
        budget=parts.draft_budget(
            cast,
            f"{name}: multimeter against a calibrator",
            document,
            correction=origin_of(calibrator, "correction", name),
            deviation=origin_of(calibrator, "specification"),
        ),
        scope=parts.scope(cast, f"{name}: meters", unit, *scope),
        sign="error",
        fits_prefixes=True,
        columns=parts.columns(
            "range", "applied:applied", "indication:reading", "value", "U", "tolerance", "verdict"
        ),
        rows=rows,
    )
    return Section(
        table=table,
        measured=[Measured(name="reading", count=3)],
        nominal_input="setpoint",
        is_judged_by_range=True,
    )


def _limits(each: Range) -> dict[str, Any]:
    mpe = {
        "percent_of_reading": each.percent_of_reading,
        "percent_of_range": each.percent_of_range,
        "range": each.full_scale,
    }
    return {"name": each.name, "unit": each.unit, "applies_to": "error", "mpe": mpe}
