"""A validation case of the laboratory's own. The validation itself is left for the visitor."""

from apps.assurance.validation import own_cases
from apps.budgets.starters.parts import budget, part, quantity
from apps.home.example.people import Cast

NET_MASS = budget(
    ["m = gross - tare"],
    {"name": "m", "title": "Net mass", "unit": "g"},
    quantity("gross", "Gross mass", 152.48, "g", part("normal", u=0.04)),
    quantity("tare", "Tare", 52.31, "g", part("normal", u=0.03)),
) | {"coverage": {"k": 2}}


def load(cast: Cast) -> None:
    own_cases.add(
        cast.analyst,
        title="Net mass by difference",
        source="Worked out: 152.48 − 52.31 = 100.17; u = √(0.04² + 0.03²) = 0.05; U = 2u",
        document=NET_MASS,
        value=100.17,
        value_tolerance=0.0001,
        u=0.05,
        u_tolerance=0.00001,
        U=0.1,
        U_tolerance=0.00002,
    )
