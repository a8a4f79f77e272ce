"""Time and peak memory of the 50-input model up to the most trials, in a process of its own."""

import time
from pathlib import Path

from monte_carlo_models import MODELS

from labunc.metrology import calculate


def peak_megabytes() -> float:
    # Unlike getrusage, this does not start from the parent process's peak.
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def main() -> None:
    print()
    calculate(MODELS["50 inputs"] | {"monte_carlo": {"trials": 10**4}})
    for power in (6, 7, 8):
        start = time.perf_counter()
        calculate(MODELS["50 inputs"] | {"monte_carlo": {"trials": 10**power, "seed": 1}})
        seconds = time.perf_counter() - start
        print(f"50 inputs, 10^{power} trials: {seconds:6.2f} s, peak {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()
