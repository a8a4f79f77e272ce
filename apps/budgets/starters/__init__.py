"""Templates to start a budget from. Their figures are examples, to be replaced."""

from typing import Any

from apps.budgets.starters import chemistry, physics
from labunc.notices import N_

STARTERS = {
    "one-point": (N_("One-point calibration"), chemistry.one_point),
    "calibration-line": (N_("Calibration line"), chemistry.calibration_line),
    "standard-solution": (N_("Standard solution"), chemistry.standard_solution),
    "titration": (N_("Titration"), chemistry.titration),
    "gauge-block": (N_("Gauge block"), physics.gauge_block),
    "weight": (N_("Weight"), physics.weight),
    "thermometer": (N_("Thermometer"), physics.thermometer),
    "multimeter": (N_("Multimeter"), physics.multimeter),
}


def starter(key: str) -> dict[str, Any]:
    """The template's document, described in the active language."""
    return STARTERS[key][1]()
