"""Greenhouse-gas inventories: the product and sum rules, and a Monte Carlo cross-check."""

from collections.abc import Callable, Mapping
from typing import Any

from labunc.metrology.inventory.prepared import prepare
from labunc.metrology.inventory.result import evaluate

__all__ = ["calculate", "evaluate", "prepare"]


def calculate(
    document: Mapping[str, Any], progress: Callable[[float], object] | None = None
) -> dict[str, Any]:
    """`progress` follows the simulation of a document with `monte_carlo`. It may raise to stop."""
    inventory = prepare(document)
    result = evaluate(inventory)
    if inventory.document.monte_carlo is not None:
        from labunc.metrology.inventory.simulation import cross_check  # loads SciPy

        found, warnings = cross_check(inventory, result["total"], progress)
        result["total"]["monte_carlo"] = found
        result["warnings"] += [notice.as_warning() for notice in warnings]
    return result
