"""Time Monte Carlo beside MetroloPy, suncal and plain NumPy, on two cores and on one (Linux).

MetroloPy and suncal are under the GPL and no part of labunc, so they get their own environment:

    python -m venv .venv-peers
    .venv-peers/bin/pip install metrolopy suncal pydantic
    PYTHONPATH=. .venv-peers/bin/python benchmarks/monte_carlo.py
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from monte_carlo_models import MODELS, Document
from monte_carlo_peers import Intervals, by_metrolopy, by_numpy, by_suncal

from labunc.metrology import calculate
from labunc.metrology.budget import prepare
from labunc.metrology.monte_carlo.blocks import GENERATOR, usable_cores
from labunc.metrology.monte_carlo.sources import sources_of

TRIALS = 10**6
BLOCKS = 16
ROUNDS = 15
SECONDS_EACH = 1.5


def by_labunc(document: Document, trials: int) -> Intervals:
    result = calculate(document | {"monte_carlo": {"trials": trials, "seed": 1}})
    found = result["outputs"]["y"]["monte_carlo"]
    return found["symmetric"], found["shortest"]


def floor(document: Document, trials: int) -> None:
    """Only draw the inputs, with labunc's samplers and on as many threads."""
    sources, threads = sources_of(prepare(document)), usable_cores()

    def draw(seed: int) -> None:
        random, out = np.random.Generator(GENERATOR(seed)), np.empty(trials // BLOCKS)
        for source in sources * (BLOCKS // threads):
            list(source.draw(random, [out]))

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(draw, range(threads)))


PEERS = {"MetroloPy": by_metrolopy, "suncal": by_suncal, "NumPy": by_numpy}
ALL: dict[str, Callable[[Document, int], Intervals | None]] = {
    "labunc": by_labunc,
    "floor": floor,
    **PEERS,
}


def best_seconds(document: Document) -> dict[str, float]:
    """In turns, so that a slow spell of the machine falls on all alike."""
    times: dict[str, list[float]] = {name: [] for name in ALL}
    expected = np.array(by_labunc(document, TRIALS))
    for work in ALL.values():
        work(document, TRIALS // 100)
    for _ in range(ROUNDS):
        for name, work in ALL.items():
            if sum(times[name]) < SECONDS_EACH:
                start = time.perf_counter()
                found = work(document, TRIALS)
                times[name].append(time.perf_counter() - start)
                if found and np.abs(found - expected).max() > 0.03 * np.ptp(expected):
                    sys.exit(f"{name} gives {found}, and labunc {expected.tolist()}")
    return {name: min(seconds) for name, seconds in times.items()}


def compare(cores: list[int]) -> None:
    os.sched_setaffinity(0, cores)
    headings = [*(f"{name} ms" for name in ALL), "× libraries", "× all peers", "of floor"]
    print(f"\n{len(cores)} core(s)".ljust(15), *(f"{heading:>12}" for heading in headings))
    ratios = []
    for model, document in MODELS.items():
        best = best_seconds(document)
        own, library = best["labunc"], min(best["MetroloPy"], best["suncal"])
        ratios.append([library / own, min(library, best["NumPy"]) / own, own / best["floor"]])
        times = (f"{1000 * seconds:12.1f}" for seconds in best.values())
        print(f"{model:<14}", *times, *(f"{ratio:12.2f}" for ratio in ratios[-1]), flush=True)
    means = (f"{geometric_mean(column):12.2f}" for column in zip(*ratios, strict=True))
    print("geometric mean", *[" " * 12] * len(ALL), *means, flush=True)


def main() -> None:
    print(", ".join(f"{name} {version(name)}" for name in PEERS))
    cores = sorted(os.sched_getaffinity(0))
    compare(cores[:2])
    compare(cores[:1])
    os.sched_setaffinity(0, cores[:2])
    subprocess.run([sys.executable, Path(__file__).with_name("monte_carlo_scale.py")], check=True)


if __name__ == "__main__":
    main()
