from apps.trueness.models.charts import Baseline, Chart, ControlResult, Exclusion
from apps.trueness.models.checks import Action, Check, Source

__all__ = ["Action", "Baseline", "Chart", "Check", "ControlResult", "Exclusion", "Source"]
