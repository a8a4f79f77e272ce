"""Time the first-order engine: `python benchmarks/budget_engine.py`."""

import json
import statistics
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from labunc.metrology.budget import calculate, evaluate, for_sample, prepare


def budget(size: int, scale: int = 2) -> dict[str, Any]:
    """A model in which every input is in a product or a function, and all of them interact."""
    terms = [f"x{i} * x{i + 1} / sqrt(x{i + 2} * x{i + 3})" for i in range(0, size, 4)]
    components = [
        {"kind": "normal", "u": 0.01, "dof": 9},
        {"kind": "rectangular", "half_width": 0.002, "relative": True},
    ]
    return {
        "type": "budget",
        "model": [f"y = {scale} * ({' + '.join(terms)}) * x0 / x1"],
        "outputs": [{"name": "y", "unit": "g"}],
        "inputs": [
            {"name": f"x{i}", "value": 5 + i, "unit": "mg", "components": components}
            | {"per_sample": i == 0}
            for i in range(size)
        ],
    }


def report(label: str, work: Callable[[], object], repeat: int) -> None:
    work()
    seconds = statistics.median(timeit.repeat(work, number=1, repeat=repeat))
    print(f"{label:<52}{1000 * seconds:9.2f} ms")


def time_size(size: int, repeat: int) -> None:
    prepared, scales = prepare(budget(size)), count(3)
    report(f"{size} inputs, parsed, with second order", lambda: evaluate(prepared), repeat)
    report(
        f"{size} inputs, from a new model", lambda: calculate(budget(size, next(scales))), repeat
    )


def main() -> None:
    for size, repeat in ((20, 201), (200, 11), (500, 5)):
        time_size(size, repeat)
    method = budget(20)
    report(
        "500 samples of the 20-input budget",
        lambda: [calculate(for_sample(method, {"x0": 5 + i})) for i in range(500)],
        3,
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "budget.json")
        path.write_text(json.dumps(method))
        command = [str(Path(sys.executable).with_name("labunc")), "calc", str(path)]
        report(
            "labunc calc, 20 inputs with units, whole process",
            lambda: subprocess.run(command, check=True, capture_output=True),
            7,
        )


if __name__ == "__main__":
    main()
