"""Reads what people paste, type or save, and writes workbooks. Nothing here imports Django."""

from labunc.tables.delimited import split_paste
from labunc.tables.export import Sheet, write_workbook
from labunc.tables.limits import MAX_BYTES
from labunc.tables.numbers import read_number
from labunc.tables.reader import read_table
from labunc.tables.readings import read_numbers
from labunc.tables.table import Cell, Censored, Column, LeftOut, Table
from labunc.tables.typed import to_edit, to_keep

__all__ = [
    "MAX_BYTES",
    "Cell",
    "Censored",
    "Column",
    "LeftOut",
    "Sheet",
    "Table",
    "read_number",
    "read_numbers",
    "read_table",
    "split_paste",
    "to_edit",
    "to_keep",
    "write_workbook",
]
