"""Statements of conformity and their risks (ILAC G8:09/2019, JCGM 106:2012)."""

from .distribution import coverage_probability
from .document import Decision, Mpe, Prior, Rule, Specification
from .guard_bands import GLOBAL_METHODS, check_applicable
from .points import decide_bound, limits_from_mpe, worst_verdict
from .results import calculate, decide, risk_curve
from .zones import Verdict

__all__ = [
    "GLOBAL_METHODS",
    "Decision",
    "Mpe",
    "Prior",
    "Rule",
    "Specification",
    "Verdict",
    "calculate",
    "check_applicable",
    "coverage_probability",
    "decide",
    "decide_bound",
    "limits_from_mpe",
    "risk_curve",
    "worst_verdict",
]
