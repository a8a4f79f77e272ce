"""One reading at each of three gauge blocks. Rectangular terms dominate, as in EA-4/02 S10."""

from apps.budgets.starters.parts import budget, limits, part, quantity
from apps.decisions.models import Source
from apps.equipment.models import Item
from apps.equipment.origins import origin_of
from apps.home.example.people import Cast
from apps.home.example.procedures import parts
from apps.procedures.plan import Measured, Plan, Section
from apps.reports.results.tables import Row, Table

BUDGET = budget(
    ["E = reading + dl_mech - (L + dl_block + dl_temp)"],
    {"name": "E", "title": "Error of indication", "unit": "mm"},
    quantity("reading", "Reading", 150.01, "mm", part("resolution", step=0.01), per_sample=True),
    quantity("L", "Nominal length", 150, "mm", per_sample=True),
    quantity("dl_mech", "Mechanical effects", 0, "mm", limits(0.01)),
    quantity("dl_block", "Gauge block's tolerance", 0, "mm", at="L"),
    quantity("dl_temp", "Thermal expansion", 0, "mm", limits("dT * alpha * L")),
    quantity("dT", "Largest difference in temperature", 0.5, "K", temperature="difference"),
    quantity("alpha", "Coefficient of expansion", 11.5e-6, "1/K"),
) | {"coverage": {"probability": 0.95, "dominant": True}}
LIMITS = {
    "name": "Error of indication",
    "unit": "mm",
    "applies_to": "error",
    "mpe": {"offset": 0.03},
}


def load(cast: Cast, blocks: Item) -> None:
    table = Table(
        budget=parts.draft_budget(
            cast,
            "Caliper against gauge blocks",
            BUDGET,
            dl_block=origin_of(blocks, "specification"),
        ),
        scope=parts.scope(cast, "Calipers", "mm", 0, 300, 0.008),
        characteristic="Error of indication",
        sign="error",
        columns=parts.columns(
            "applied:L", "indication:reading", "value", "U", "k", "tolerance", "verdict"
        ),
        rows=[Row(label=f"{length} mm", nominal=length) for length in ("30", "70", "150")],
    )
    parts.approve(
        cast,
        "Caliper, 150 mm",
        parts.calibration(
            "Digital caliper, 0 to 150 mm",
            "EML-C-03: outside jaws, against gauge blocks",
        ).model_copy(update={"conditions": "(20 ± 1) °C"}),
        Plan(
            sections=[Section(table=table, measured=[Measured(name="reading")], nominal_input="L")]
        ),
        specification=parts.draft_specification(
            cast,
            "Calipers to 150 mm",
            Source.MAKER,
            "Imaginary Instruments, DC-150 data sheet",
            [LIMITS],
        ),
        with_plots=False,
    )
