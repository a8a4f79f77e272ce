"""The digits with which a row's figures are printed."""

from decimal import Decimal

from apps.reports.results import cells, prefixes
from apps.reports.results.applied import AppliedBudget, Quantity
from apps.reports.results.tables import QUANTITY_COLUMNS, Row, Table
from apps.reports.snapshot import Display, PrintedFigure
from labunc.metrology.rounding import plain, round_like, significant
from labunc.metrology.stated import Stated
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import Refusal

# For a quantity whose own uncertainty is not known.
_DIGITS = 7


def display(stated: Stated, row: Row, typed: str, *, rounds_up: bool) -> Display:
    """A typed result keeps its digits, and an analyte may be reported to fewer than U allows."""
    shown = Display(**stated.display(up=rounds_up))
    if row.decimals is not None and row.decimals < decimals(shown.value):
        place = f"{Decimal(10) ** -row.decimals:f}"
        # U goes up, so that a coarser place never makes it smaller, or zero.
        below, above = (round_like(side, place, up=True) for side in (stated.below, stated.above))
        coarser = {"below": below, "above": above, "U": below if below == above else ""}
        return shown.model_copy(update={"value": round_like(stated.value, place), **coarser})
    if not typed:
        return shown
    kept = {"value": typed}
    if (U := cells.typed_digits(row.U)) and shown.U and Decimal(U) == Decimal(shown.U):
        kept |= dict.fromkeys(("U", "below", "above"), min(U, shown.U, key=len))
    return shown.model_copy(update=kept)


def decimals(number: str) -> int:
    return -int(Decimal(number).as_tuple().exponent)


def quantities(table: Table, row: Row, applied: AppliedBudget) -> dict[str, PrintedFigure]:
    """The budget's quantities that the table's columns print, by `PrintedColumn.slot`."""
    chosen = (column for column in table.columns if column.key in QUANTITY_COLUMNS)
    return {c.slot: _figure(applied.quantity(c.name), table, row, applied) for c in chosen}


def point_unit(table: Table, row: Row, unit: str) -> str:
    """The unit of a row's nominal value and readings: that of its range."""
    return prefixes.of_range(row.range, unit) if table.fits_prefixes else unit


def _figure(quantity: Quantity, table: Table, row: Row, applied: AppliedBudget) -> PrintedFigure:
    unit = point_unit(table, row, quantity.unit)
    value = convert_value(quantity.value, quantity.unit, unit)
    cell = row.inputs.get(quantity.name, "")
    if unit == quantity.unit and (typed := cells.typed_digits(cell)) and float(typed) == value:
        return PrintedFigure(value=value, text=typed, unit=unit)
    if U := _result_uncertainty(applied, unit) or 2 * convert_difference(
        quantity.u, quantity.unit, unit
    ):
        return PrintedFigure(value=value, text=round_like(value, significant(U, 2)), unit=unit)
    return PrintedFigure(value=value, text=plain(float(significant(value, _DIGITS))), unit=unit)


def _result_uncertainty(applied: AppliedBudget, unit: str) -> float:
    """A quantity of the result's kind ends at the same place, so that the columns add up."""
    if bool(unit) != bool(applied.reported.unit):
        return 0
    try:
        return convert_difference(applied.expanded_uncertainty, applied.reported.unit, unit)
    except Refusal:
        return 0
