"""A figure far below zero, which a report would print as an innocent "under the LOQ"."""

from collections.abc import Iterator
from statistics import fmean

from apps.core.figures import typeset
from apps.reports.results import cells
from apps.reports.results.quantification import is_unquantified
from apps.reports.results.rows import ComputedRow
from apps.reports.results.tables import Table
from labunc.findings import Finding, hold
from labunc.metrology.rounding import significant
from labunc.notices import N_

_FAR_BELOW_ZERO = N_(
    "%(value)s is further below zero than the LOQ is above it, and yet counts as under the LOQ. "
    "Check its sign, the blank and the calibration."
)


def far_below_zero(table: Table, row: ComputedRow) -> Iterator[Finding]:
    """Noise stays within an LOQ of zero, on either side."""
    for cell, value, loq in _figures(table, row):
        if value < -loq:
            shown = typeset(significant(value, 3))
            yield hold(row.notice("far_below_zero", _FAR_BELOW_ZERO, cell, value=shown))


def _figures(table: Table, row: ComputedRow) -> Iterator[tuple[str, float, float]]:
    """The cell, the number and the LOQ of the result, or of each part of a sum."""
    entered, loq = row.entered, row.measurement.loq
    is_summed = table.budget and entered.value == ""
    for name, part_loq in entered.part_loqs.items() if is_summed else ():
        cell = entered.inputs.get(name, "")
        if cell != "" and not is_unquantified(table, cell):
            yield f"inputs.{name}", fmean(cells.readings(cell, name)), part_loq
    if not (loq and row.measurement.is_under_loq):
        return
    if row.applied:
        yield "", row.applied.reported.value, loq
    elif entered.value != "" and isinstance(typed := cells.result(entered.value), float):
        yield "value", typed, loq
