"""One-point calibration by both methods: three readings give R1 a heavy tail.

The inputs are those of a comparison of the GUM and Monte Carlo in J. Korean Chem. Soc.
"""

from typing import Any

from apps.budgets.models import BudgetVersion, Method
from apps.budgets.monte_carlo import services
from apps.budgets.services import create
from apps.budgets.starters.parts import Part, budget, part, quantity
from apps.budgets.what_if import spaced
from apps.budgets.worksheet.from_document import from_document
from apps.home.example.people import Cast
from apps.jobs.services import run_queued

POINTS, TRIALS = 9, 400_000


def _response(name: str, title: str, value: float, **size: Any) -> Part:
    return quantity(name, title, value, None, part("student_t", **size))


def _standard(**size: Any) -> list[Part]:
    return [
        quantity("C1", "Concentration of the standard", 994.4, None, part("normal", u=23.2)),
        _response("R1", "Response to the standard", 10432, dof=2, **size),
    ]


SENSITIVITY = budget(
    ["S = C1 / R1"], {"name": "S", "title": "Calibration factor"}, *_standard(u=0.02, relative=True)
)
SAMPLE = budget(
    ["Cx = C1 / R1 * Rx"],
    {"name": "Cx", "title": "Concentration of the sample"},
    *_standard(u=103.5),
    _response("Rx", "Response to the sample", 182, u=0.2, relative=True, dof=10),
)


def load(cast: Cast) -> None:
    def study(title: str, method: Method, document: Part, vary: str, first: float) -> BudgetVersion:
        sheet = from_document(document | {"monte_carlo": {"trials": 10**6, "seed": 1}})
        name = f"One-point calibration study: {title}"
        draft = create(cast.analyst, name=name, method=method, worksheet=sheet.stored())
        services.start(cast.analyst, draft)
        services.compare(
            cast.analyst,
            draft,
            spaced(first, 100 * first, POINTS, logarithmic=True),
            second_probability=0.99,
            output=document["outputs"][0]["name"],
            vary=vary,
            logarithmic=True,
            trials=TRIALS,
        )
        run_queued()
        return draft

    cast.approve(study("S = C1 / R1", Method.MONTE_CARLO, SENSITIVITY, "R1.0", 0.1))
    cast.approve(
        study("Cx = C1 / R1 × Rx", Method.FIRST_ORDER, SAMPLE, "Rx.0", 0.5),
        "At u(Rx) = 20 % the two intervals differ in width by under 1 %. Not for smaller u(Rx).",
    )
