"""Uncertainty budgets by the GUM (JCGM 100)."""

from collections.abc import Mapping
from typing import Any

from labunc.metrology.budget.prepared import Prepared, prepare
from labunc.metrology.budget.result import evaluate

__all__ = ["Prepared", "calculate", "evaluate", "prepare"]


def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    return evaluate(prepare(document))
