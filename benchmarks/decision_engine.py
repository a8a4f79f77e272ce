"""Time the decision engine against its targets: python benchmarks/decision_engine.py"""

import sys
from collections.abc import Callable
from functools import partial
from statistics import median
from timeit import repeat
from typing import Any

from labunc.metrology.decision import calculate, decide, risk_curve

NORMAL = {"kind": "normal", "mean": 10, "sd": 0.6}
GAMMA = {"kind": "gamma", "shape": 250, "rate": 25}
ONE_U = {"method": "multiple_of_U", "r": 1}
SPECIFIC = {"method": "specific_risk", "risk": 0.025}
GLOBAL = {"method": "global_risk", "risk": 0.005}


def document(band: dict[str, Any], prior: Any = None, **result: float) -> dict[str, Any]:
    return {
        "result": {"value": 10.7123, "u": 0.1234, **result},
        "specification": {"lower": 9, "upper": 11},
        "rule": {"guard_band": band},
        "prior": prior,
    }


def explorer(**result: float) -> None:
    for band in (ONE_U, SPECIFIC, GLOBAL, {"method": "rss"}, {"method": "dobbert"}):
        calculate(document(band, NORMAL, **result))
    risk_curve(document(ONE_U, NORMAL, **result))


CASES: list[tuple[str, Callable[[], object], float]] = [
    ("verdict, w = U", partial(decide, document(ONE_U)), 1),
    ("verdict, specific_risk band, t", partial(decide, document(SPECIFIC, dof=5)), 1),
    ("global risk, worst case only", partial(calculate, document(ONE_U)), 5),
    ("global risk, normal prior", partial(calculate, document(ONE_U, NORMAL)), 5),
    ("global risk, gamma prior, t", partial(calculate, document(ONE_U, GAMMA, dof=5)), 5),
    ("global_risk band", partial(calculate, document(GLOBAL, NORMAL)), 10),
    ("five rules and a curve", explorer, 60),
    ("five rules and a curve, t", partial(explorer, dof=5), 60),
]


def main() -> int:
    missed = 0
    for name, run, target in CASES:
        milliseconds = 1000 * median(repeat(run, number=1, repeat=41))
        missed += milliseconds > target
        print(f"{name:34}{milliseconds:8.2f} ms   target {target:g} ms")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
