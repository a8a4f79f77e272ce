"""Templates to start a budget from. Their figures are examples, to be replaced."""

from typing import Any

from apps.budgets.starters import chemistry, curves, methods, physics
from labunc.notices import N_

STARTERS = {
    "one-point": (N_("One-point calibration"), chemistry.one_point),
    "calibration-line": (N_("Calibration line"), chemistry.calibration_line),
    "quadratic": (N_("Weighted quadratic, with a blank"), curves.weighted_quadratic),
    "gas-analysis": (N_("Gas analysis, ISO 6143"), curves.gas_analysis),
    "standard-solution": (N_("Standard solution"), chemistry.standard_solution),
    "titration": (N_("Titration"), chemistry.titration),
    "gauge-block": (N_("Gauge block"), physics.gauge_block),
    "weight": (N_("Weight"), physics.weight),
    "thermometer": (N_("Thermometer"), physics.thermometer),
    "multimeter": (N_("Multimeter"), physics.multimeter),
    "multimeter-ranges": (N_("Multimeter, every range"), methods.multimeter_ranges),
    "balance": (N_("Weighing instrument"), methods.balance),
    "caliper": (N_("Caliper"), methods.caliper),
    "platinum-thermometer": (N_("Platinum thermometer"), methods.platinum_thermometer),
    "flask": (N_("Volumetric flask"), methods.flask),
}


def starter(key: str) -> dict[str, Any]:
    """The template's document, described in the active language."""
    return STARTERS[key][1]()
