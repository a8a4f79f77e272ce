"""Checks for slips of typing, which hold a row's readings against each other and the budget's."""

from collections.abc import Iterator
from itertools import combinations

from apps.core.figures import typeset
from apps.decisions.wording.figures import quantity
from apps.reports.results.applied import AppliedBudget, InputQuantity, Quantity
from apps.reports.results.rows import ComputedRow
from apps.reports.results.work import Work
from labunc.findings import Finding, warning
from labunc.metrology.readings import Sample
from labunc.metrology.rounding import plain, significant
from labunc.metrology.screening import has_wide_scatter, stray_reading
from labunc.notices import N_, Notice

# A misplaced thousands mark or unit prefix is a factor of 1000; samples differ by much less.
_FAR_FACTOR = 50


def check(work: Work) -> Iterator[Finding]:
    for table in work.tables:
        for row in table.rows:
            if not (table.typical and row.applied and row.result.display):
                continue
            measured = [item for item in row.applied.inputs.values() if item.is_per_sample]
            for item in measured:
                yield from map(warning, _scatter(row, item, table.typical.inputs[item.name]))
            # One budget serves all the points of a calibration, however far apart they are.
            if not (row.nominal or work.report.is_calibration):
                yield from map(warning, _levels(row, row.applied, measured, table.typical))
            yield from map(warning, _pasted_twice(row, measured))


def _scatter(row: ComputedRow, item: InputQuantity, typical: InputQuantity) -> Iterator[Notice]:
    if min(len(item.readings), len(typical.readings)) < 2:
        return
    cell, usual = f"inputs.{item.name}", Sample.of(typical.readings)
    if (stray := stray_reading(item.readings, typical.readings)) is not None:
        message = N_("The reading %(reading)s is far from the others. It has been kept.")
        yield row.notice("outlier", message, cell, reading=typeset(plain(stray)))
    elif has_wide_scatter(item.readings, typical.readings):
        message = N_(
            "The readings of %(name)s scatter by s = %(s)s, where the budget's have %(usual)s."
        )
        s = significant(Sample.of(item.readings).s, 2)
        values = {"name": item.name, "s": s, "usual": significant(usual.s, 2)}
        yield row.notice("wide_scatter", message, cell, **values)


def _levels(
    row: ComputedRow, applied: AppliedBudget, measured: list[InputQuantity], typical: AppliedBudget
) -> Iterator[Notice]:
    # A valid range or a line of standards says better what is usual.
    unbounded = [item for item in measured if not (item.has_valid_range or item.standards)]
    far = [item for item in unbounded if _is_far(item, typical.inputs[item.name])]
    # A detector's other gain scales all the responses, and cancels in their ratio.
    if len(far) == len(measured) > 1 and not _is_far(applied.reported, typical.reported):
        return
    for item in far:
        message = N_(
            "%(name)s is %(value)s, where the budget has %(usual)s. Check the decimal mark and "
            "the unit."
        )
        value, usual = (
            quantity(float(significant(each.value, 4)), each.unit)
            for each in (item, typical.inputs[item.name])
        )
        cell = f"inputs.{item.name}"
        yield row.notice("unusual_value", message, cell, name=item.name, value=value, usual=usual)


def _is_far(item: Quantity, typical: Quantity) -> bool:
    """A value that cannot be told from zero has no scale to compare."""
    if not item.value or abs(typical.value) <= 3 * typical.u:
        return False
    return not 1 / _FAR_FACTOR < abs(item.value / typical.value) < _FAR_FACTOR


def _pasted_twice(row: ComputedRow, measured: list[InputQuantity]) -> Iterator[Notice]:
    varied = [item for item in measured if len(set(item.readings)) > 2]
    for first, second in combinations(varied, 2):
        if first.readings == second.readings:
            message = N_("%(name)s has the very readings of %(other)s. Were they pasted twice?")
            cell = f"inputs.{second.name}"
            yield row.notice("repeated_readings", message, cell, name=second.name, other=first.name)
