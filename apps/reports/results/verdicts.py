"""A row's decision, where its printed digits or the parts of a sum have a say in it."""

from dataclasses import replace

from apps.decisions.characteristics import Characteristic
from apps.decisions.wording.notes import reworded
from apps.reports.results.judging import Judge, Nominal
from apps.reports.results.measurement import Measurement
from apps.reports.snapshot import Decision, Display
from labunc.metrology.decision import worst_verdict
from labunc.metrology.decision.remarks import rounding_matters
from labunc.metrology.rounding import round_result
from labunc.metrology.stated import Stated
from labunc.notices import N_, Notice

_ACCEPTED = ("pass", "conditional_pass")


def decide(
    judge: Judge,
    item: Characteristic,
    measurement: Measurement,
    nominal: Nominal | None,
    display: Display | None,
) -> Decision | None:
    stated = measurement.outcome
    decision = judge.decide(item, measurement, nominal)
    if not (decision and display and isinstance(stated, Stated)):
        return decision

    def on(other: Stated) -> Decision:
        decided = judge.decide(item, replace(measurement, outcome=other), nominal)
        assert decided is not None
        return decided

    if _is_coarser(display, stated):
        printed = on(replace(stated, value=float(display.value), quantiles=None))
        decision = _on_the_deciding_figures(judge, decision, printed)
    if measurement.at_most and decision.verdict in _ACCEPTED:
        decision = _with_parts_at_their_loqs(decision, on(measurement.at_most))
    notes = [reworded(note, judge.verdict_words, judge.decides_on) for note in decision.warnings]
    return decision.model_copy(update={"warnings": notes})


def _is_coarser(display: Display, stated: Stated) -> bool:
    """Whether the result is printed to fewer digits than the engine takes it to be."""
    usual = round_result(stated.value, min(stated.below, stated.above)).value
    return float(display.value) not in (float(usual), stated.value)


def _on_the_deciding_figures(judge: Judge, unrounded: Decision, printed: Decision) -> Decision:
    used, other = (printed, unrounded) if judge.decides_on == "printed" else (unrounded, printed)
    warnings = [notice for notice in used.warnings if notice.code != "rounding_matters"]
    if other.verdict != used.verdict:
        warnings.append(rounding_matters(judge.decides_on, other.verdict))
    return used.model_copy(update={"warnings": warnings})


def _with_parts_at_their_loqs(as_zero: Decision, at_loqs: Decision) -> Decision:
    """A sum passes only if it does both ways. It does not fail for what was not found in it."""
    verdict = worst_verdict([as_zero.verdict, at_loqs.verdict])
    if verdict == as_zero.verdict:
        return as_zero
    message = N_("With its parts that are under their LOQs taken at those, the sum would not pass.")
    changes = {
        "verdict": verdict if verdict in _ACCEPTED else "no_statement",
        "risk": at_loqs.risk if verdict in _ACCEPTED else None,
        "warnings": [*as_zero.warnings, Notice.of("parts_at_loq", message)],
    }
    return as_zero.model_copy(update=changes)
