"""Uncertainty budgets by the GUM (JCGM 100)."""

from collections.abc import Mapping
from typing import Any

from labunc.metrology.budget.chain import Source, flatten
from labunc.metrology.budget.curves import with_standards
from labunc.metrology.budget.prepared import Prepared, prepare
from labunc.metrology.budget.result import evaluate
from labunc.metrology.budget.samples import for_sample
from labunc.metrology.budget.what_if import size_for_target, sweep, varied

__all__ = [
    "Prepared",
    "Source",
    "calculate",
    "evaluate",
    "flatten",
    "for_sample",
    "prepare",
    "size_for_target",
    "sweep",
    "varied",
    "with_standards",
]


def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    budget = prepare(document)
    if budget.document.monte_carlo is None:
        return evaluate(budget)
    from labunc.metrology import monte_carlo  # it builds on this package

    return monte_carlo.evaluate(budget)
