"""Reads what people paste, type or save, and writes workbooks. Nothing here imports Django."""

from labunc.tables.numbers import read_number
from labunc.tables.readings import read_numbers

__all__ = ["read_number", "read_numbers"]
