from apps.trueness.models.charts import (
    Baseline,
    Chart,
    ControlAction,
    ControlResult,
    Exclusion,
    Failure,
)
from apps.trueness.models.checks import Action, Check, Source

__all__ = [
    "Action",
    "Baseline",
    "Chart",
    "Check",
    "ControlAction",
    "ControlResult",
    "Exclusion",
    "Failure",
    "Source",
]
