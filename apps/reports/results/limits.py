"""A decision's limits as a report prints them."""

from apps.decisions.characteristics import Characteristic
from apps.decisions.wording.figures import findings_text
from apps.reports.results.printing import decimals
from apps.reports.snapshot import Decision, PrintedLimits, Sides
from labunc.metrology.rounding import plain, round_like, significant

_SIDES = ("lower", "upper")


def printed_limits(decision: Decision, item: Characteristic | None) -> PrintedLimits:
    """A limit that was typed keeps its digits. One that was computed ends where U does."""
    if item and item.is_qualitative:
        findings = findings_text(item.conforming)
        return PrintedLimits(tolerance=Sides(), acceptance=None, findings=findings)
    exact = {s: at for s in _SIDES if (at := getattr(decision.specification, s)) is not None}
    place_of_U = significant(decision.U, 2) if decision.U else "1"
    # A large U must not round a narrow tolerance away.
    reach = (exact["upper"] - exact["lower"]) / 2 if len(exact) == 2 else abs(*exact.values())
    place = max(place_of_U, significant(reach, 3 if len(exact) == 2 else 6), key=decimals)
    tolerance = {side: plain(limit) for side, limit in exact.items()}
    computed = [side for side in exact if item and exact[side] != getattr(item, side)]
    if any(decimals(tolerance[side]) > decimals(place) for side in computed):
        tolerance |= {side: round_like(exact[side], place) for side in computed}
    if decision.acceptance is None:
        return PrintedLimits(tolerance=Sides(**tolerance), acceptance=None)
    moved = {
        side: round_like(limit, place_of_U)
        for side in exact
        if (limit := getattr(decision.acceptance, side)) != exact[side]
    }
    return PrintedLimits(tolerance=Sides(**tolerance), acceptance=Sides(**tolerance | moved))
