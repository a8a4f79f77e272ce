"""After example H1 of EURAMET cg-18. Repeatability and eccentricity feed the errors."""

from apps.budgets.starters.parts import budget, limits, part, quantity
from apps.equipment.models import Item
from apps.equipment.origins import origin_of
from apps.home.example.people import Cast
from apps.home.example.procedures import parts
from apps.procedures.plan import READINGS, Measured, Plan, Section
from apps.reports.results.tables import Row, Statistic, Table

_BUOYANCY = "L * sqrt(1.07e-4 + 1.33e-6 * 5^2) * 1.2 / 8000 + MPE / (4 * sqrt(3))"
BUDGET = budget(
    ["m_ref = m_c + dm", "E = I + dI - m_ref"],
    {"name": "E", "title": "Error of indication", "unit": "g"},
    quantity(
        "I",
        "Reading",
        220.0014,
        "g",
        part("resolution", step="d", title="Rounding at zero"),
        part("resolution", step="d * sign(L)", title="Rounding under load"),
        part("normal", u="s", dof=4, title="Repeatability of one reading"),
        per_sample=True,
    ),
    quantity("dI", "Eccentricity", 0, "g", limits("ecc * L / (2 * L_ecc)")),
    quantity("m_c", "Conventional mass of the weights", 220, "g", at="L"),
    quantity(
        "dm",
        "Change of the weights' effect",
        0,
        "g",
        limits("1.25 * U_sum", title="Drift"),
        part("normal", u=_BUOYANCY, title="Air buoyancy, with the room within 5 K"),
    ),
    quantity("L", "Nominal load", 220, "g", per_sample=True),
    quantity("s", "Standard deviation of one reading", 0.00011, "g", per_sample=True),
    quantity("ecc", "Largest difference off centre", 0.0002, "g", per_sample=True),
    quantity("L_ecc", "Load of the eccentricity test", 100, "g"),
    quantity("d", "Scale interval", 0.0001, "g"),
    quantity("U_sum", "Sum of the weights' U", 0, "g", at="L"),
    quantity("MPE", "Sum of the weights' MPE", 0, "g", at="L"),
) | {"coverage": {"probability": 0.9545}}


def load(cast: Cast, weights: Item) -> None:
    scope = parts.scope(cast, "Non-automatic balances", "g", 0, 220, 0.00005)
    errors = Table(
        title="Errors of indication",
        budget=parts.draft_budget(
            cast,
            "Balance against weights",
            BUDGET,
            m_c=origin_of(weights, "value"),
            U_sum=origin_of(weights, "U"),
            MPE=origin_of(weights, "mpe"),
        ),
        scope=scope,
        sign="error",
        columns=parts.columns(
            "nominal::Load", "applied:m_ref:Conventional mass", "indication:I", "value", "U", "k"
        ),
        with_uncertainty_line=True,
        rows=[Row(label=f"{load} g", nominal=load) for load in ("0", "50", "100", "150", "220")],
    )
    sections = [
        _statistic("Repeatability", "s", scope),
        _statistic("Eccentricity", "largest_difference", scope),
        Section(
            table=errors,
            measured=[Measured(name="I")],
            nominal_input="L",
            results_taken={"s": "Repeatability", "ecc": "Eccentricity"},
        ),
    ]
    wording = parts.calibration(
        "Analytical balance, Max 220 g, d = 0.1 mg",
        "EURAMET cg-18. Eccentricity is read at the centre first, and then at the four corners.",
    )
    parts.approve(cast, "Balance, 220 g", wording, Plan(sections=sections))


def _statistic(name: str, statistic: Statistic, scope: int) -> Section:
    table = Table(
        title=name,
        statistic=statistic,
        scope=scope,
        columns=parts.columns("nominal::Load", "readings", "value"),
        rows=[Row(label=name, nominal="100", unit="g")],
    )
    return Section(table=table, measured=[Measured(name=READINGS, count=5)])
