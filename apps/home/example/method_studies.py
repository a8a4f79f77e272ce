"""One study of each kind, on invented data, and a budget that takes from two of them."""

import random
from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.budgets.services import create_from_document
from apps.budgets.starters.parts import budget, part, quantity
from apps.home.example.people import Cast
from apps.studies import services
from apps.studies.models import Kind, StudyVersion
from apps.studies.supplier import origin_of

NITRATE = {
    "method": "EML-M-08: nitrate by ion chromatography",
    "quantity": "Nitrate",
    "unit": "mg/L",
}
PEAKS = {"response": "Peak area", "response_unit": "µS·min"}


def load(cast: Cast) -> None:
    scatter = random.Random(8)

    def study(kind: Kind, name: str, conditions: str, **content: Any) -> StudyVersion:
        day = timezone.localdate() - timedelta(days=scatter.randrange(40, 90))
        content |= {"kind": kind, "name": name, "conditions": conditions, "performed_on": day}
        return cast.approve(services.create(cast.analyst, **content))

    def around(level: float, s: float, count: int, decimals: int = 2) -> list[float]:
        return [round(scatter.gauss(level, s), decimals) for _ in range(count)]

    precision = study(
        Kind.PRECISION,
        "Precision of nitrate at 10 mg/L",
        "One spiked groundwater, in triplicate on eight days, by two analysts.",
        **NITRATE,
        options={"replicates": 2},
        rows=[
            {"label": f"Day {day}", "readings": around(level, 0.08, 3)}
            for day, level in enumerate(around(10, 0.12, 8), 1)
        ],
    )
    wells = [
        [result for sample in around(level, 0.4, 2) for result in around(sample, 0.1, 2)]
        for level in around(9, 1.8, 8)
    ]
    sampling = study(
        Kind.SAMPLING,
        "Sampling of nitrate from wells",
        "Eight wells, each sampled twice with a fresh purge.",
        **NITRATE,
        rows=[
            {"label": f"Well {number}", "s1a1": a, "s1a2": b, "s2a1": c, "s2a2": d}
            for number, (a, b, c, d) in enumerate(wells, 1)
        ],
    )
    study(
        Kind.LIMITS_FROM_LINE,
        "Limits of nitrate",
        "Ten standards in reagent water, each injected once.",
        **NITRATE | PEAKS,
        options={"alpha": 0.01},
        rows=[{"x": n / 50, "y": around(0.004 * n, 0.002, 1, 4)[0]} for n in range(1, 11)],
    )
    study(
        Kind.CURVE,
        "Calibration of the nitrate channel",
        "Six standards, each injected twice.",
        **NITRATE | PEAKS,
        options={"degree": 2, "weights": "1/x^2"},
        rows=[
            {"x": x, "y": y}
            for x in (0.5, 1, 2, 5, 10, 20)
            for y in around(0.2 * x + 0.0012 * x**2, 0.002 * x, 2, 4)
        ],
    )
    document = budget(
        ["c = c_read * f_precision * f_sampling"],
        {"name": "c", "title": "Nitrate in the well", "unit": "mg/L"},
        quantity(
            "c_read", "Mean of two injections", 9.6, "mg/L", part("normal", u=0.005, relative=True)
        ),
        {"name": "f_precision", "title": "Intermediate precision"},
        {"name": "f_sampling", "title": "Sampling"},
    )
    origins = {
        "f_precision": origin_of(precision, "s_intermediate:relative:2"),
        "f_sampling": origin_of(sampling, "s_sampling:relative"),
    }
    cast.approve(create_from_document(cast.analyst, "Nitrate in groundwater", document, origins))
