"""Propagation of distributions by Monte Carlo (JCGM 101)."""

from collections.abc import Mapping
from typing import Any

from labunc.metrology.budget.prepared import prepare
from labunc.metrology.monte_carlo.result import evaluate
from labunc.metrology.monte_carlo.simulation import Progress

__all__ = ["calculate", "evaluate"]


def calculate(
    document: Mapping[str, Any], progress: Progress | None = None, threads: int | None = None
) -> dict[str, Any]:
    """A budget's result by both methods; adaptive if the document has no `monte_carlo`.

    `progress` is called from this thread with a fraction that never falls, and may raise to cancel.
    """
    return evaluate(prepare(document), progress, threads)
