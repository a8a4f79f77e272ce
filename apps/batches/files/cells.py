"""From a file's cell to the text of a reading, in the unit that the procedure wants."""

from datetime import date

from apps.batches.layout import Asked
from apps.procedures.blanks import Blank
from apps.procedures.units import converts
from apps.reports.results import cells
from apps.reports.results.quantification import is_unquantified
from apps.reports.results.typed import follows_the_result
from labunc.metrology.units import convert_value
from labunc.notices import N_, Notice, Refusal
from labunc.tables import Cell, Censored, Column
from labunc.tables.labels import is_no_result
from labunc.tables.numbers import shorten, spelled

_LONGEST_WORD = 300
_NOT_A_NUMBER = N_("“%(text)s” is not a number.")


class CellFault(Exception):
    """`notice` says what is wrong, and not where."""

    def __init__(self, column: Column, cell: Cell, notice: Notice) -> None:
        self.column, self.cell, self.notice = column, cell, notice


def fault(column: Column, cell: Cell, code: str, message: str, **values: str | int) -> CellFault:
    return CellFault(column, cell, Notice(code, message, {"text": shorten(cell.text), **values}))


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def number_in(column: Column, cell: Cell, given: str, wanted: str) -> float:
    if cell.doubt:
        raise CellFault(column, cell, cell.doubt)
    if not isinstance(cell.value, float):
        raise fault(column, cell, "not_a_number", _NOT_A_NUMBER)
    return _converted(column, cell, cell.value, given, wanted)


def day_in(column: Column, cell: Cell) -> date:
    if cell.doubt:
        raise CellFault(column, cell, cell.doubt)
    if not isinstance(cell.value, date):
        raise fault(column, cell, "not_a_date", N_("“%(text)s” is not a date."))
    return date(cell.value.year, cell.value.month, cell.value.day)


def reading_in(
    column: Column, cell: Cell, given: str, wanted: str, asked: Asked | None, blank: Blank
) -> str:
    """`given` and `wanted` are units. A word is taken only where the procedure allows one."""
    takes_words = asked is not None and blank.takes_words and not cell.doubt
    if takes_words and isinstance(cell.value, Censored) and cell.value.relation in ("<", ">"):
        limit = _converted(column, cell, cell.value.limit, given, wanted)
        return f"{cell.value.relation}{spelled(cell.text, limit)}"
    if takes_words and asked and isinstance(cell.value, str) and _is_word(asked, cell):
        if _says_it_otherwise(asked, blank, cell):
            return "N.D."
        if not _has_loq(asked, blank):
            _expect_a_finding(column, cell, given, wanted, asked)
        return cell.text
    return spelled(cell.text, number_in(column, cell, given, wanted))


def _is_word(asked: Asked, cell: Cell) -> bool:
    table, row = asked.section.table, asked.row
    try:
        if cell.is_not_detected or is_unquantified(table, cell.text):
            return True
        is_number = table.budget or row.U != "" or row.loq != "" or is_no_result(cell.text)
        is_text = isinstance(cells.result(cell.text), str) and len(cell.text) <= _LONGEST_WORD
    except Refusal:
        return False
    return is_text and not is_number


def _says_it_otherwise(asked: Asked, blank: Blank, cell: Cell) -> bool:
    """Instruments have more words for "under the LOQ" than a report knows."""
    return _has_loq(asked, blank) and not is_unquantified(asked.section.table, cell.text)


def _has_loq(asked: Asked, blank: Blank) -> bool:
    return asked.row.loq != "" or blank.place.name in asked.row.part_loqs


def _expect_a_finding(column: Column, cell: Cell, given: str, wanted: str, asked: Asked) -> None:
    """A word cannot be converted: none in 1 mL does not say that there is none in 100 mL."""
    if asked.row.U != "" and not follows_the_result(asked.row.U):  # such as pH
        raise fault(column, cell, "not_a_number", _NOT_A_NUMBER)
    if (
        given
        and wanted
        and converts(given, wanted)
        and _converted(column, cell, 1, given, wanted) != 1
    ):
        message = N_("“%(text)s” in %(given)s cannot be reported in %(wanted)s.")
        raise fault(column, cell, "other_amount", message, given=given, wanted=wanted)


def _converted(column: Column, cell: Cell, number: float, given: str, wanted: str) -> float:
    if not (given and wanted):
        return number
    try:
        return float(f"{convert_value(number, given, wanted):.15g}")
    except Refusal as refusal:
        raise CellFault(column, cell, refusal.notices[0]) from None
