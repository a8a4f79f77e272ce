"""The guard band w of each method: positive inwards, on each side that has a limit."""

from math import exp, log, sqrt

from labunc.notices import N_

from . import specific_risk
from .document import Decision, Fixed, GlobalRisk, MultipleOfU, SpecificRisk, not_applicable
from .global_risk import Inspection
from .measurement import Measurement
from .population import population_of

# Methods that limit the risk over a population, and not that of the item in hand.
GLOBAL_METHODS = ("rss", "dobbert", "global_risk")


def check_applicable(decision: Decision) -> None:
    """Refuse a rule that suits no result at all under this specification."""
    rule, specification = decision.rule, decision.specification
    if rule.guard_band.method in ("rss", "dobbert") and len(specification.limits) < 2:
        raise not_applicable(N_("This guard band needs both a lower and an upper limit."))
    if rule.guard_band.method == "global_risk" and decision.prior is None:
        raise not_applicable(N_("A guard band for a global risk needs a prior."), "prior")
    if rule.min_tur and specification.half_width is None:
        raise not_applicable(
            N_("With one limit, the TUR needs a nominal value."), "specification.nominal"
        )


def guard_bands(decision: Decision, measured: Measurement) -> dict[int, float]:
    specification, band = decision.specification, decision.rule.guard_band
    w = 0.0
    match band:
        case MultipleOfU():
            return {side: band.r * measured.reach[side] for side in specification.limits}
        case SpecificRisk():
            return specific_risk.guard_bands(measured, specification, band)
        case GlobalRisk() if decision.prior:
            population = population_of(decision.prior, specification)
            return Inspection(measured, specification).guard_bands(population, band.risk)
        case Fixed():
            w = band.w
        case _ if band.method == "rss":
            w = _rss(specification.width / 2, measured.U)
        case _ if band.method == "dobbert":
            w = _dobbert(specification.width / 2, measured.U)
    return dict.fromkeys(specification.limits, w)


def _rss(T: float, U: float) -> float:
    """T − √(T² − U²), written so that a small U does not cancel."""
    return U * U / (T + sqrt((T - U) * (T + U))) if U < T else T


def _dobbert(T: float, U: float) -> float:
    """Method 6 of the handbook to ANSI/NCSL Z540.3."""
    return U * max(1.04 - exp(0.38 * log(T / U) - 0.54), 0)
