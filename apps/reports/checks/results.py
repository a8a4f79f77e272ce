"""Checks of a row's result: against its own readings, its budget's range and the scope."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean

from apps.core.figures import typeset
from apps.reports.checks.unquantified import far_below_zero
from apps.reports.results.applied import AppliedBudget, InputQuantity, Standards
from apps.reports.results.cells import Bound
from apps.reports.results.rows import ComputedRow
from apps.reports.results.work import ComputedTable, Work
from labunc.findings import Finding, hold, stop, warning
from labunc.metrology.rounding import plain, significant
from labunc.metrology.stated import Stated
from labunc.metrology.units import conversion_warnings, convert_difference, convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Notice, Refusal

# Even one degree of freedom gives only 12.7 at 95 %.
_LARGEST_USUAL_K = 14
# A response under this share of the way to the lowest standard is not read back as a number.
_LEAST_SHARE_OF_LOWEST = 0.1
# Methods ask for 0.98 or more, so a line under it has a standard that is plainly wrong.
_LEAST_R_SQUARED = 0.98


def check(work: Work) -> Iterator[Finding]:
    for table, row in work.rows():
        if row.result.omitted:
            message = N_("This point was not measured, and the verdict leaves it out.")
            yield warning(row.notice("omitted", message))
            continue
        yield from far_below_zero(table.entered, row)
        yield from _of_its_own_lines(row)
        if not isinstance(row.measurement.outcome, Stated):
            yield from _against_its_readings(row)
            yield from _behind_a_bound(table, row)
        elif row.applied:
            yield from _of_the_budget(row, row.applied)
            yield from _of_the_sign(table, row, row.applied)
        else:
            yield from map(warning, _of_typed_figures(row, row.measurement.outcome))
        yield from map(warning, _of_the_decision(row))
        yield from map(warning, _of_the_scope(table, row))


def _of_its_own_lines(row: ComputedRow) -> Iterator[Finding]:
    """The line in a budget was reviewed with it. Nobody has approved the line of the day."""
    if row.applied is None:
        return
    for name in row.entered.standards:
        standards = row.applied.inputs[name].standards
        if standards and (fit := standards.r_squared) is not None and fit < _LEAST_R_SQUARED:
            message = N_(
                "The standards of the day do not lie on a line: R² is %(fit)s, which is under "
                "%(least)s. Look at their residuals."
            )
            values = {"fit": f"{fit:.4f}", "least": plain(_LEAST_R_SQUARED)}
            yield hold(row.notice("poor_line", message, f"inputs.{name}", **values))


def _against_its_readings(row: ComputedRow) -> Iterator[Finding]:
    """A bound or a word takes the place of the number, and so must agree with it."""
    outcome, text = row.measurement.outcome, row.result.text
    if row.applied is None:
        # A procedure fills in some inputs, even of a sample that is under its LOQ.
        if row.entered.given_inputs and not row.result.is_under_loq:
            message = N_("The readings are incomplete, so “%(text)s” was not checked against them.")
            yield warning(row.notice("unchecked_bound", message, "value", text=text))
        return
    computed = row.applied.reported
    shown = f"{typeset(significant(computed.value, 3))} {computed.unit}".strip()
    if not isinstance(outcome, Bound):
        message = N_("The readings give %(result)s, but the report says “%(text)s”.")
        yield warning(row.notice("word_beside_readings", message, "value", result=shown, text=text))
    elif not outcome.allows(computed.value):
        message = N_(
            "The readings give %(result)s, which contradicts “%(text)s”. Remove the one that is "
            "wrong."
        )
        yield stop(row.notice("bound_contradicted", message, "value", result=shown, text=text))


def _behind_a_bound(table: ComputedTable, row: ComputedRow) -> Iterator[Finding]:
    """A slip that makes a result far too small would otherwise hide under its LOQ."""
    if row.applied is None or not isinstance(row.measurement.outcome, Bound):
        return
    for notice in row.applied.warnings:
        name = notice.values.get("name")
        if notice.code == "outside_valid_range" and name and name == table.entered.dilution:
            yield hold(replace(notice, field=f"inputs.{name}").under(row.path))
    for item in row.applied.inputs.values():
        if item.standards and item.is_per_sample:
            yield from _of_the_least_responses(row, item, item.standards)


def _of_the_least_responses(
    row: ComputedRow, item: InputQuantity, standards: Standards
) -> Iterator[Finding]:
    """No peak at all is a response of zero, which is never taken for a concentration."""
    amounts, responses = standards.amounts, standards.responses
    response = fmean(item.readings)
    if not 0 < response < _LEAST_SHARE_OF_LOWEST * min(responses):
        return
    is_under_the_blank = 0 in amounts and item.value < -2 * item.u
    if is_under_the_blank or min(filter(None, amounts)) <= response <= max(amounts):
        message = N_(
            "%(name)s is far below the response of every standard. Its cell takes the "
            "instrument's responses, which are %(least)s to %(most)s for the standards, and not "
            "concentrations."
        )
        values = {"name": item.name, "least": plain(min(responses)), "most": plain(max(responses))}
        notice = row.notice("below_standards", message, f"inputs.{item.name}", **values)
        yield hold(notice) if is_under_the_blank else warning(notice)


def _of_the_budget(row: ComputedRow, applied: AppliedBudget) -> Iterator[Finding]:
    for notice in applied.warnings:
        item = applied.inputs.get(notice.values.get("name", ""))
        cell = f"inputs.{item.name}" if item and item.is_per_sample else ""
        placed = replace(notice, field=cell).under(row.path)
        if notice.code == "outside_valid_range":
            yield hold(placed)
        elif notice.code == "relative_of_zero" and row.measurement.at_most:
            continue  # It is a part of a sum, and under its LOQ.
        elif notice.code == "zero_scatter" and item and item.has_resolution:
            continue  # The budget allows for the resolution that hides the scatter.
        elif not (notice.code == "extrapolation" and item and item.standards):
            yield warning(placed)
    for item in applied.inputs.values():
        if item.standards:
            yield from _of_the_responses(row, item, item.standards)


def _of_the_sign(
    table: ComputedTable, row: ComputedRow, budget: AppliedBudget
) -> Iterator[Finding]:
    """An error that is printed as a correction would have the customer double it."""
    names = {column.key: column.name for column in table.entered.columns}
    if not (table.entered.sign and {"applied", "indication"} <= names.keys()):
        return
    applied, indication = (budget.quantity(names[key]) for key in ("applied", "indication"))
    try:
        difference = indication.value - convert_value(applied.value, applied.unit, indication.unit)
        error = convert_difference(difference, indication.unit, budget.reported.unit)
    except Refusal:  # The result is relative, or of another kind.
        return
    meant = error if table.entered.sign == "error" else -error
    value, U = budget.reported.value, budget.expanded_uncertainty
    if abs(value - meant) > U and abs(value + meant) < abs(value) / 10:
        message = N_("The result has the opposite sign to the one that its table defines.")
        yield stop(row.notice("opposite_sign", message))


def _of_the_responses(
    row: ComputedRow, item: InputQuantity, standards: Standards
) -> Iterator[Finding]:
    """A blank is no standard: between it and the lowest one, the line is not known to hold."""
    amounts, responses = standards.amounts, standards.responses
    lowest = min(filter(None, amounts)) if min(amounts) >= 0 else min(amounts)
    slack = 1e-9 * (max(amounts) - min(amounts))
    cell = f"inputs.{item.name}" if item.is_per_sample else ""
    values = {"name": item.name, "least": plain(min(responses)), "most": plain(max(responses))}
    if standards.read_back > max(amounts) + slack:
        message = N_(
            "%(name)s is above the highest standard of its calibration line. Its cell takes the "
            "instrument's responses, which are %(least)s to %(most)s for the standards."
        )
        yield hold(row.notice("above_standards", message, cell, **values))
    elif row.result.loq:
        return  # The method has been shown to hold down to its LOQ.
    elif lowest > 0 and standards.read_back < _LEAST_SHARE_OF_LOWEST * lowest:
        message = N_(
            "%(name)s is far below the lowest standard of its calibration line. Its cell takes the "
            "instrument's responses, which are %(least)s to %(most)s for the standards, and not "
            "concentrations. If the sample is that low, report it as “<” a limit."
        )
        yield hold(row.notice("below_standards", message, cell, **values))
    elif standards.read_back < lowest - slack:
        message = N_("%(name)s lies outside the range of its calibration line.")
        yield warning(row.notice("extrapolation", message, cell, name=item.name))


def _of_typed_figures(row: ComputedRow, stated: Stated) -> Iterator[Notice]:
    if stated.k and stated.k > _LARGEST_USUAL_K and stated.probability < 0.96:
        message = N_("k = %(k)s is unusually large. Is it the level of confidence, or U?")
        yield row.notice("unusual_k", message, "k", k=plain(stated.k))
    decision = row.result.decision
    limits = decision.specification if decision and decision.verdict == "pass" else None
    if limits and limits.upper is not None and 0 < stated.value <= limits.upper < stated.above:
        message = N_("U is larger than the limit itself. Have the result and U changed places?")
        yield row.notice("unusual_U", message, "U")


def _of_the_decision(row: ComputedRow) -> Iterator[Notice]:
    item, decision, interval = row.characteristic, row.result.decision, row.result.interval
    if not (item and decision):
        return
    for notice in (*decision.warnings, *conversion_warnings(item.unit, row.result.unit)):
        yield notice.under(row.path)
    limits = decision.specification
    if item.applies_to == "error" and _is_far_beyond(interval, limits.lower, limits.upper):
        message = N_("The error is over a thousand times its limit. Check the readings' unit.")
        yield row.notice("huge_error", message)
    is_ceiling = limits.lower is None and (limits.upper or 0) > 0 and item.applies_to == "value"
    if is_ceiling and interval and interval[1] < 0 and not read_unit(row.result.unit).zero:
        message = N_("The result is below zero, and so passes an upper limit. Check its sign.")
        yield row.notice("negative_result", message)


def _is_far_beyond(
    interval: tuple[float, float] | None, lower: float | None, upper: float | None
) -> bool:
    """As when milligrams were typed for grams."""
    if interval is None or lower is None or upper is None or not lower < 0 < upper:
        return False
    return interval[0] > 1000 * upper or interval[1] < 1000 * lower


def _of_the_scope(table: ComputedTable, row: ComputedRow) -> Iterator[Notice]:
    if table.scope and not (row.result.in_scope or table.entered.origin):
        message = N_("This is beyond the accredited range of “%(name)s”, and is marked so.")
        yield row.notice("outside_scope", message, name=table.scope.name)
