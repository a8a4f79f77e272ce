"""Simulate a program's outputs, for a number of trials or until they are stable."""

import math
import secrets
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import NamedTuple

from labunc.metrology.budget.document import MOST_TRIALS, MonteCarlo
from labunc.metrology.monte_carlo.adaptive import LEAST_BATCHES, Stability, Target, least_batch
from labunc.metrology.monte_carlo.blocks import Blocks, usable_cores
from labunc.metrology.monte_carlo.program import Program
from labunc.metrology.monte_carlo.tally import Tally
from labunc.metrology.rounding import significant
from labunc.notices import N_, Refusal

MOST_DROPPED = 0.001

Progress = Callable[[float], object]


class Outcome(NamedTuple):
    """Of one output. `converged` is None where the number of trials was given."""

    target: Target
    probability: float
    seed: int
    tally: Tally
    converged: bool | None


def simulate(
    program: Program,
    targets: Sequence[Target],
    probability: float,
    settings: MonteCarlo,
    progress: Progress | None = None,
    threads: int | None = None,
) -> list[Outcome]:
    """`targets` describe the program's outputs, in its order."""
    # JavaScript and spreadsheets keep every digit of a seed this small.
    seed = secrets.randbelow(10**15) if settings.seed is None else settings.seed
    blocks = Blocks(program, seed, settings.trials or MOST_TRIALS)
    judges = (
        [] if settings.trials else [Stability(t, probability, settings.digits) for t in targets]
    )
    run = _Run(targets, judges, blocks, least_batch(probability))

    def report() -> None:
        if progress:
            progress(run.fraction)

    report()
    with closing(blocks.run(threads or usable_cores(), report)) as stream:
        for tallies in stream:
            run.add(tallies)
            report()
            if run.fraction == 1:
                break
    return [
        Outcome(target, probability, seed, run.wholes[n], judges[n].converged if judges else None)
        for n, target in enumerate(targets)
    ]


class _Run:
    """The tallies so far. A batch is a whole number of blocks."""

    def __init__(
        self, targets: Sequence[Target], judges: list[Stability], blocks: Blocks, batch: int
    ) -> None:
        self.targets, self.judges, self.most = targets, judges, blocks.trials
        self.batch_size = math.ceil(batch / blocks.size) * blocks.size
        self.trials, self.fraction = 0, 0.0
        self.needed = LEAST_BATCHES * self.batch_size if judges else self.most
        self.wholes: list[Tally] = []
        self.batches: list[Tally] = []

    def add(self, tallies: list[Tally]) -> None:
        self.trials += tallies[0].size + tallies[0].dropped
        self.wholes = _added(self.wholes, tallies)
        # Refuse early once the share dropped is over the limit beyond any chance.
        self._check_domain(slack=10 + 6 * math.sqrt(MOST_DROPPED * self.trials))
        if self.judges:
            self._judge(tallies)
        self.fraction = max(self.fraction, self.trials / min(self.needed, self.most))
        if self.fraction == 1:
            self._check_domain(slack=0)

    def _judge(self, tallies: list[Tally]) -> None:
        self.batches = _added(self.batches, tallies)
        if self.trials % self.batch_size:
            return
        for judge, batch, whole in zip(self.judges, self.batches, self.wholes, strict=True):
            judge.add(batch, whole)
        self.batches = []
        if self.trials >= LEAST_BATCHES * self.batch_size:
            times = max(max(judge.shortfall, judge.doubt) for judge in self.judges)
            batches = min(self.trials * max(times, 1), self.most) / self.batch_size
            self.needed = math.ceil(batches) * self.batch_size

    def _check_domain(self, slack: float) -> None:
        for target, whole in zip(self.targets, self.wholes, strict=True):
            if whole.dropped > MOST_DROPPED * self.trials + slack:
                raise Refusal.of(
                    "outside_domain",
                    N_(
                        "%(name)s has no value in %(percent)s %% of the trials, as when a root or "
                        "a logarithm gets a negative number. At most 0.1 %% may be left out. "
                        "Check the inputs' distributions."
                    ),
                    field=target.field,
                    name=target.name,
                    percent=significant(100 * whole.dropped / self.trials, 3),
                )


def _added(sums: list[Tally], tallies: list[Tally]) -> list[Tally]:
    sums = sums or [Tally.empty(tally.grid) for tally in tallies]
    for total, tally in zip(sums, tallies, strict=True):
        total.add(tally)
    return sums
