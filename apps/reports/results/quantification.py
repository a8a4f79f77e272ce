"""Results under the limit of quantification (LOQ), alone and as parts of a sum."""

import re
from dataclasses import dataclass, replace

from apps.reports.results import cells
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.measurement import Figure, Measurement
from apps.reports.results.tables import Readings, Row, Table
from labunc.metrology.stated import Stated
from labunc.notices import N_

_NOT_QUANTIFIED = re.compile(
    r"n\.?d\.?|not ?detected|<? ?(loq|lod|mdl|rl)|bdl|[불미]검출|정량한계 ?(미만|이하)",
    re.IGNORECASE,
)


def _says_not_quantified(table: Table, cell: Readings) -> bool:
    """Whether the cell holds a word for "under the LOQ", the laboratory's own or a common one."""
    text = cell.strip() if isinstance(cell, str) else ""
    return bool(text and (text == table.below_loq or _NOT_QUANTIFIED.fullmatch(text)))


def is_unquantified(table: Table, cell: Readings) -> bool:
    return upper_bound(table, cell, 0) is not None


def upper_bound(table: Table, cell: Readings, loq: float) -> float | None:
    """What a cell that is no number is known to lie under."""
    if _says_not_quantified(table, cell):
        return loq
    typed = (
        cells.result(cell) if isinstance(cell, str) and cell.lstrip()[:1] in ("<", "＜") else None
    )
    return max(typed.limit, loq) if isinstance(typed, cells.Bound) else None


def with_loq(table: Table, row: Row, measurement: Measurement) -> Measurement:
    """A result under the LOQ becomes that bound. Its number stays in the row's readings."""
    if row.loq == "":
        return measurement
    loq = cells.number(row.loq, "loq")
    if loq <= 0:
        raise cells.fault("loq", N_("An LOQ must be above zero."))
    loq = float(f"{loq * _dilution(table, row, measurement.applied):.12g}")
    outcome = measurement.outcome
    if isinstance(outcome, Stated | Figure):
        is_under = outcome.value < loq * (1 - 1e-12)
    else:
        is_under = upper_bound(table, row.value, loq) == loq
    if not is_under:
        return replace(measurement, loq=loq)
    return Measurement(
        cells.Bound("<", loq), measurement.unit, measurement.applied, loq=loq, is_under_loq=True
    )


@dataclass(frozen=True)
class Parts:
    """Of the parts of a sum, those under their LOQs, each with what it lies under."""

    unquantified: dict[str, float]
    are_all_under: bool


def parts_of(table: Table, row: Row) -> Parts:
    under = {}
    for name, loq in row.part_loqs.items():
        cell = row.inputs.get(name, "")
        with cells.at("inputs"):
            bound = None if cell == "" else upper_bound(table, cell, loq)
            if bound is None and cell != "":
                readings = cells.readings(cell, name)
                bound = loq if sum(readings) < loq * len(readings) * (1 - 1e-12) else None
        if bound is not None:
            under[name] = bound
    return Parts(under, bool(under) and len(under) == len(row.part_loqs))


def _dilution(table: Table, row: Row, applied: AppliedBudget | None) -> float:
    if not table.dilution:
        return 1
    with cells.at("inputs"):
        if applied and table.dilution in applied.inputs:
            factor = applied.inputs[table.dilution].value
        else:
            factor = cells.number(str(row.inputs.get(table.dilution, "")), table.dilution)
        if factor <= 0:
            raise cells.fault(table.dilution, N_("A dilution factor must be above zero."))
    return factor
