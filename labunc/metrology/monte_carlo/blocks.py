"""Run blocks of trials on threads, and hand them back in order."""

import math
import os
import threading
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor, wait

import numpy as np

from labunc.metrology.monte_carlo.grid import Grid
from labunc.metrology.monte_carlo.program import Program
from labunc.metrology.monte_carlo.tally import Tally

GENERATOR = np.random.SFC64

# A change to any of these changes the bits of every result.
_LARGEST_BLOCK = 2**17
_SMALLEST_BLOCK = 2**11
_NUMBERS_FOR_A_THREAD = 2**22

_PATIENCE_SECONDS = 0.1


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Blocks:
    """Block n has the n-th stream of the seed, and a size that the program alone settles.

    So neither the number of threads nor their timing can change a bit.
    """

    def __init__(self, program: Program, seed: int, trials: int) -> None:
        self.program, self.seed, self.trials = program, seed, trials
        fitting = max(_NUMBERS_FOR_A_THREAD // program.width, _SMALLEST_BLOCK)
        self.size = math.ceil(trials / math.ceil(trials / min(fitting, _LARGEST_BLOCK)))
        self._grids = [Future[Grid]() for _ in program.outputs]
        self._own = threading.local()
        self._stopped = False

    def run(self, threads: int, waiting: Callable[[], None]) -> Generator[list[Tally], None, None]:
        """Each block's tally of each output. Closing this stops the threads, and waits for them."""
        count = math.ceil(self.trials / self.size)
        pool = ThreadPoolExecutor(threads, "monte-carlo")
        running = deque[Future[list[Tally]]]()
        try:
            for number in range(count):
                for later in range(number + len(running), min(number + 2 * threads, count)):
                    running.append(pool.submit(self._block, later))
                while not wait([running[0]], _PATIENCE_SECONDS).done:
                    waiting()
                yield running.popleft().result()
        finally:
            self._stopped = True
            for grid in self._grids:
                grid.cancel()  # wakes the blocks that wait for the first
            pool.shutdown(cancel_futures=True)

    def _block(self, number: int) -> list[Tally]:
        if not hasattr(self._own, "arrays"):
            self._own.arrays = np.empty((self.program.width + 1, self.size))
        spare, *arrays = self._own.arrays[:, : self.trials - number * self.size]
        stream = np.random.SeedSequence(self.seed, spawn_key=(number,))
        tallies = {}
        with np.errstate(all="ignore"):
            for found in self.program.run(np.random.Generator(GENERATOR(stream)), arrays):
                if self._stopped:
                    return []
                if found:
                    output, values = found
                    if number == 0:
                        self._grids[output].set_result(Grid(values))
                    tallies[output] = Tally.of(values, self._grids[output].result(), spare)
        return [tallies[output] for output in sorted(tallies)]
