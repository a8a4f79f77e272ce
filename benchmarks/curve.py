"""Time curve fits, in processor time, against their targets: python benchmarks/curve.py"""

import sys
from functools import partial
from statistics import median
from time import process_time
from timeit import repeat
from typing import Any

import numpy as np

from labunc.metrology import calculate


def points(count: int, uncertain_x: bool) -> dict[str, Any]:
    generator = np.random.default_rng(1)
    x = np.linspace(1, 100, count)
    u_x, u_y = 0.05 + 0.002 * x, 0.1 + 0.004 * x
    return {
        "type": "curve",
        "x": generator.normal(x, u_x * uncertain_x).tolist(),
        "y": generator.normal(2 * x - 0.004 * x**2, u_y).tolist(),
        "u_x": u_x.tolist() if uncertain_x else None,
        "u_y": u_y.tolist(),
    }


READ_BACK = {"at_y": [{"value": 80, "u": 0.3}]}
SATURATING = {"equation": "a*(1 - exp(-b*x))", "start": {"a": 300, "b": 0.01}}
CASES: list[tuple[str, dict[str, Any], float]] = [
    ("quadratic, 100 points, u in both", points(100, True) | {"degree": 2}, 20),
    ("the same, read back", points(100, True) | {"degree": 2} | READ_BACK, 20),
    ("equation, 100 points", points(100, False) | SATURATING, 20),
    ("degree 10, 10,000 points, u in both", points(10_000, True) | {"degree": 10}, 1000),
]


def main() -> int:
    missed = 0
    for name, document, target in CASES:
        runs = repeat(partial(calculate, document), timer=process_time, number=1, repeat=21)
        milliseconds = 1000 * median(runs)
        missed += milliseconds > target
        print(f"{name:38}{milliseconds:8.2f} ms   target {target:g} ms")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
