"""A platinum thermometer in a bath, with its fitted curve."""

from apps.budgets.starters.parts import budget, limits, quantity, readings
from apps.decisions.models import Source
from apps.equipment.models import Item
from apps.equipment.origins import origin_of
from apps.home.example.equipment import TEMPERATURE
from apps.home.example.people import Cast
from apps.home.example.procedures import parts
from apps.procedures.plan import Measured, Plan, Section
from apps.reports.results.tables import Fit, Row, Table

BUDGET = budget(
    ["t = t_ref + c_ref + dt_bath", "E = pt_temperature((R + dR) / R0) - t"],
    {"name": "E", "title": "Deviation from IEC 60751", "unit": "K"},
    quantity("t_ref", "Reference", 100.02, "°C", per_sample=True, temperature="absolute"),
    quantity(
        "R", "Resistance", None, "Ω", readings([138.5513, 138.5531, 138.5520]), per_sample=True
    ),
    quantity("c_ref", "Reference's correction", 0, "°C", at="t_ref"),
    quantity(
        "dt_bath", "Differences within the bath", 0, "K", limits(0.02), temperature="difference"
    ),
    quantity("dR", "Ohmmeter's specification", 0, "Ω", at="R"),
    quantity("R0", "Nominal resistance at 0 °C", 100, "Ω"),
)
CLASS_A = {
    "name": "Class A",
    "unit": "°C",
    "applies_to": "error",
    "mpe": {"offset": 0.15, "percent_of_reading": 0.2},
}


def load(cast: Cast, thermometer: Item, ohmmeter: Item) -> None:
    table = Table(
        budget=parts.draft_budget(
            cast,
            "Pt100 by comparison in a bath",
            BUDGET,
            c_ref=origin_of(thermometer, "correction", TEMPERATURE),
            dR=origin_of(ohmmeter, "specification"),
        ),
        scope=parts.scope(cast, "Resistance thermometers", "°C", -10, 300, 0.02),
        nominal_unit="°C",
        characteristic="Class A",
        quantity="Deviation from IEC 60751",
        columns=parts.columns(
            "applied:t:True temperature",
            "quantity:R:Resistance",
            "value",
            "U",
            "tolerance",
            "verdict",
        ),
        fit=Fit(x="t", y="R", degree=2, is_factored=True, names=["R0", "A", "B"], step=10),
        rows=[Row(label=f"{t} °C", nominal=str(t)) for t in range(0, 251, 50)],
    )
    measured = [Measured(name="t_ref"), Measured(name="R", heading="R", count=3)]
    parts.approve(
        cast,
        "Pt100, class A",
        parts.calibration(
            "Platinum resistance thermometer Pt100, four wires",
            "EML-C-08: comparison with a reference thermometer in a stirred bath. The deviation is "
            "the IEC 60751 temperature of the resistance minus the true temperature.",
        ),
        Plan(sections=[Section(table=table, measured=measured)]),
        specification=parts.draft_specification(
            cast,
            "Pt100, class A",
            Source.MAKER,
            "The maker's stated class, by IEC 60751",
            [CLASS_A],
        ),
    )
